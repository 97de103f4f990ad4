import type { Milestone } from "../../contract/state.ts";
import type { Git } from "../../git/git.ts";

/** A report is for reading and sending. What is over these limits is listed without its diff. */
const LIMITS = { linesPerFile: 600, lines: 5000, files: 100, charactersPerFile: 60_000 };

export interface ChangedFile {
  path: string;
  /** Both are null for a binary file. */
  added: number | null;
  removed: number | null;
  /** Its hunks, unless it is binary or over the limits. */
  patch: string | null;
}

/** The milestone's accepted work. Null if the repository no longer has its commits. */
export async function changesOf(
  git: Git,
  { baseCommit, head }: Milestone,
  withPatches: boolean,
): Promise<ChangedFile[] | null> {
  if (!baseCommit || !head) return [];
  const diff = ["diff-tree", "-r", "--no-renames", baseCommit, head];
  const counted = await git.attempt([...diff, "-z", "--numstat"]);
  if (counted.exitCode !== 0) return null;
  const files = counted.stdout.split("\0").filter(Boolean).map(fileOf);

  const shown = withPatches ? withinLimits(files) : [];
  if (shown.length === 0) return files;
  const patch = await git.run([...diff, "-p", "--", ...shown.map(({ path }) => path)]);
  const parts = patch.split(/(?:^|\n)diff --git /);
  for (const file of shown) {
    const part = parts.find((text) => text.startsWith(`a/${file.path} b/${file.path}\n`)) ?? "";
    const hunks = part.indexOf("\n@@");
    if (hunks >= 0 && part.length <= LIMITS.charactersPerFile) file.patch = part.slice(hunks + 1);
  }
  return files;
}

function fileOf(line: string): ChangedFile {
  const [added, removed, ...path] = line.split("\t");
  const count = (text = "-"): number | null => (text === "-" ? null : Number(text));
  return { path: path.join("\t"), added: count(added), removed: count(removed), patch: null };
}

function withinLimits(files: readonly ChangedFile[]): ChangedFile[] {
  let linesLeft = LIMITS.lines;
  const fits = ({ added, removed }: ChangedFile): boolean => {
    const lines = (added ?? 0) + (removed ?? 0);
    if (lines === 0 || lines > Math.min(linesLeft, LIMITS.linesPerFile)) return false;
    linesLeft -= lines;
    return true;
  };
  return files.filter(fits).slice(0, LIMITS.files);
}
