// The process that holds one pseudo-terminal. It ends the terminal when SF lets go of it, or dies.
import type { IPty } from "@lydell/node-pty";
import { messageOf } from "../../contract/errors.ts";
import { inputOf } from "./input.ts";
import type { FromPty, PtyOptions, ToPty } from "./messages.ts";
import { endSession } from "./session.ts";

const BATCH_MS = 4;
const BATCH_CHARACTERS = 32 * 1024;

const send = (message: FromPty): void => void (process.connected && process.send?.(message, () => {}));

async function start({ program, args, cwd, env, columns, rows }: PtyOptions): Promise<void> {
  const { spawn } = await import("@lydell/node-pty");
  if (!process.connected) return;
  const pty = spawn(program, args, { cwd, env, cols: columns, rows });
  const write = inputOf(pty);
  const output = batchOutput(pty);

  process.on("message", (message: ToPty) => {
    if (message.type === "more") output.allow();
    else if (message.type === "write") write(message.text);
    else if (message.type === "resize") resize(pty, message.columns, message.rows);
  });
  pty.onExit(({ exitCode, signal }) => {
    output.flush();
    send({ type: "exit", exitCode: signal ? 128 + signal : exitCode });
  });
  const leave = (): void => {
    // A program that prints as it ends must not wait for a reader.
    output.discard();
    void endSession(pty).finally(() => process.exit(0));
  };
  for (const event of ["disconnect", "SIGTERM", "SIGHUP"]) process.on(event, leave);
  send({ type: "started" });
}

/** One batch is under way at a time. While the next is full the pty is not read, which makes the program wait. */
function batchOutput(pty: IPty): Record<"allow" | "flush" | "discard", () => void> {
  let waiting = "";
  let isAllowed = true;
  let timer: NodeJS.Timeout | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (!waiting) return;
    send({ type: "output", text: waiting });
    [waiting, isAllowed] = ["", false];
    pty.resume();
  };
  const schedule = (): void => {
    const isFull = waiting.length >= BATCH_CHARACTERS;
    if (isAllowed && isFull) flush();
    else if (isAllowed) timer ??= setTimeout(flush, BATCH_MS);
    else if (isFull) pty.pause();
  };
  const reading = pty.onData((text) => {
    waiting += text;
    schedule();
  });
  return {
    flush,
    allow(): void {
      isAllowed = true;
      schedule();
    },
    discard(): void {
      reading.dispose();
      pty.resume();
    },
  };
}

function resize(pty: IPty, columns: number, rows: number): void {
  try {
    pty.resize(columns, rows);
  } catch {
    // The program has just ended.
  }
}

process.once("message", (options: PtyOptions) => {
  start(options).catch((error) => send({ type: "failed", reason: messageOf(error) }));
});
