appId: dev.singularity-forge.app
productName: Singularity Forge
directories:
  output: release
  buildResources: assets/icons
icon: assets/icons/icon.png
artifactName: ${name}-${version}-${os}-${arch}.${ext}
publish: null

# The native modules are Node-API prebuilds, which load in any Electron as they are.
npmRebuild: false
files:
  - dist/**
  - assets/**
  - docs/**
  - engine/cli/sf.cjs
  - "!**/node_modules/node-linux-*{,/**}"
  - "!**/node_modules/better-sqlite3/{deps,src}{,/**}"
# Programs and addons cannot be loaded from inside the archive.
asarUnpack:
  - "**/*.node"
  - "**/node_modules/@vscode/ripgrep-*/**"

linux:
  target: [AppImage, deb]
  executableName: singularity-forge
  category: Development
  maintainer: Singularity Forge
mac:
  target: dmg
  category: public.app-category.developer-tools
win:
  target: nsis
