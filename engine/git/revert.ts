import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SfError } from "../contract/errors.ts";
import type { FileChange, FileVersion } from "../contract/review.ts";
import { linesOf, readSides } from "./file-changes.ts";
import type { Git } from "./git.ts";

const WHOLE_FILE = "Revert the whole file instead.";

/** The tree of `head` without one file's change, or without one hunk of it. Touches no file, ref or index. */
export async function treeWithout(git: Git, head: string, change: FileChange, hunk?: string): Promise<string> {
  const scratch = mkdtempSync(join(tmpdir(), "sf-revert-"));
  try {
    const { after } = change;
    const kept = hunk ? await withoutHunk(git, change, hunk, join(scratch, "file")) : change.before;
    // Mode 0 takes a path out.
    const entries = [after && { ...after, mode: "0" }, kept].flatMap((entry) =>
      entry ? [`${entry.mode} ${entry.blob}\t${entry.path}\0`] : [],
    );
    const env = { GIT_INDEX_FILE: join(scratch, "index") };
    await git.run(["read-tree", head], { env });
    await git.run(["update-index", "-z", "--index-info"], { env, input: entries.join("") });
    return await git.run(["write-tree"], { env });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function withoutHunk(git: Git, change: FileChange, hunk: string, scratchFile: string): Promise<FileVersion> {
  const { path, before, after } = change;
  if (!before || !after) throw new SfError(`${path} was ${change.status} as a whole.`, WHOLE_FILE);
  const sides = await readSides(git, { before: before.blob, after: after.blob });
  // Bytes that are not UTF-8 were replaced on reading, and would not be written back as they were.
  if (sides.kind !== "text" || `${sides.before}${sides.after}`.includes("\uFFFD")) {
    throw new SfError(`${path} is too large, or is not UTF-8 text, so its lines cannot be reverted.`, WHOLE_FILE);
  }
  writeFileSync(scratchFile, putBack(sides.before, sides.after, hunk));
  return { ...after, blob: await git.run(["hash-object", "-w", "--no-filters", scratchFile]) };
}

/** `hunk` is as in a patch: `-12,1 +12,3`, where a range of no lines names the line before it. */
function putBack(before: string, after: string, hunk: string): string {
  const [oldLines, newLines] = [linesOf(before), linesOf(after)];
  const [oldRange = "", newRange = ""] = hunk.split(" ");
  const spanOf = (range: string, lines: string[]): [number, number] => {
    const [first = 0, count = 1] = range.slice(1).split(",").map(Number);
    const start = count === 0 ? first : first - 1;
    if (start >= 0 && start + count <= lines.length) return [start, start + count];
    throw new SfError(`The hunk ${hunk} lies outside the file.`, "Take its numbers from git diff -U0.");
  };
  const [start, end] = spanOf(newRange, newLines);
  const lines = [...newLines.slice(0, start), ...oldLines.slice(...spanOf(oldRange, oldLines)), ...newLines.slice(end)];
  // A hunk at the end of the file changes which line is the last, the one without a line end.
  const lineEnd = /\r\n|\n/.exec(after + before)?.[0] ?? "\n";
  const ended = lines.map((line) => (/[\r\n]$/.test(line) ? line : line + lineEnd));
  return ended.join("").replace(/(\r\n|\r|\n)$/, "");
}
