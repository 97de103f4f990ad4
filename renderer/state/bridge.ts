import type { Bridge } from "../../engine/contract/bridge.ts";

/** The renderer's one way out. Nothing else knows that a preload provides it. */
export const bridge: Bridge = (window as unknown as { sf: Bridge }).sf;
