import type { Project } from "../../kernel/project.ts";
import { Catalogue } from "../../models/catalogue.ts";
import { Secrets } from "../../shell/secrets.ts";

/** For commands that must work while models.json is broken: the environment's keys are known even then. */
export function knownSecrets({ home, env }: Pick<Project, "home" | "env">): Secrets {
  try {
    return new Catalogue(home, env).secrets;
  } catch {
    return new Secrets(env);
  }
}
