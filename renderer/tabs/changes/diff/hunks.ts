import type { editor } from "monaco-editor/editor";

/** The hunk that a line of the new side lies in. Removed lines count for the lines on either side of the gap. */
export function hunkAt(diff: editor.IDiffEditor, line: number): editor.ILineChange | undefined {
  return diff
    .getLineChanges()
    ?.find(
      ({ modifiedStartLineNumber: start, modifiedEndLineNumber: end }) => line >= start && line <= (end || start + 1),
    );
}

/** As a patch names it. Monaco marks a side with no lines by an end of 0. */
export function hunkName(hunk: editor.ILineChange): string {
  const range = (start: number, end: number): string => `${start},${end ? end - start + 1 : 0}`;
  const before = range(hunk.originalStartLineNumber, hunk.originalEndLineNumber);
  return `-${before} +${range(hunk.modifiedStartLineNumber, hunk.modifiedEndLineNumber)}`;
}

/** Where its first line is drawn, from the top of the view. */
export function hunkTop(
  code: editor.ICodeEditor,
  { modifiedStartLineNumber: start, modifiedEndLineNumber: end }: editor.ILineChange,
): number {
  const top = end ? code.getTopForLineNumber(start) : start ? code.getBottomForLineNumber(start) : 0;
  return Math.max(0, top - code.getScrollTop());
}
