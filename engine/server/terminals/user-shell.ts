import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { packagePath, sfHome } from "../../config/paths.ts";
import { terminalEnvironment } from "../../shell/environment.ts";
import type { PtyOptions } from "../../shell/pty/messages.ts";

const IS_WINDOWS = process.platform === "win32";

// The paths come from the terminal's environment, so that several installs of SF can share these files.
const POSIX_LAUNCHER = `#!/bin/sh
# Written by SF for its terminals.
[ -z "$SF_RUNTIME_IS_ELECTRON" ] || export ELECTRON_RUN_AS_NODE=1
exec "\${SF_RUNTIME:?this sf works only in a terminal of the app}" "$SF_ENTRY" "$@"
`;
const WINDOWS_LAUNCHER = `@echo off
rem Written by SF for its terminals.
setlocal
if defined SF_RUNTIME_IS_ELECTRON set ELECTRON_RUN_AS_NODE=1
"%SF_RUNTIME%" "%SF_ENTRY%" %*
`.replaceAll("\n", "\r\n");

/** The person's shell and environment, with an `sf` on its PATH that runs on this process's own executable. */
export function userShell(hostEnv: NodeJS.ProcessEnv): Pick<PtyOptions, "program" | "args" | "env"> {
  const own = terminalEnvironment(hostEnv);
  const env = {
    ...own,
    PATH: [installLaunchers(sfHome(hostEnv)), own.PATH].filter(Boolean).join(delimiter),
    SF_RUNTIME: process.execPath,
    SF_RUNTIME_IS_ELECTRON: process.versions.electron ? "1" : "",
    // Past sf.cjs, whose one job is to find a Node that is new enough.
    SF_ENTRY: packagePath("dist/main/cli.js"),
  };
  // Terminals on macOS start login shells. On Linux they do not, and /etc/profile would reset PATH.
  return { program: findShell(own), args: process.platform === "darwin" ? ["-l"] : [], env };
}

function findShell(env: Record<string, string>): string {
  const onPath = (name: string): string[] => (env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  const candidates = IS_WINDOWS
    ? [...onPath("pwsh.exe"), ...onPath("powershell.exe")]
    : [env.SHELL, accountShell(), ...onPath("bash")];
  const found = candidates.find((path) => path && isAbsolute(path) && existsSync(path));
  return found ?? (IS_WINDOWS ? "cmd.exe" : "/bin/sh");
}

function accountShell(): string | null {
  try {
    return userInfo().shell;
  } catch {
    // In a container, the user may have no account.
    return null;
  }
}

function installLaunchers(home: string): string {
  const folder = join(home, "bin");
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries({
    sf: POSIX_LAUNCHER,
    ...(IS_WINDOWS && { "sf.cmd": WINDOWS_LAUNCHER }),
  })) {
    const path = join(folder, name);
    if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
    writeFileSync(`${path}.${process.pid}`, text, { mode: 0o755 });
    renameSync(`${path}.${process.pid}`, path);
  }
  return folder;
}
