const FENCE = /^\s*(`{3,}|~{3,})(.*)$/;

/**
 * Cuts Markdown into parts that read the same alone, so that a growing reply has only its last part parsed again.
 * A cut falls before a line that follows a blank one, is not indented, and is not inside a fence.
 */
export function blocksOf(text: string): string[] {
  const blocks: string[][] = [[]];
  let fence: string | null = null;
  let isAfterBlank = false;
  for (const line of text.split("\n")) {
    if (fence === null && isAfterBlank && /^\S/.test(line)) blocks.push([]);
    blocks.at(-1)?.push(line);
    const [, marks, rest = ""] = FENCE.exec(line) ?? [];
    if (marks && fence === null && !rest.includes("`")) fence = marks;
    else if (fence !== null && marks?.startsWith(fence) && rest.trim() === "") fence = null;
    isAfterBlank = line.trim() === "";
  }
  return blocks.map((lines) => lines.join("\n"));
}
