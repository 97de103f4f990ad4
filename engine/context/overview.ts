import { code, paragraphs, plural, section } from "../contract/format.ts";

const MAX_LINES = 120;

/** A planner's first look at the repository, so that it spends no request on listing files. */
export function repositoryOverview(files: readonly string[], projectChecks: readonly string[]): string {
  return paragraphs(
    section(`Repository (${plural(files.length, "file")})`, outline(files).join("\n") || "It is empty."),
    section(
      "The project's checks, which SF runs after every task",
      projectChecks.length ? projectChecks.map(code) : "None found.",
    ),
  );
}

/** Every file if they fit; otherwise folders are folded, from the deepest up, into a line with their count. */
function outline(files: readonly string[]): string[] {
  const paths = files.map((file) => file.split("/"));
  for (let depth = 6; ; depth--) {
    const counts = new Map<string, number>();
    for (const parts of paths) {
      const entry = parts.length > depth ? `${parts.slice(0, depth).join("/")}/` : parts.join("/");
      counts.set(entry, (counts.get(entry) ?? 0) + 1);
    }
    if (counts.size > MAX_LINES && depth > 1) continue;
    const lines = [...counts].map(([entry, count]) =>
      entry.endsWith("/") ? `${entry} (${plural(count, "file")})` : entry,
    );
    return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), `[${lines.length - MAX_LINES} more]`] : lines;
  }
}
