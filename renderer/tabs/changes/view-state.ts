import { create } from "zustand";

export type Layout = "inline" | "side-by-side";

/** A comment that is being written. */
export interface Draft {
  line: number | null;
  blob: string | undefined;
  text: string;
}

interface ViewState {
  layout: Layout;
  /** By project, milestone and file. */
  drafts: Record<string, Draft | undefined>;
  /** The open file, by project and milestone. */
  paths: Record<string, string | undefined>;
}

/** What outlives a visit to another file or tab. */
export const useChangesView = create<ViewState>(() => ({ layout: "inline", drafts: {}, paths: {} }));

export function setDraft(key: string, draft: Draft | undefined): void {
  useChangesView.setState(({ drafts }) => ({ drafts: { ...drafts, [key]: draft } }));
}

export function setOpenPath(key: string, path: string): void {
  useChangesView.setState(({ paths }) => ({ paths: { ...paths, [key]: path } }));
}
