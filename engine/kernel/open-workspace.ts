import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { SfError } from "../contract/errors.ts";
import { clipMiddle } from "../contract/format.ts";
import type { Milestone } from "../contract/state.ts";
import { Interruption, obstacle } from "../gates/failure.ts";
import { copyDependencies, submoduleUpdate } from "../git/dependencies.ts";
import { keptRef, worktreePath } from "../git/refs.ts";
import { branchTip, hasUncommittedWork } from "../git/repository.ts";
import { virtualenvVariables } from "../git/virtualenv.ts";
import { Workspace } from "../git/workspace.ts";
import { Worktree } from "../git/worktree.ts";
import { noteForReview } from "../plan/notes.ts";
import { Shell, shellWord } from "../shell/shell.ts";
import type { Run } from "./run-context.ts";
import type { Attempt } from "./unit-type.ts";

const POST_CREATE_TIMEOUT_MS = 30_000;
/** In one run. Each voids the validation, which costs a model's time. */
const MAX_ADOPTIONS = 2;
const BY_A_TASK = "turnId IN (SELECT id FROM turns WHERE milestoneId = ? AND unitType = 'execute-task') LIMIT 1";

/** The milestone's worktree, ready to work in: made on first use, rebuilt if deleted, put right after a crash. */
export async function openWorkspace(attempt: Attempt, milestone: Milestone): Promise<Workspace> {
  const { run } = attempt;
  const known = run.workspaces.get(milestone.id);
  const workspace = known && existsSync(known.worktree.path) ? known : await findOrCreate(attempt, milestone);
  run.workspaces.set(milestone.id, workspace);
  await workspace.settleDebts();
  return workspace;
}

export function shellIn({ project, childEnv, catalogue, signal }: Run, worktree: string): Shell {
  const env = { ...childEnv, ...virtualenvVariables(project.root, worktree, childEnv) };
  return new Shell({ cwd: worktree, env, secrets: catalogue.secrets, signal });
}

/** The branch to land on and its tip. `git.main_branch` stands in for one that was renamed since. */
export async function baseOf(
  { repository, preferences }: Run,
  milestone: Milestone,
): Promise<{ branch: string; tip: string }> {
  for (const branch of [milestone.baseBranch, preferences.git.main_branch]) {
    const tip = branch && (await branchTip(repository, branch));
    if (branch && tip) return { branch, tip };
  }
  throw new SfError(
    `The branch ${milestone.baseBranch}, where ${milestone.id} lands, no longer exists.`,
    "Bring it back, or set git.main_branch in PREFERENCES.md to its new name.",
  );
}

/** Edits that someone made in the worktree between tasks become a commit, and the milestone is validated anew. */
export async function adoptHandEdits({ run, store, audit, unit }: Attempt, workspace: Workspace): Promise<void> {
  const { tree } = await workspace.snapshot();
  if (tree === (await workspace.headTree())) return;
  const [id = ""] = unit.id.split("/");
  const commits = store.events.all({ traceId: run.id, type: "git.committed" });
  if (commits.filter(({ payload }) => "subject" in payload && payload.subject === id).length >= MAX_ADOPTIONS) {
    throw new SfError(
      `Something keeps changing files in ${workspace.worktree.path}.`,
      "End the program that writes there.",
    );
  }
  const commit = await workspace.commit(tree, "chore: Keep edits made outside any task");
  store.transaction(() => {
    store.milestones.update({ id }, { head: commit, validation: null });
    noteForReview(store, id, [{ kind: "attention", text: `Edits made in the worktree outside any task: ${commit}` }]);
    audit.emit("git.committed", { subject: id, commit });
  });
}

async function findOrCreate(attempt: Attempt, milestone: Milestone): Promise<Workspace> {
  const { run, store, audit } = attempt;
  const path = worktreePath(run.project.home, run.project.root, milestone.id);
  const head = await startingPoint(run, milestone, path);
  const found = await Worktree.find(run.repository, path);
  const worktree = found ?? (await Worktree.create(run.repository, path, head));
  const workspace = new Workspace(store, milestone.id, worktree);
  if (!found) {
    await workspace.restoreLastSnapshot();
    audit.emit("git.worktree-ready", { path, commit: head });
  }
  await workspace.attach();
  // The restricted profile runs nothing, so the install waits for a run that may.
  if (!worktree.isPrepared && run.profile !== "restricted") {
    await workspace.settleDebts();
    const { tree } = await workspace.snapshot();
    await workspace.lend(tree, () => installDependencies(run, worktree));
    worktree.markPrepared();
  }
  return workspace;
}

/** Until its first task starts, a milestone follows the base branch: it may have been queued, or waited for days. */
async function startingPoint(run: Run, milestone: Milestone, path: string): Promise<string> {
  const { id, head, baseCommit } = milestone;
  const hasWork = head !== baseCommit || run.store.requests.select(BY_A_TASK, [id]).length > 0;
  if (head && hasWork) return head;
  const { branch, tip } = await baseOf(run, milestone);
  if (tip === head) return head;
  const outdated = head && (await Worktree.find(run.repository, path));
  if (outdated) await new Workspace(run.store, id, outdated).close();
  if (await hasUncommittedWork(run.repository)) {
    run.notice(`Your uncommitted changes are not included: SF works from the last commit of ${branch}.`);
  }
  await run.repository.setRefs({ [keptRef(milestone.id, "head")]: tip });
  run.store.milestones.update({ id: milestone.id }, { baseCommit: tip, head: tip, restoreTree: null });
  return tip;
}

/** Before any model is paid. */
async function installDependencies(run: Run, { git, path }: Worktree): Promise<void> {
  const { preferences, project } = run;
  const installs = [...(await submoduleUpdate(project.root, git)), ...(await copyDependencies(run.repository, path))];
  const shell = shellIn(run, path);
  try {
    for (const command of installs) {
      run.notice(`Installing dependencies: ${command}`);
      const { exitCode, output } = await shell.run(command, {
        timeoutMs: preferences.verification_timeout_seconds * 1000,
      });
      if (exitCode === 0) continue;
      const rationale = `"${command}" failed in the new worktree.\n${clipMiddle(output.trim(), 2000)}`;
      throw new Interruption(
        obstacle("input", rationale, "Make that command work in your checkout, then: sf autonomous"),
      );
    }
    const script = preferences.git.worktree_post_create;
    if (!script) return;
    const env = { SOURCE_DIR: project.root, WORKTREE_DIR: path };
    const result = await shell.run(shellWord(resolve(project.root, script)), {
      timeoutMs: POST_CREATE_TIMEOUT_MS,
      env,
    });
    if (result.exitCode !== 0) run.notice(`git.worktree_post_create failed: ${clipMiddle(result.output.trim(), 500)}`);
  } finally {
    shell.dispose();
  }
}
