import { join } from "node:path";
import { parsePreferenceFile } from "./preference-file.ts";
import { PREFERENCE_KEYS, type Preferences, preferenceSchema } from "./preference-schema.ts";
import { findUserFile, readUserText } from "./text-file.ts";
import { grantTrust, isTrusted, mayBeSetUntrusted } from "./trust.ts";

const FILE_NAME = "PREFERENCES.md";

export interface LoadedPreferences {
  preferences: Preferences;
  warnings: string[];
}

/** Project over global over defaults. Scalars are replaced; lists join, global first, without repeats. */
export function loadPreferences(home: string, root: string): LoadedPreferences {
  const values = new Map<string, unknown>();
  const warnings: string[] = [];
  const globalPath = findUserFile(home, FILE_NAME);
  for (const path of new Set([globalPath, projectFile(root)])) {
    if (!path) continue;
    const text = readUserText(path);
    const file = parsePreferenceFile(text, path);
    const trusted = path === globalPath || isTrusted(home, path, text);
    warnings.push(...file.warnings);
    if (file.inertKeys.length) warnings.push(`${path}: no effect in this version: ${file.inertKeys.join(", ")}.`);
    for (const [key, value] of file.values) {
      const current = values.get(key) ?? PREFERENCE_KEYS.get(key)?.parse(undefined);
      if (!trusted && !mayBeSetUntrusted(key, value, current)) {
        warnings.push(`${path}: ${key} is ignored until you run "sf trust".`);
      } else {
        values.set(key, Array.isArray(value) && Array.isArray(current) ? [...new Set([...current, ...value])] : value);
      }
    }
  }
  return { preferences: preferenceSchema.parse(nest(values)), warnings };
}

/** Returns the file that is now trusted, or null if the project has none. */
export function trustProjectPreferences(home: string, root: string): string | null {
  const path = projectFile(root);
  if (path) grantTrust(home, path, readUserText(path));
  return path;
}

function projectFile(root: string): string | null {
  return findUserFile(join(root, ".sf"), FILE_NAME);
}

function nest(values: Map<string, unknown>): Record<string, unknown> {
  const nested: Record<string, unknown> = {};
  for (const [key, value] of values) {
    const [name = key, child] = key.split(".");
    nested[name] = child ? { ...(nested[name] as object | undefined), [child]: value } : value;
  }
  return nested;
}
