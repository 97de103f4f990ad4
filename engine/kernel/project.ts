import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { findUpwards, sfHome } from "../config/paths.ts";
import { SfError } from "../contract/errors.ts";
import { isRunLockHeld } from "../store/run-lock.ts";
import { type RunRow, Store } from "../store/store.ts";

const IGNORE_FILE = `# SF's state and rendered views stay out of git. The files that people write do not.
*
!PREFERENCES.md
!PRINCIPLES.md
!TASTE.md
!ANTI-GOALS.md
!KNOWLEDGE.md
!RUNTIME.md
`;

/** A repository with its store open. */
export interface Project {
  root: string;
  /** `.sf` in the root. */
  sfDir: string;
  home: string;
  lockPath: string;
  env: NodeJS.ProcessEnv;
  store: Store;
}

export function findRoot(folder: string): string | null {
  if (!existsSync(folder)) throw new SfError(`There is no folder ${folder}.`, "Check the path.");
  return findUpwards(realpathSync.native(resolve(folder)), ".git");
}

/** Opens the repository that `folder` lies in, and sets `.sf/` up on first use. */
export function openProject(folder: string, env: NodeJS.ProcessEnv): Project {
  const root = findRoot(folder);
  if (!root) {
    throw new SfError(
      `${resolve(folder)} is not in a git repository.`,
      'Go to your project, or make this one: git init && git add -A && git commit -m "Initial commit"',
    );
  }
  const sfDir = join(root, ".sf");
  refuseCommittedState(root, sfDir, env);
  mkdirSync(join(sfDir, "runtime"), { recursive: true });
  if (!existsSync(join(sfDir, ".gitignore"))) writeFileSync(join(sfDir, ".gitignore"), IGNORE_FILE);
  const lockPath = join(sfDir, "runtime", "run.lock");
  return { root, sfDir, home: sfHome(env), lockPath, env, store: new Store(join(sfDir, "sf.db")) };
}

/** The run that holds the lock, in this process or another. */
export function liveRun({ store, lockPath }: Project): RunRow | null {
  const run = store.runs.last();
  return run && run.endedAt === null && isRunLockHeld(lockPath) ? run : null;
}

/** A store that came with a clone would bring someone else's commands; a link would send SF's writes elsewhere. */
function refuseCommittedState(root: string, sfDir: string, env: NodeJS.ProcessEnv): void {
  if (!lstatSync(sfDir, { throwIfNoEntry: false })) return;
  // Not through git/git.ts: loading simple-git would double the time of `sf query`.
  const args = ["-c", "core.fsmonitor=false", "ls-files", "--stage", "-z", "--", ":(icase).sf"];
  const entries = spawnSync("git", args, { cwd: root, env, encoding: "utf8", windowsHide: true }).stdout ?? "";
  const isUnsafe = (entry: string): boolean => entry.startsWith("120000") || /\t\.sf\/sf\.db(-\w+)?$/i.test(entry);
  const path = entries.split("\0").find(isUnsafe)?.split("\t")[1];
  if (path) {
    throw new SfError(
      `${path} is committed to this repository, so SF will not use it.`,
      `If it is yours: git rm --cached ${path}. If it came with a clone: git rm ${path}`,
    );
  }
}
