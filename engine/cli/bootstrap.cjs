// Runs before `npm start`, `npm test` and `npm run demo`: installs and builds whatever a clone still lacks.
// It runs before any package is there, so it is plain CommonJS with no dependency.
const { spawnSync } = require("node:child_process");
const { existsSync, readdirSync, statSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "..", "..");
const SOURCES = ["engine", "main", "preload", "renderer", "electron.vite.config.ts", "package-lock.json"];
const OUTPUTS = ["dist/main/cli.js", "dist/renderer/index.html"];

function changedAt(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...children);
}

function npm(command, notice) {
  console.error(notice);
  // Through a shell, because on Windows npm is a .cmd file. Its output is no part of any result.
  const { status } = spawnSync(`npm ${command}`, { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`"npm ${command}" failed; its output is above.`);
  process.exit(1);
}

const at = (name) => changedAt(join(root, name));
const major = Number.parseInt(process.versions.node, 10);
if (major < (process.platform === "linux" && process.arch === "x64" ? 20 : 22)) {
  console.error(`SF needs Node 22 or newer; this is ${process.version}.\nInstall it from https://nodejs.org.`);
  process.exit(1);
}
if (at("node_modules/.package-lock.json") < at("package-lock.json")) {
  npm("ci --include=dev --no-audit --no-fund --loglevel=error", "Installing SF's packages. This takes about a minute.");
}
if (Math.min(...OUTPUTS.map(at)) < Math.max(...SOURCES.map(at))) npm("run --silent build", "Building SF.");
