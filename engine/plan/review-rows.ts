import type { ReviewComment } from "../contract/review.ts";
import type { Store } from "../store/store.ts";
import type { Table } from "../store/table.ts";

export function commentsIn(store: Store): Table<ReviewComment> {
  return store.table("reviewComments");
}

export function viewedFilesIn(store: Store): Table<{ milestoneId: string; path: string; version: string }> {
  return store.table("viewedFiles");
}

/** The reverts that stand. `what` names the file or the hunk. */
export function revertsIn(store: Store): Table<{ milestoneId: string; commit: string; what: string }> {
  return store.table("reverts");
}
