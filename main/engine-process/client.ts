import { join } from "node:path";
import { app, type UtilityProcess, utilityProcess } from "electron";
import type { OpenProject, Reply, Update } from "../../engine/contract/bridge.ts";
import type { FromEngine, Question, ToEngine } from "./messages.ts";

/** A run that has not ended by then is cut off, and resumes as it would after a crash. */
const CLOSE_PATIENCE_MS = 10_000;

const ENGINE_GONE: Reply<never> = {
  ok: false,
  problem: { message: "SF's engine has stopped.", remedy: "Your work is kept. Quit SF and start it again." },
};

/** The main process's end of the engine process. */
export class EngineClient {
  readonly #child: UtilityProcess;
  readonly #exited: Promise<void>;
  readonly #pending = new Map<number, (reply: Reply<unknown>) => void>();
  #lastId = 0;
  #hasExited = false;

  constructor(onUpdate: (update: Update) => void) {
    this.#child = utilityProcess.fork(join(app.getAppPath(), "dist/main/engine.js"), [], { serviceName: "SF engine" });
    this.#child.on("message", (message: FromEngine) => {
      if (message.type === "update") return onUpdate(message.update);
      this.#pending.get(message.id)?.(message.reply);
      this.#pending.delete(message.id);
    });
    this.#exited = new Promise((resolve) => {
      this.#child.once("exit", () => {
        this.#hasExited = true;
        for (const settle of this.#pending.values()) settle(ENGINE_GONE);
        this.#pending.clear();
        resolve();
      });
    });
  }

  request(request: unknown): Promise<Reply<unknown>> {
    return this.#ask({ type: "request", request });
  }

  open(folder: string): Promise<Reply<OpenProject>> {
    return this.#ask({ type: "open", folder }) as Promise<Reply<OpenProject>>;
  }

  async close(): Promise<void> {
    if (this.#hasExited) return;
    this.#send({ type: "close" });
    await Promise.race([this.#exited, new Promise((resolve) => setTimeout(resolve, CLOSE_PATIENCE_MS))]);
  }

  async #ask(question: Question): Promise<Reply<unknown>> {
    if (this.#hasExited) return ENGINE_GONE;
    const id = ++this.#lastId;
    return new Promise((resolve) => {
      this.#pending.set(id, resolve);
      this.#send({ ...question, id });
    });
  }

  #send(message: ToEngine): void {
    this.#child.postMessage(message);
  }
}
