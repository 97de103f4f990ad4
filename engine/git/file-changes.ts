import { type FileChange, type FileContents, type FileVersion, MAX_SHOWN_BYTES } from "../contract/review.ts";
import type { Git } from "./git.ts";

const STATUSES: Record<string, FileChange["status"]> = { A: "added", D: "deleted", R: "renamed" };

/** What differs between two commits or trees, for a reader: with renames, and with lines counted. */
export async function fileChanges(git: Git, from: string, to: string): Promise<FileChange[]> {
  const fields = await git.list(["diff-tree", "-r", "-z", "-M", "--raw", "--numstat", from, to]);
  const changes: FileChange[] = [];
  let at = 0;
  const next = (): string => fields[at++] ?? "";
  // First a record for each file, as ":<mode> <mode> <blob> <blob> <status>" and its names. Then their counts.
  while (fields[at]?.startsWith(":")) {
    const [oldMode = "", newMode = "", oldBlob = "", newBlob = "", letters = ""] = next().slice(1).split(" ");
    const status = STATUSES[letters.charAt(0)] ?? "modified";
    const oldPath = next();
    const path = status === "renamed" ? next() : oldPath;
    const [before, after] = [sideOf(oldPath, oldMode, oldBlob), sideOf(path, newMode, newBlob)];
    changes.push({ path, status, before, after, lines: null });
  }
  for (const change of changes) {
    const [added, removed] = next().split("\t");
    if (change.status === "renamed") at += 2;
    if (added !== "-") change.lines = { added: Number(added), removed: Number(removed) };
  }
  return changes;
}

function sideOf(path: string, mode: string, blob: string): FileVersion | null {
  return mode === "000000" ? null : { path, mode, blob };
}

/** Both sides as text, or only their sizes where they cannot be shown. A side that is left out is empty. */
export async function readSides(git: Git, blobs: { before?: string; after?: string }): Promise<FileContents> {
  const sides = [blobs.before, blobs.after];
  const [before = null, after = null] = await Promise.all(
    sides.map(async (blob) => (blob ? Number(await git.run(["cat-file", "-s", blob])) : null)),
  );
  const bytes = { before, after };
  if (Math.max(before ?? 0, after ?? 0) > MAX_SHOWN_BYTES) return { kind: "huge", bytes };
  const [oldText = "", newText = ""] = await Promise.all(
    sides.map(async (blob) => (blob ? (await git.attempt(["cat-file", "blob", blob])).stdout : "")),
  );
  if (oldText.includes("\0") || newText.includes("\0")) return { kind: "binary", bytes };
  return { kind: "text", before: oldText, after: newText };
}

/** Lines as an editor counts them, each with its line end. The last has none, and may be empty. */
export function linesOf(text: string): string[] {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  return /[\r\n]$/.test(text) ? [...lines, ""] : lines;
}
