export interface Match {
  start: number;
  end: number;
}

/** Where `wanted` stands in `text`. Each pass forgives more, and the first that finds anything decides. */
export function findMatches(text: string, wanted: string): Match[] {
  const exact = exactMatches(text, wanted.replaceAll("\r\n", "\n"));
  if (exact.length || wanted.trim() === "") return exact;
  const ignoringTrailingSpace = lineMatches(text, wanted, (line) => line.trimEnd());
  return ignoringTrailingSpace.length ? ignoringTrailingSpace : lineMatches(text, wanted, (line) => line.trim());
}

/** The model sees every line end as `\n`, so each one matches either kind. */
function exactMatches(text: string, wanted: string): Match[] {
  const [first = "", ...rest] = wanted.split("\n");
  const matches: Match[] = [];
  for (let start = text.indexOf(first); start !== -1 && start < text.length; ) {
    let end: number | null = start + first.length;
    for (const line of rest) {
      const lineStart: number = end + (text[end] === "\r" ? 2 : 1);
      end = text[lineStart - 1] === "\n" && text.startsWith(line, lineStart) ? lineStart + line.length : null;
      if (end === null) break;
    }
    if (end !== null) matches.push({ start, end });
    start = text.indexOf(first, end ?? start + 1);
  }
  return matches;
}

function lineMatches(text: string, wanted: string, normalise: (line: string) => string): Match[] {
  const wantedLines = wanted
    .replace(/\r?\n$/, "")
    .split("\n")
    .map(normalise);
  const lines = [...text.matchAll(/(?<=^\uFEFF?|\n)(?!\uFEFF)([^\r\n]*)\r?\n?/g)];
  const matches: Match[] = [];
  for (let at = 0; at + wantedLines.length <= lines.length; at++) {
    const [first, last] = [lines[at], lines[at + wantedLines.length - 1]];
    if (!first || !last || !wantedLines.every((line, n) => normalise(lines[at + n]?.[1] ?? "") === line)) continue;
    matches.push({ start: first.index, end: last.index + (wanted.endsWith("\n") ? last[0] : (last[1] ?? "")).length });
    at += wantedLines.length - 1;
  }
  return matches;
}

/** Gives the new text the line ends and the indentation of the place that it goes into. */
export function fitReplacement(text: string, match: Match, wanted: string, replacement: string): string {
  const lineEnd = text.indexOf("\n", match.start);
  const usesCrlf = text[(lineEnd === -1 ? text.lastIndexOf("\n") : lineEnd) - 1] === "\r";
  const indentOf = (line: string): string => /^[ \t]*/.exec(line)?.[0] ?? "";
  const found = text.slice(match.start, match.end).split("\n");
  const indents = wanted
    .split("\n")
    .flatMap((line, n) => (line.trim() ? [{ typed: indentOf(line), actual: indentOf(found[n] ?? "") }] : []))
    .sort((a, b) => b.typed.length - a.typed.length);
  const tabbed = indents.find(({ typed, actual }) => /^ +$/.test(typed) && /^\t+$/.test(actual));
  const spacesPerTab = tabbed ? tabbed.typed.length / tabbed.actual.length : 0;

  const reindent = (line: string): string => {
    const known = line.trim() && indents.find(({ typed }) => line.startsWith(typed));
    const moved = known ? known.actual + line.slice(known.typed.length) : line;
    if (spacesPerTab === 0 || !Number.isInteger(spacesPerTab)) return moved;
    return moved.replace(/^[ \t]+/, (indent) => indent.replaceAll(" ".repeat(spacesPerTab), "\t"));
  };
  return replacement
    .split(/\r?\n/)
    .map(reindent)
    .join(usesCrlf ? "\r\n" : "\n");
}
