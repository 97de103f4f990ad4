import { posix } from "node:path";
import type { FileChange } from "../contract/review.ts";
import { readSides } from "./file-changes.ts";
import type { Git } from "./git.ts";

/** Each reads the usual way of writing its manifest, not the whole format. */
const READERS: [RegExp, (text: string) => string[]][] = [
  [/^package\.json$/, npmNames],
  [/^(Cargo|pyproject)\.toml$/, tomlNames],
  [/^go\.mod$/, (text) => matches(text, /^(?:require)?[ \t]+(\S+\.\S+) v\S+[ \t]*(?:\/\/(?! indirect).*)?\r?$/gm)],
  [/^requirements.*\.txt$/, (text) => matches(text, /^[ \t]*([A-Za-z0-9][\w.-]*)/gm)],
];

/** The packages that changed manifests name and did not name before. A new version of a known one is not new. */
export async function newDependencies(git: Git, changes: FileChange[]): Promise<{ path: string; names: string[] }[]> {
  const found: { path: string; names: string[] }[] = [];
  for (const { path, before, after } of changes) {
    const read = READERS.find(([name]) => name.test(posix.basename(path)))?.[1];
    if (!read || !after) continue;
    const sides = await readSides(git, { before: before?.blob, after: after.blob });
    if (sides.kind !== "text") continue;
    const known = new Set(read(sides.before));
    const names = [...new Set(read(sides.after))].filter((name) => !known.has(name));
    if (names.length) found.push({ path, names });
  }
  return found;
}

function matches(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].flatMap((match) => match[1] ?? []);
}

function npmNames(text: string): string[] {
  try {
    const manifest = JSON.parse(text.trim());
    const fields = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];
    return fields.flatMap((field) => Object.keys(manifest[field] ?? {}));
  } catch {
    return [];
  }
}

/** Cargo and Poetry have a key for each package. Other Python projects have lists of requirements. */
function tomlNames(text: string): string[] {
  return text.split(/^(?=\[)/m).flatMap((table) => {
    const name = /^\[([^\]]+)\]/.exec(table)?.[1] ?? "";
    const listed = (key: string): string[] =>
      matches(table, new RegExp(`^${key}\\s*=\\s*\\[((?:"[^"]*"|'[^']*'|#.*$|[^\\]"'#])*)\\]`, "gm"))
        .flatMap((list) => list.match(/#.*|"[^"]*"|'[^']*'/g) ?? [])
        .flatMap((entry) => matches(entry, /^["']([\w.-]+)/g));
    if (name === "project") return listed("dependencies");
    if (name === "project.optional-dependencies" || name === "dependency-groups") return listed("[\\w-]+");
    if (name.endsWith("dependencies"))
      return matches(table, /^([\w-]+)(?:\.\w+)?\s*=/gm).filter((key) => key !== "python");
    return matches(name, /dependencies\.([\w-]+)$/g);
  });
}
