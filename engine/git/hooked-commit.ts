import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type CommandResult, type Shell, shellWord } from "../shell/shell.ts";
import type { Git } from "./git.ts";
import type { Worktree } from "./worktree.ts";

const HOOKS = ["pre-commit", "prepare-commit-msg", "commit-msg", "post-commit"];
const TIMEOUT_MS = 300_000;

export interface HookedCommit extends CommandResult {
  /** A hook refused the message, not the files. */
  isMessageRefused: boolean;
}

/**
 * Commits `tree` on top of `base` as the person would: with their signing, and with the hooks of their checkout,
 * which the model cannot have changed. Leaves HEAD detached, on the new commit if there is one.
 */
export async function commitWithHooks(
  { repository, worktree, shell }: { repository: Git; worktree: Worktree; shell: Shell },
  squash: { base: string; tree: string; message: string },
): Promise<HookedCommit> {
  const { git } = worktree;
  await git.run(["update-ref", "--no-deref", "HEAD", squash.base]);
  // A merge that the model left half done would give the commit a second parent.
  await git.run(["reset", "--quiet"]);
  await git.run(["read-tree", "--reset", squash.tree]);

  const folder = join(worktree.gitDir, "sf-commit");
  const [message, refusal] = [join(folder, "message"), join(folder, "refusal")];
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(message, squash.message);
  const hooks = await repository.hooksFolder();
  for (const name of HOOKS.filter((hook) => existsSync(join(hooks, hook)))) {
    // In a linked worktree git hands hooks these variables, with which a test's own `git init` would rewrite the
    // person's repository.
    const script = `#!/bin/sh
unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE GIT_CONFIG_PARAMETERS
hook=${shellWord(join(hooks, name))}
[ -x "$hook" ] || exit 0
"$hook" "$@" || { echo ${name} > ${shellWord(refusal)}; exit 1; }
`;
    writeFileSync(join(folder, name), script, { mode: 0o755 });
  }
  const command = `git -c core.hooksPath=${shellWord(folder)} commit --quiet --cleanup=whitespace --file ${shellWord(message)}`;
  const result = await shell.run(command, { timeoutMs: TIMEOUT_MS, env: git.env, tidy: true });
  return { ...result, isMessageRefused: existsSync(refusal) && readFileSync(refusal, "utf8").includes("commit-msg") };
}
