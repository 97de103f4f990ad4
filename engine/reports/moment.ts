import type { Store } from "../store/store.ts";

/** The store at one moment. Only the run lock can tell a live run from a crashed one, so the caller says which. */
export interface Moment {
  store: Store;
  now: number;
  liveRunId: string | null;
}
