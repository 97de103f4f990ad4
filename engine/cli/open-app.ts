import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { packagePath } from "../config/paths.ts";
import { SfError } from "../contract/errors.ts";

const WITHOUT_THE_APP = 'Everything also works in the terminal: see "sf --help", or try "sf demo".';

/** Opens the window on a folder, and returns the app's exit code. */
export async function openApp(folder: string): Promise<number> {
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  if (process.platform === "linux" && !env.DISPLAY && !env.WAYLAND_DISPLAY) {
    throw new SfError("There is no display to open the app on.", WITHOUT_THE_APP);
  }
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const app = spawn(electronBinary(), [...flags, packagePath(), folder], { env, stdio: "inherit" });
  const [exitCode] = (await once(app, "exit")) as [number | null];
  if (exitCode === 0) return 0;
  throw new SfError("The app could not start, or ended with an error; its output is above.", WITHOUT_THE_APP);
}

function electronBinary(): string {
  try {
    // From Node, the package gives the binary's path, and downloads it on first use.
    return createRequire(import.meta.url)("electron") as string;
  } catch (error) {
    const isMissing = error instanceof Error && "code" in error && error.code === "MODULE_NOT_FOUND";
    throw new SfError(
      isMissing
        ? 'This install of SF has no Electron; "npm start" in a clone has.'
        : "Electron could not be downloaded.",
      WITHOUT_THE_APP,
    );
  }
}
