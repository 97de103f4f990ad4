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
  /** By project: a revert and its checks are under way. */
  reverting: Record<string, boolean | undefined>;
}

/** What outlives a visit to another file or tab. */
export const useChangesView = create<ViewState>(() => ({ layout: "inline", drafts: {}, paths: {}, reverting: {} }));

export function setDraft(key: string, draft: Draft | undefined): void {
  useChangesView.setState(({ drafts }) => ({ drafts: { ...drafts, [key]: draft } }));
}

export function setOpenPath(key: string, path: string): void {
  useChangesView.setState(({ paths }) => ({ paths: { ...paths, [key]: path } }));
}

export async function whileReverting(root: string, command: Promise<unknown>): Promise<void> {
  const set = (is: boolean): void =>
    useChangesView.setState(({ reverting }) => ({ reverting: { ...reverting, [root]: is } }));
  set(true);
  await command;
  set(false);
}

export function useIsReverting(root: string): boolean {
  return useChangesView(({ reverting }) => reverting[root] ?? false);
}
