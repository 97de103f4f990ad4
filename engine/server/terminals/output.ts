import type { TerminalOutput } from "../../contract/terminal.ts";

export const REPLAY_CHARACTERS = 512 * 1024;
/** Small enough for a page to draw without a pause that anyone notices. */
const READ_CHARACTERS = 8 * 1024;
export const UNREAD_CHARACTERS = 64 * 1024;
/** With no page reading, a program still goes on, a batch at a time. */
const UNWATCHED_BATCH_MS = 250;
/** A read is answered by then even with nothing, so that those of pages that have gone do not pile up. */
const READ_PATIENCE_MS = 30_000;

/** The recent output of one terminal, which any number of pages read at their own pace. */
export class Output {
  readonly #askForMore: () => void;
  readonly #waiting = new Set<() => void>();
  #kept = "";
  /** The offset just past the newest character. */
  #end = 0;
  #readUpTo = 0;
  #exitCode: number | null = null;
  #holdingBack: NodeJS.Timeout | null = null;

  constructor(askForMore: () => void) {
    this.#askForMore = askForMore;
  }

  add(text: string): void {
    this.#end += text.length;
    this.#kept += text;
    if (this.#kept.length > REPLAY_CHARACTERS) {
      // At a line's end where there is one, so that a replay does not start inside an escape sequence.
      const least = this.#kept.length - REPLAY_CHARACTERS;
      const lineEnd = this.#kept.slice(least, least + READ_CHARACTERS).indexOf("\n");
      this.#kept = this.#kept.slice(least + lineEnd + 1);
    }
    if (this.#end - this.#readUpTo < UNREAD_CHARACTERS) this.#askForMore();
    else this.#holdingBack ??= setTimeout(() => this.#letGo(), UNWATCHED_BATCH_MS).unref();
    this.#wake();
  }

  finish(exitCode: number): void {
    this.#exitCode ??= exitCode;
    this.#wake();
  }

  async read(offset: number): Promise<TerminalOutput> {
    if (offset >= this.#end && this.#exitCode === null) await this.#change();
    const start = this.#end - this.#kept.length;
    const from = Math.min(Math.max(offset, start), this.#end);
    const isReplay = from < this.#readUpTo;
    const next = Math.min(from + READ_CHARACTERS, isReplay ? this.#readUpTo : this.#end);
    this.#readUpTo = Math.max(this.#readUpTo, next);
    if (this.#end - this.#readUpTo < UNREAD_CHARACTERS) this.#letGo();
    const text = this.#kept.slice(from - start, next - start);
    return { text, next, isReplay, exitCode: next === this.#end ? this.#exitCode : null };
  }

  #letGo(): void {
    if (!this.#holdingBack) return;
    clearTimeout(this.#holdingBack);
    this.#holdingBack = null;
    this.#askForMore();
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(done);
        resolve();
      };
      const timer = setTimeout(done, READ_PATIENCE_MS);
      this.#waiting.add(done);
    });
  }

  /** Newest first: an older read may be that of a page that was reloaded, and must not use up the first reading. */
  #wake(): void {
    for (const done of [...this.#waiting].reverse()) done();
  }
}
