import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { app, type UtilityProcess, utilityProcess } from "electron";
import type { OpenProject, Problem, Reply, Update } from "../../engine/contract/bridge.ts";
import type { CommandInput, CommandName, CommandResults } from "../../engine/contract/commands.ts";
import { crashLimit } from "../crash-limit.ts";
import type { Environment } from "../environment.ts";
import type { FromEngine, Question, ToEngine } from "./messages.ts";

/** A run that has not ended by then is cut off, and resumes as it would after a crash. */
const CLOSE_PATIENCE_MS = 10_000;

const RESTARTED: Problem = {
  message: "SF's engine stopped, and was started again.",
  remedy: "Your work is kept. If a run was under way, continue it.",
};
const GONE: Problem = {
  message: "SF's engine has stopped.",
  remedy: "Your work is kept. Quit SF and start it again.",
};

interface Listener {
  onUpdate(update: Update): void;
  /** The process died. Unless that keeps happening, a new one has taken over its projects. */
  onCrash(problem: Problem): void;
}

/** The main process's end of the engine process. */
export class EngineClient {
  readonly #env: Promise<Environment>;
  readonly #listener: Listener;
  readonly #pending = new Map<number, (reply: Reply<unknown>) => void>();
  readonly #mayRestart = crashLimit();
  #child: UtilityProcess | null = null;
  #roots: string[] = [];
  #lastId = 0;
  #isClosing = false;

  constructor(env: Promise<Environment>, listener: Listener) {
    this.#env = env;
    this.#listener = listener;
    this.#start();
  }

  request(request: unknown): Promise<Reply<unknown>> {
    return this.#ask({ type: "request", request });
  }

  call<Name extends CommandName>(
    root: string,
    command: Name,
    input: CommandInput<Name>,
  ): Promise<Reply<CommandResults[Name]>> {
    return this.request({ type: "call", root, command, input }) as Promise<Reply<CommandResults[Name]>>;
  }

  open(folder: string): Promise<Reply<OpenProject>> {
    return this.#ask({ type: "open", folder }) as Promise<Reply<OpenProject>>;
  }

  async close(): Promise<void> {
    this.#isClosing = true;
    const child = this.#child;
    if (!child) return;
    this.#send({ type: "close" });
    await Promise.race([new Promise((resolve) => child.once("exit", resolve)), sleep(CLOSE_PATIENCE_MS)]);
  }

  #start(): void {
    const child = utilityProcess.fork(join(app.getAppPath(), "dist/main/engine.js"), [], { serviceName: "SF engine" });
    this.#child = child;
    void this.#env.then((env) => child.postMessage({ type: "start", env, roots: this.#roots } satisfies ToEngine));
    child.on("message", (message: FromEngine) => this.#receive(message));
    child.once("exit", () => this.#onExit());
  }

  #receive(message: FromEngine): void {
    if (message.type === "reply") {
      this.#pending.get(message.id)?.(message.reply);
      this.#pending.delete(message.id);
      return;
    }
    if (message.update.type === "projects") this.#roots = message.update.projects.map(({ root }) => root);
    this.#listener.onUpdate(message.update);
  }

  #onExit(): void {
    this.#child = null;
    if (!this.#isClosing && this.#mayRestart()) this.#start();
    const problem = this.#child ? RESTARTED : GONE;
    for (const settle of this.#pending.values()) settle({ ok: false, problem });
    this.#pending.clear();
    if (!this.#isClosing) this.#listener.onCrash(problem);
  }

  async #ask(question: Question): Promise<Reply<unknown>> {
    if (!this.#child) return { ok: false, problem: GONE };
    const id = ++this.#lastId;
    return new Promise((resolve) => {
      this.#pending.set(id, resolve);
      this.#send({ ...question, id });
    });
  }

  /** Behind the environment, so that nothing overtakes the start message. */
  #send(message: ToEngine): void {
    const child = this.#child;
    void this.#env.then(() => child?.postMessage(message));
  }
}
