import { writeSync } from "node:fs";
import type { IPty } from "@lydell/node-pty";

const RETRY_MS = 5;
/** For a program that reads nothing. Past this, more input is dropped, as a full terminal does. */
const MAX_WAITING_BYTES = 16 * 1024 * 1024;

/**
 * The function that types into a pty. node-pty's own blocks the process while the pty is full, which never ends
 * when the program waits in turn for its output to be read, as with a long paste into `cat`.
 */
export function inputOf(pty: IPty): (text: string) => void {
  if (process.platform === "win32") return (text) => pty.write(text);
  const { fd, _socket: socket } = pty as unknown as { fd: number; _socket: { destroyed: boolean } };
  let waiting = Buffer.alloc(0);
  const drain = (): void => {
    try {
      while (waiting.length && !socket.destroyed) waiting = waiting.subarray(writeSync(fd, waiting));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EAGAIN") setTimeout(drain, RETRY_MS);
      else waiting = Buffer.alloc(0);
    }
  };
  return (text) => {
    if (waiting.length > MAX_WAITING_BYTES) return;
    const isIdle = waiting.length === 0;
    waiting = Buffer.concat([waiting, Buffer.from(text)]);
    if (isIdle) drain();
  };
}
