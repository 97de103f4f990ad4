import type { Reply, Update } from "../../engine/contract/bridge.ts";
import type { Environment } from "../environment.ts";

/** A `request` is the renderer's, passed on unread. Only the main process can open a folder. */
export type Question = { type: "request"; request: unknown } | { type: "open"; folder: string };

/** Always the first message. `roots` are the projects that an engine before this one had open. */
export type Start = { type: "start"; env: Environment; roots: string[] };

export type ToEngine = Start | (Question & { id: number }) | { type: "close" };
export type FromEngine = { type: "reply"; id: number; reply: Reply<unknown> } | { type: "update"; update: Update };
