import { readFileSync } from "node:fs";
import { packagePath } from "../config/paths.ts";

/** Joins prompt files of assets/prompts. Nothing is filled in, so every unit of a type sends the same bytes. */
export function systemPrompt(names: readonly string[]): string {
  return names.map((name) => readFileSync(packagePath("assets", "prompts", `${name}.md`), "utf8").trim()).join("\n\n");
}
