import type { Desktop } from "../../engine/contract/desktop.ts";

/** Null in a browser. */
export const desktop: Desktop | null = (window as unknown as { sfDesktop?: Desktop }).sfDesktop ?? null;
