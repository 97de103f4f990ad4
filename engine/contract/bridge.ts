import type { CommandInput, CommandName, CommandResults } from "./commands.ts";
import type { AuditEvent } from "./events.ts";
import type { TerminalAction, TerminalActions } from "./terminal.ts";

export interface Problem {
  message: string;
  remedy: string;
}

/** Failures cross as values, because a thrown error loses its remedy between processes. */
export type Reply<Value> = { ok: true; value: Value } | { ok: false; problem: Problem };

export interface OpenProject {
  root: string;
  name: string;
  /** An empty folder: it has no store until its first milestone makes it a repository. */
  isEmpty: boolean;
  /** The model's replies are replayed here, which the window must say. */
  isDemo: boolean;
}

/** What the engine says unasked. */
export type Update =
  { type: "projects"; projects: OpenProject[] } | { type: "events"; root: string; events: AuditEvent[] };

/** All that the renderer can do, whatever carries it to the engine. */
export interface Bridge {
  /** `root` names an open project; it is null for `demo`, which makes its own. A run replies when it ends. */
  call<Name extends CommandName>(
    root: string | null,
    command: Name,
    input: CommandInput<Name>,
  ): Promise<Reply<CommandResults[Name]>>;
  /** Returns the function that ends the subscription. */
  subscribe(listener: (update: Update) => void): () => void;
  projects(): Promise<Reply<OpenProject[]>>;
  /** The project that the app was started on, or null if it was given no folder. */
  launchProject(): Promise<Reply<OpenProject | null>>;
  /** Lets the person pick a folder, and opens it. Null if they cancel. */
  chooseFolder(): Promise<Reply<OpenProject | null>>;
  terminal<Action extends TerminalAction>(
    action: Action,
    input: TerminalActions[Action]["input"],
  ): Promise<Reply<TerminalActions[Action]["result"]>>;
}

/** The IPC channels between the preload and the main process. */
export const CHANNELS = {
  request: "sf:request",
  update: "sf:update",
  launchProject: "sf:launch-project",
  chooseFolder: "sf:choose-folder",
} as const;
