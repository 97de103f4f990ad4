import { useState } from "react";
import { type ReviewComment, unitIdOf } from "../../../engine/contract/review.ts";
import { type MilestoneTree, tasksOf } from "../../../engine/contract/state.ts";
import { give } from "../../state/actions.ts";
import { CommentCard, CommentForm } from "./comment-card.tsx";
import type { Note } from "./diff/zones.tsx";
import type { Shown } from "./use-contents.ts";
import { setDraft, useChangesView } from "./view-state.ts";

export interface Reviewing {
  root: string;
  scope: { milestone: string; task: string | undefined };
  milestone: MilestoneTree;
  comments: ReviewComment[];
}

/** The cards that belong to a file, and how to start another. `onSettled` is called when a form or a card closes. */
export function useNotes(
  { root, scope, milestone, comments }: Reviewing,
  shown: Shown,
  onSettled: () => void,
): { notes: Note[]; startComment(line: number | null): void } {
  const { path, after } = shown.file;
  const key = `${root} ${milestone.id} ${path}`;
  const draft = useChangesView(({ drafts }) => drafts[key]);
  // A draft that is only met again, on the way through the files, must not catch the keys.
  const [started, setStarted] = useState<string | null>(null);
  if (started !== null && started !== key) setStarted(null);
  const notes = comments
    .filter((comment) => comment.path === path)
    .map((comment): Note => {
      const line = lineOf(comment, shown);
      const task = tasksOf(milestone).find((candidate) => unitIdOf(candidate) === comment.unitId);
      return {
        key: String(comment.id),
        line,
        card: <CommentCard root={root} comment={comment} line={line} task={task} onSettled={onSettled} />,
      };
    });
  if (draft) {
    const { line, blob, text } = draft;
    const close = (): void => {
      setDraft(key, undefined);
      onSettled();
    };
    const save = async (): Promise<void> => {
      if (await give(root, "comment", { ...scope, file: path, line: line ?? undefined, blob, text })) close();
    };
    const change = (written: string): void => setDraft(key, { ...draft, text: written });
    const card = (
      <CommentForm
        line={line}
        action="Add comment"
        takesFocus={started === key}
        text={text}
        onChange={change}
        onSave={save}
        onCancel={close}
      />
    );
    notes.push({ key: `draft ${line}`, line, card });
  }
  const startComment = (line: number | null): void => {
    setStarted(key);
    setDraft(key, { line: after ? line : null, blob: after?.blob, text: draft?.text ?? "" });
  };
  return { notes, startComment };
}

/** In a later version of the file, a comment follows its line's text to the nearest place that has it. */
function lineOf({ line, blob, quote }: ReviewComment, { file, contents }: Shown): number | null {
  if (line === null || blob === file.after?.blob) return line;
  if (!quote || contents.kind !== "text") return null;
  const places = contents.after.split(/\r\n?|\n/).flatMap((text, at) => (text.trim() === quote ? [at + 1] : []));
  return places.sort((a, b) => Math.abs(a - line) - Math.abs(b - line))[0] ?? null;
}
