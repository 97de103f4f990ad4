name: Package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: package-${{ github.ref }}
  cancel-in-progress: true

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    env:
      # Drives the program that SF_TEST_APP names.
      SMOKE_TEST: npx vitest run test/window/package.test.ts
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci --no-audit --no-fund
      - name: Build the installers
        run: npx electron-builder --publish never "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"

      - name: Install and test the deb and the AppImage
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes xvfb libfuse2t64 ./release/*.deb
          SF_TEST_APP="/opt/Singularity Forge/singularity-forge" $SMOKE_TEST
          SF_TEST_APP=$(echo release/*.AppImage) $SMOKE_TEST
      - name: Install and test the dmg
        if: runner.os == 'macOS'
        run: |
          hdiutil attach release/*.dmg -nobrowse -readonly -mountpoint "$RUNNER_TEMP/dmg"
          ditto "$RUNNER_TEMP/dmg/Singularity Forge.app" "$RUNNER_TEMP/Singularity Forge.app"
          hdiutil detach "$RUNNER_TEMP/dmg"
          SF_TEST_APP="$RUNNER_TEMP/Singularity Forge.app/Contents/MacOS/Singularity Forge" $SMOKE_TEST
      - name: Install and test the nsis installer
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process -Wait (Get-Item release/*.exe).FullName -ArgumentList "/S", "/D=$env:RUNNER_TEMP\sf"
          $env:SF_TEST_APP = "$env:RUNNER_TEMP\sf\Singularity Forge.exe"
          Invoke-Expression $env:SMOKE_TEST

      - uses: actions/upload-artifact@v4
        with:
          name: singularity-forge-${{ runner.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error
