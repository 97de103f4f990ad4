import { type Concern, unitIdOf } from "../../contract/review.ts";
import { type MilestoneTree, type ReviewNote, type Task, tasksOf } from "../../contract/state.ts";
import { fileChanges } from "../../git/file-changes.ts";
import type { Git } from "../../git/git.ts";
import { newDependencies } from "../../git/new-dependencies.ts";
import { FIX_SLICE_TITLE } from "../../plan/fix-tasks.ts";
import type { Store } from "../../store/store.ts";

/** The "look closely" list. What holds the merge comes first. */
export async function concernsOf(store: Store, git: Git, milestone: MilestoneTree): Promise<Concern[]> {
  const { id: milestoneId, baseCommit, head } = milestone;
  const tasks = new Map(tasksOf(milestone).map((task) => [unitIdOf(task), task]));
  const changes = baseCommit && head ? await fileChanges(git, baseCommit, head) : [];
  const dependencies = (await newDependencies(git, changes)).map(
    ({ path, names }): Concern => ({
      kind: "new-dependency",
      text: `Adds ${names.join(", ")}`,
      path,
      unitId: null,
      holdsMerge: false,
    }),
  );
  const noted = store.notes.all({ milestoneId }).flatMap((note) => fromNote(note, tasks.get(note.subject)));
  // A fix task's kind spares it the gate's own note.
  const unprovenFixes = tasksOf({ slices: milestone.slices.filter(({ title }) => title === FIX_SLICE_TITLE) })
    .filter(({ proof }) => proof === "checked")
    .map((task): Concern => {
      const text = `The fix "${task.title}": ${task.proofReason}.`;
      return { kind: "not-proven", text, path: null, unitId: unitIdOf(task), holdsMerge: false };
    });
  return [...dependencies, ...noted, ...unprovenFixes].sort((a, b) => Number(b.holdsMerge) - Number(a.holdsMerge));
}

/** A note that lists files, as `Label: a, b`, becomes an entry for each. */
function fromNote({ kind, text, holdsMerge }: ReviewNote, task: Task | undefined): Concern[] {
  const concern = { kind, text, path: null, unitId: task ? unitIdOf(task) : null, holdsMerge };
  if (kind !== "tests-changed" && kind !== "unplanned-files") return [concern];
  const [label = ""] = text.split(": ");
  const listed = text.slice(label.length + 2).split(", ");
  const isWhole = listed.every((path) => task?.changedFiles.includes(path));
  return isWhole ? listed.map((path) => ({ ...concern, text: label, path })) : [concern];
}
