import { SfError } from "../../contract/errors.ts";
import { type FileChange, versionOf } from "../../contract/review.ts";
import type { Git } from "../../git/git.ts";
import { treeWithout } from "../../git/revert.ts";
import { compare, findChange } from "../../kernel/review/range.ts";
import { reverse } from "../../kernel/review/revert.ts";
import { loadSetup } from "../../kernel/setup.ts";
import { revertsIn } from "../../plan/review-rows.ts";
import type { Handler } from "../handler.ts";
import { reviewedMilestone } from "./reviewed.ts";

export const revert: Handler<"revert"> = async ({ file, hunk, seen, task, ...input }, { open, signal }) => {
  const setup = await loadSetup(open());
  const { project, repository, preferences } = setup;
  return reverse(setup, {
    id: reviewedMilestone(project.store, input.milestone).id,
    profile: input.permission ?? preferences.permission_profile,
    signal,
    async plan(milestone, head) {
      const change = findChange(await compare(project, repository, milestone, task), file);
      if ((seen && seen !== versionOf(change)) || !(await standsIn(repository, head, change))) {
        const remedy = task ? "Revert it in the whole milestone's changes instead." : "Look at it again first.";
        throw new SfError(`${file} has changed since.`, remedy);
      }
      const tree = await treeWithout(repository, head, change, hunk);
      if (tree === (await repository.resolve(`${head}^{tree}`))) {
        throw new SfError(`Those lines of ${file} did not change.`, "Take the hunk's numbers from git diff -U0.");
      }
      return { tree, what: hunk ? `the hunk at line ${/\+(\d+)/.exec(hunk)?.[1]} of ${file}` : file };
    },
  });
};

export const undoRevert: Handler<"undo-revert"> = async (input, { open, signal }) => {
  const setup = await loadSetup(open());
  const { project, repository, preferences } = setup;
  return reverse(setup, {
    id: reviewedMilestone(project.store, input.milestone).id,
    profile: input.permission ?? preferences.permission_profile,
    signal,
    async plan({ id }, head) {
      const last = revertsIn(project.store).last({ milestoneId: id, commit: head });
      if (!last) {
        throw new SfError(
          `The newest commit of ${id} is not a revert.`,
          'Ask for it back: sf request-changes "<what>"',
        );
      }
      return { what: last.what, undoes: head, tree: await repository.run(["rev-parse", `${head}^^{tree}`]) };
    },
  });
};

/** Whether no later commit has touched the change's names, which reverting it would write over. */
async function standsIn(git: Git, head: string, { before, after }: FileChange): Promise<boolean> {
  if (after && (await git.resolve(`${head}:${after.path}`)) !== after.blob) return false;
  return !before || before.path === after?.path || !(await git.resolve(`${head}:${before.path}`));
}
