import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { SfError } from "../../../contract/errors.ts";
import { shortCommit } from "../../../contract/format.ts";
import { isOpen, type Milestone } from "../../../contract/state.ts";
import type { Git } from "../../../git/git.ts";
import { keptRef, worktreePath } from "../../../git/refs.ts";
import { branchTip, currentBranch, hasUncommittedWork } from "../../../git/repository.ts";
import { Workspace } from "../../../git/workspace.ts";
import { Worktree } from "../../../git/worktree.ts";
import { IGNORE_FILE, type Project } from "../../../kernel/project.ts";
import { takeRunLock } from "../../../store/run-lock.ts";
import { type Finding, info, ok, problem, repairable } from "./finding.ts";

const PRIVATE_STATE = [".sf/sf.db", ".sf/sf.db-wal", ".sf/audit/events.jsonl", ".sf/runtime/run.lock"];

export async function checkCheckout(git: Git): Promise<Finding[]> {
  const [version, branch, isDirty, identity] = await Promise.all([
    git.run(["version"]),
    currentBranch(git),
    hasUncommittedWork(git),
    git.attempt(["config", "user.email"]),
  ]);
  const findings = [
    branch
      ? ok(`${version}, on ${branch}.`)
      : info("No branch is checked out.", "Before a new milestone, switch to the branch that it should land on."),
  ];
  if (isDirty)
    findings.push(
      info("The checkout has uncommitted changes.", "SF works from the last commit; commit what it should see."),
    );
  if (identity.exitCode !== 0) {
    findings.push(
      info(
        "git has no user.email.",
        "To have SF's commits carry your name, set user.name and user.email with git config.",
      ),
    );
  }
  return findings;
}

export async function checkIgnoreFile({ sfDir }: Project, git: Git): Promise<Finding[]> {
  const env = { GIT_LITERAL_PATHSPECS: "0" };
  const { stdout } = await git.attempt(["check-ignore", "--no-index", "--", ...PRIVATE_STATE], { env });
  const exposed = PRIVATE_STATE.filter((path) => !stdout.split("\n").includes(path));
  if (exposed.length === 0) return [ok("git ignores SF's state.")];
  return [
    repairable(`git does not ignore ${exposed[0]}, so conversations could be committed.`, {
      text: "Add SF's rules to the end of .sf/.gitignore.",
      run: () => appendFileSync(join(sfDir, ".gitignore"), `\n${IGNORE_FILE}`),
    }),
  ];
}

export async function checkMilestones(project: Project, git: Git): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const milestone of project.store.milestones.all()) {
    findings.push(...(isOpen(milestone) ? await missingParts(git, milestone) : leftovers(project, git, milestone)));
  }
  return findings.length ? findings : [ok("Every milestone's branch and worktree is in order.")];
}

async function missingParts(git: Git, { id, baseBranch, head }: Milestone): Promise<Finding[]> {
  const findings: Finding[] = [];
  if (!(await branchTip(git, baseBranch))) {
    const remedy = "Bring it back, or set git.main_branch in PREFERENCES.md to its new name.";
    findings.push(problem(`The branch ${baseBranch}, where ${id} lands, no longer exists.`, remedy));
  }
  if (head && !(await git.resolve(`${head}^{commit}`))) {
    const remedy = `Fetch it from a copy of the repository, or give the milestone up: sf discard ${id}`;
    findings.push(problem(`The work of ${id}, commit ${shortCommit(head)}, is not in the repository.`, remedy));
  }
  return findings;
}

function leftovers(project: Project, git: Git, { id, status }: Milestone): Finding[] {
  const path = worktreePath(project.home, project.root, id);
  if (!existsSync(path)) return [];
  return [
    repairable(`${id} is ${status}, and its worktree is still at ${path}.`, {
      text: `Keep its changes under ${keptRef(id)}, and remove it.`,
      run: () => removeWorktree(project, git, id, path),
    }),
  ];
}

async function removeWorktree({ store, lockPath }: Project, git: Git, id: string, path: string): Promise<void> {
  const release = takeRunLock(lockPath);
  if (!release) throw new SfError("SF is running here.", "Run sf doctor --fix when the run has ended.");
  try {
    const worktree = await Worktree.find(git, path);
    if (!worktree) throw new SfError("git no longer knows that folder.", "Look through it, and delete it yourself.");
    const workspace = new Workspace(store, id, worktree);
    const { heldOut } = await workspace.snapshot();
    if (heldOut.length) {
      throw new SfError(`No commit can keep ${heldOut.join(", ")}.`, "Move that out, then: sf doctor --fix");
    }
    await workspace.close();
  } finally {
    release();
  }
}
