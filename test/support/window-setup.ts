// Finds an Electron and a display once for all window tests, or the reason why there is none.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { TestProject } from "vitest/node";

const DOWNLOAD_PATIENCE_MS = 120_000;
const START_PATIENCE_MS = 30_000;
const require = createRequire(import.meta.url);

export type Desktop = { electron: string; env: Record<string, string> } | { missing: string };

declare module "vitest" {
  interface ProvidedContext {
    desktop: Desktop;
    packagedApp: string;
  }
}

export default async function setup(project: TestProject): Promise<() => void> {
  const needsDisplay = process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
  const xvfb = needsDisplay
    ? spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1440x900x24", "-nolisten", "tcp", "-noreset"], {
        stdio: ["ignore", "pipe", "ignore"],
      })
    : null;
  project.provide("packagedApp", process.env.SF_TEST_APP ? resolve(process.env.SF_TEST_APP) : "");
  try {
    const env = xvfb ? { DISPLAY: await displayOf(xvfb) } : {};
    project.provide("desktop", { env, electron: findElectron() });
  } catch (error) {
    project.provide("desktop", { missing: error.message });
  }
  return () => void xvfb?.kill();
}

/** Xvfb picks a free display, and prints its number once it is ready. */
async function displayOf(xvfb: ChildProcess): Promise<string> {
  try {
    await once(xvfb, "spawn");
    const [number] = await once(xvfb.stdout, "data", { signal: AbortSignal.timeout(START_PATIENCE_MS) });
    return `:${String(number).trim()}`;
  } catch {
    throw new Error("there is no display, and Xvfb is not installed or did not start");
  }
}

function findElectron(): string {
  if (!process.env.ELECTRON_OVERRIDE_DIST_PATH) {
    // Requiring the package would download it too, but with no limit on the time.
    const options = { stdio: "ignore", timeout: DOWNLOAD_PATIENCE_MS, killSignal: "SIGKILL" } as const;
    if (spawnSync(process.execPath, [require.resolve("electron/install.js")], options).status !== 0) {
      throw new Error('Electron could not be downloaded ("npx install-electron --no" shows why)');
    }
  }
  const electron: string = require("electron");
  const { status, stderr, error } = spawnSync(electron, ["--version"], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
    encoding: "utf8",
    timeout: START_PATIENCE_MS,
  });
  if (status !== 0) throw new Error(`Electron does not start here: ${error?.message ?? stderr.trim()}`);
  return electron;
}
