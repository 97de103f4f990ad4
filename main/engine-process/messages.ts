import type { Reply, Update } from "../../engine/contract/bridge.ts";

/** A `request` is the renderer's, passed on unread. Only the main process can open a folder. */
export type Question = { type: "request"; request: unknown } | { type: "open"; folder: string };

export type ToEngine = (Question & { id: number }) | { type: "close" };
export type FromEngine = { type: "reply"; id: number; reply: Reply<unknown> } | { type: "update"; update: Update };
