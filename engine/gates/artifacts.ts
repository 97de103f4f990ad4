import { posix } from "node:path";
import picomatch from "picomatch";
import { clipMiddle } from "../contract/format.ts";
import { fileAt } from "../git/diff.ts";
import type { Git } from "../git/git.ts";
import type { Snapshot } from "../git/worktree.ts";
import type { Finding } from "../plan/notes.ts";
import { parseManifest } from "./project-checks.ts";
import { isRunnerConfig, isTestFile } from "./test-files.ts";

export interface Work extends Snapshot {
  /** The commit that the task started from. */
  start: string;
}

/**
 * What a reviewer should know about the files that a task changed. A change to what judges the work holds the
 * merge, unless the plan named that file.
 */
export async function reviewFiles(git: Git, work: Work, planned: string[], commands: string[]): Promise<Finding[]> {
  const isPlanned = (path: string): boolean =>
    planned.some((entry) => {
      const name = posix.normalize(entry.replaceAll("\\", "/")).replace(/\/$/, "");
      return path === name || path.startsWith(`${name}/`) || picomatch.isMatch(path, name, { dot: true });
    });
  const judges: string[] = [];
  for (const { path, isNew } of work.changes) {
    const isJudge = isNew
      ? isRunnerConfig(path)
      : isTestFile(path, commands) || (await changesCheckScript(git, work, path, commands));
    if (isJudge) judges.push(path);
  }
  const unplanned = work.changes.map(({ path }) => path).filter((path) => !isPlanned(path) && !judges.includes(path));
  const finding = (kind: Finding["kind"], label: string, paths: string[], holdsMerge = false): Finding[] =>
    paths.length ? [{ kind, text: `${label}: ${clipMiddle(paths.join(", "), 1000)}`, holdsMerge }] : [];
  return [
    ...finding(
      "tests-changed",
      "Changed existing tests or check scripts that the plan does not name",
      judges.filter((path) => !isPlanned(path)),
      true,
    ),
    ...finding("tests-changed", "Changed existing tests or check scripts, as planned", judges.filter(isPlanned)),
    ...finding("unplanned-files", "Changed files outside the plan", unplanned),
    ...finding("held-out", "Held out of the commit", work.heldOut),
  ];
}

async function changesCheckScript(git: Git, work: Work, path: string, commands: string[]): Promise<boolean> {
  const name = posix.basename(path);
  if (/^(GNU)?makefile$/i.test(name)) return commands.some((command) => /\bmake\b/.test(command));
  if (name !== "package.json") return false;
  const [before, after] = await Promise.all([fileAt(git, work.start, path), fileAt(git, work.tree, path)]);
  const { scripts } = parseManifest(after);
  // Any script may be one that a check calls.
  return Object.entries(parseManifest(before).scripts).some(([script, line]) => scripts[script] !== line);
}
