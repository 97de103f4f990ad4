import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { SfError } from "../contract/errors.ts";
import { UNATTENDED } from "./environment.ts";
import { OutputBuffer } from "./output-buffer.ts";
import type { Secrets } from "./secrets.ts";

const KEPT_OUTPUT_BYTES = 8 * 1024 * 1024;
/** How long to wait for the last output when something that the command started still holds the pipe. */
const DRAIN_MS = 200;
const IS_WINDOWS = process.platform === "win32";

// The watcher reads from a pipe that only SF holds open, so the process group ends even if SF is killed.
// Output goes through `cat` because Node's pipes are sockets, on which `> /dev/stderr` fails.
const SUPERVISOR = `( (read -r _ <&3; kill -KILL 0) >/dev/null 2>&1 & )
exec 3<&-
exec "$BASH" -o pipefail -c "$1" bash > >(cat) 2>&1`;

export interface CommandResult {
  /** Null if it timed out or a signal ended it. */
  exitCode: number | null;
  timedOut: boolean;
  /** Standard output and error, interleaved, without colours or provider keys. */
  output: string;
  durationMs: number;
}

export interface ShellOptions {
  cwd: string;
  env: Record<string, string>;
  secrets: Secrets;
  signal: AbortSignal;
}

/** Runs one unit's commands, with no terminal and input closed. `dispose` ends whatever they left running. */
export class Shell {
  readonly #options: ShellOptions;
  readonly #children = new Set<ChildProcess>();

  constructor(options: ShellOptions) {
    this.#options = options;
  }

  /** Returns when the shell exits. With `tidy`, what the command left running is ended at once. */
  async run(
    command: string,
    { timeoutMs, env, tidy }: { timeoutMs: number; env?: Record<string, string>; tidy?: boolean },
  ): Promise<CommandResult> {
    const { signal, secrets } = this.#options;
    signal.throwIfAborted();
    const startedAt = performance.now();
    const child = this.#spawn(command, env);
    const output = new OutputBuffer(KEPT_OUTPUT_BYTES);
    child.stdout?.on("data", (chunk: Buffer) => output.push(chunk));
    const drained = new Promise((resolve) => child.stdout?.once("close", resolve));

    let timedOut = false;
    const end = (): void => this.#end(child);
    const timer = setTimeout(() => {
      timedOut = true;
      end();
    }, timeoutMs);
    signal.addEventListener("abort", end);
    try {
      const [exitCode] = (await once(child, "exit").catch(explainSpawnFailure)) as [number | null];
      clearTimeout(timer);
      await Promise.race([drained, sleep(DRAIN_MS, undefined, { ref: false })]);
      signal.throwIfAborted();
      const text = secrets.redact(stripVTControlCharacters(output.toString()));
      return { exitCode, timedOut, output: text, durationMs: Math.round(performance.now() - startedAt) };
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      if (tidy) end();
    }
  }

  dispose(): void {
    for (const child of this.#children) this.#end(child);
  }

  #spawn(command: string, extraEnv: Record<string, string> = {}): ChildProcess {
    const env = { ...this.#options.env, ...UNATTENDED, ...extraEnv };
    const common = { cwd: this.#options.cwd, env, windowsHide: true };
    const child = IS_WINDOWS
      ? spawn(gitBash(env), ["-o", "pipefail", "-c", `exec 2>&1; ${command}`], {
          ...common,
          stdio: ["ignore", "pipe", "ignore"],
        })
      : spawn("bash", ["-c", SUPERVISOR, "bash", command], {
          ...common,
          detached: true,
          stdio: ["ignore", "pipe", "ignore", "pipe"],
        });
    this.#children.add(child);
    return child;
  }

  #end(child: ChildProcess): void {
    if (!this.#children.delete(child) || child.pid === undefined) return;
    if (IS_WINDOWS) {
      if (child.exitCode === null) spawn("taskkill", ["/pid", String(child.pid), "/t", "/f"], { stdio: "ignore" });
    } else {
      try {
        process.kill(-child.pid, "SIGKILL");
      } catch {
        // The group has already ended.
      }
    }
    for (const stream of child.stdio) stream?.destroy();
  }
}

/** Quotes text as one word of a shell command. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** On Windows a bare `bash` is usually WSL's, which sees other files. Git's own lies beside git.exe. */
function gitBash(env: Record<string, string>): string {
  const folders = (env.PATH ?? "").split(delimiter).filter((folder) => existsSync(join(folder, "git.exe")));
  const candidates = folders.flatMap((folder) => ["..", "../.."].map((up) => join(folder, up, "bin", "bash.exe")));
  return candidates.find(existsSync) ?? "bash";
}

function explainSpawnFailure(error: Error): never {
  throw new SfError(
    `bash could not be started: ${error.message}.`,
    "Install bash (on Windows it comes with Git for Windows) and put it on PATH.",
  );
}
