import { type Preferences, preferenceSchema } from "../../config/preference-schema.ts";
import { loadPreferences } from "../../config/preferences.ts";
import { SfError } from "../../contract/errors.ts";
import type { Project } from "../../kernel/project.ts";

/** A broken preference file must not hide that a run needs the person. The next run names the fault. */
export function usablePreferences({ home, root }: Project): Preferences {
  try {
    return loadPreferences(home, root).preferences;
  } catch (error) {
    if (error instanceof SfError) return preferenceSchema.parse({});
    throw error;
  }
}
