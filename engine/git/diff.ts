import type { Git } from "./git.ts";

export interface Change {
  path: string;
  status: "added" | "deleted" | "modified";
}

const STATUSES: Record<string, Change["status"]> = { A: "added", D: "deleted" };

/** What differs between two commits or trees. A rename is a deletion and an addition. */
export async function changesBetween(git: Git, from: string, to: string): Promise<Change[]> {
  const fields = await git.list(["diff-tree", "-r", "-z", "--name-status", "--no-renames", from, to]);
  const changes: Change[] = [];
  for (let at = 0; at < fields.length; at += 2) {
    changes.push({ path: fields[at + 1] ?? "", status: STATUSES[fields[at] ?? ""] ?? "modified" });
  }
  return changes;
}

/** A patch for a reader, with a summary of the files in front. Lockfiles are summarised only. */
export async function readablePatch(git: Git, from: string, to: string): Promise<string> {
  const lockfiles = ["*-lock.json", "*-lock.yaml", "*.lock", "*go.sum"].map((pattern) => `:(exclude)${pattern}`);
  const [summary, patch] = await Promise.all([
    git.run(["diff-tree", "-r", "-M", "--stat=120", from, to]),
    git.run(["diff-tree", "-r", "-M", "-p", from, to, "--", ...lockfiles], { env: { GIT_LITERAL_PATHSPECS: "0" } }),
  ]);
  return `${summary}\n\n${patch}`.trim();
}

/** A file as a commit or tree holds it, or null. */
export async function fileAt(git: Git, revision: string, path: string): Promise<string | null> {
  const { exitCode, stdout } = await git.attempt(["cat-file", "blob", `${revision}:${path}`]);
  return exitCode === 0 ? stdout : null;
}

export function filesAt(git: Git, revision: string, depth: "top" | "all"): Promise<string[]> {
  return git.list(["ls-tree", "-z", "--name-only", ...(depth === "all" ? ["-r"] : []), revision]);
}
