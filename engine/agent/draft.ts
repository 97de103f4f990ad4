import type { Draft } from "../contract/groups/agent.ts";
import type { PartialReply } from "../models/provider.ts";
import type { Secrets } from "../shell/secrets.ts";
import type { Store } from "../store/store.ts";
import type { Table } from "../store/table.ts";

/** A reply that is whole sooner than this writes no draft at all. */
const WRITE_EVERY_MS = 120;

interface DraftRow {
  turnId: string;
  /** The place in the conversation that the reply will take. */
  position: number;
  reply: Draft;
}

export function draftsOf(store: Store): Table<DraftRow> {
  return store.table<DraftRow>("drafts", ["reply"]);
}

/** Keeps a reply in flight in one row, so that a window in any process can show it. No model is ever sent it. */
export class DraftWriter {
  readonly #drafts: Table<DraftRow>;
  readonly #secrets: Secrets;
  readonly #turnId: string;
  readonly #position: number;
  #timer: NodeJS.Timeout | undefined;

  constructor(store: Store, secrets: Secrets, turnId: string, position: number) {
    this.#drafts = draftsOf(store);
    this.#secrets = secrets;
    this.#turnId = turnId;
    this.#position = position;
  }

  /** `soFar` is read only when the row is next written. */
  update(soFar: () => PartialReply): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#write(soFar());
    }, WRITE_EVERY_MS);
  }

  clear(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const key = { turnId: this.#turnId };
    if (this.#drafts.count(key) > 0) this.#drafts.delete(key);
  }

  #write({ text, reasoning, calls }: PartialReply): void {
    const key = { turnId: this.#turnId };
    const fields = {
      position: this.#position,
      reply: {
        text: this.#secrets.redact(text),
        reasoning: this.#secrets.redact(reasoning),
        calls: calls.map((call) => ({ name: call.name, characters: call.arguments.length })),
      },
    };
    try {
      if (this.#drafts.update(key, fields) === 0) this.#drafts.insert({ ...key, ...fields });
    } catch {
      // Thrown from a timer, this would end the process. A store that cannot be written fails the reply itself.
    }
  }
}
