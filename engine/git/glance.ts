import { randomUUID } from "node:crypto";
import { renameSync, rmSync } from "node:fs";
import { Git } from "./git.ts";
import { reasonToHoldOut, TOOL_FOLDERS } from "./held-out.ts";

/**
 * A worktree's files as a tree, while a run may be at work in it. It goes through the repository's own git folder
 * and an index that only onlookers use, so it takes no lock that the run or the model needs.
 */
export async function glanceAt(
  repository: Git,
  { path, head, indexPath }: Record<"path" | "head" | "indexPath", string>,
): Promise<string> {
  const gitDir = await repository.run(["rev-parse", "--absolute-git-dir"]);
  const index = `${indexPath}.${randomUUID()}`;
  const git = new Git(path, { ...repository.env, GIT_DIR: gitDir, GIT_WORK_TREE: path, GIT_INDEX_FILE: index });
  // The index is kept between glances, or each would read every file. Moving it away makes it this glance's alone.
  moveIfPossible(indexPath, index);
  try {
    await git.run(["read-tree", "--reset", "--no-sparse-checkout", head]);
    await git.attempt(["update-index", "-q", "--refresh"]);
    const excludes = TOOL_FOLDERS.map((name) => `--exclude=${name}`);
    const entries = await git.list([
      "ls-files",
      "-z",
      "-t",
      "--modified",
      "--others",
      "--exclude-standard",
      ...excludes,
    ]);
    const paths = entries
      .filter((entry) => !entry.startsWith("?") || !reasonToHoldOut(path, entry.slice(2)))
      .map((entry) => entry.slice(2));
    if (paths.length) {
      await git.run(["update-index", "--add", "--remove", "--replace", "-z", "--stdin"], { input: paths.join("\0") });
    }
    const tree = await git.run(["write-tree"]);
    moveIfPossible(index, indexPath);
    return tree;
  } finally {
    rmSync(index, { force: true });
  }
}

function moveIfPossible(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch {
    // This is the first glance, or another is under way. Starting from no index is only slower.
  }
}
