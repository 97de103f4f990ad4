import { type ChildProcess, spawn } from "node:child_process";
import { SfError } from "../../contract/errors.ts";
import type { FromPty, PtyOptions, ToPty } from "./messages.ts";

/** Taken at the start, while it still has what this executable needs to load, such as an AppImage's libraries. */
const HOLDER_ENV = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };

interface Listeners {
  /** No further output comes until `more` is sent. */
  onOutput(text: string): void;
  onExit(exitCode: number): void;
}

/**
 * A program on a pseudo-terminal, held by a small process of its own. node-pty's descriptor is inherited by every
 * later child, so in the engine's process it would let a model's commands type into the person's shell.
 */
export class Pty {
  readonly started: Promise<void>;
  readonly #holder: ChildProcess;
  readonly #ended: Promise<void>;

  /** `script` is the build of entry.ts. */
  constructor(script: string, options: PtyOptions, { onOutput, onExit }: Listeners) {
    const holder = spawn(process.execPath, [script], {
      env: HOLDER_ENV,
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      // Out of reach of a Ctrl-C meant for SF, which closes its terminals in order.
      detached: true,
      windowsHide: true,
    });
    this.#holder = holder;
    this.#ended = new Promise((resolve) => holder.once("exit", () => resolve()).on("error", () => resolve()));
    this.started = new Promise((resolve, reject) => {
      const fail = (reason: string): void =>
        reject(new SfError(`The terminal could not start: ${reason}`, "Install SF again, with its optional packages."));
      holder.on("message", (message: FromPty) => {
        if (message.type === "started") resolve();
        else if (message.type === "failed") fail(message.reason);
        else if (message.type === "output") onOutput(message.text);
        else onExit(message.exitCode);
      });
      void this.#ended.then(() => {
        fail("its process ended.");
        onExit(1);
      });
    });
    this.send({ type: "start", ...options });
  }

  send(message: ToPty): void {
    // A message that crosses the holder's end has nothing left to do.
    if (this.#holder.connected) this.#holder.send(message, () => {});
  }

  /** Resolves when the program, and all that it started in this terminal, has ended. */
  close(): Promise<void> {
    if (this.#holder.connected) this.#holder.disconnect();
    return this.#ended;
  }
}
