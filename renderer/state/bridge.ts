import type { Bridge } from "../../engine/contract/bridge.ts";
import { browserBridge } from "./browser/browser-bridge.ts";

/** The renderer's one way out: the preload in the app's window, and a socket to `sf server` in a browser. */
export const bridge: Bridge = (window as unknown as { sf?: Bridge }).sf ?? browserBridge();
