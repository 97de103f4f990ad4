import { createHash } from "node:crypto";
import { basename, join } from "node:path";

export function milestoneBranch(milestoneId: string): string {
  return `milestone/${milestoneId}`;
}

/** Where SF keeps commits reachable without adding to the person's branches. */
export function keptRef(milestoneId: string, ...name: string[]): string {
  return ["refs/sf", milestoneId, ...name].join("/");
}

/** Outside the repository, where the person's tools do not find it. */
export function worktreePath(home: string, root: string, milestoneId: string): string {
  const project = `${basename(root)}-${createHash("sha256").update(root).digest("hex").slice(0, 8)}`;
  return join(home, "worktrees", project, milestoneId);
}
