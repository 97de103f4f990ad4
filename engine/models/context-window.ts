import { existsSync } from "node:fs";
import { parse } from "jsonc-parser";
import { z } from "zod";
import { readUserText } from "../config/text-file.ts";
import { modelsFilePath } from "./models-file.ts";

const DEFAULT_CONTEXT_WINDOW = 128_000;

const entry = z.object({ id: z.string().trim(), contextWindow: z.number().positive().optional().catch(undefined) });
const file = z.object({ providers: z.record(z.string(), z.object({ models: z.array(entry).default([]) })) });

/** How many tokens each `provider/id` can be sent. A broken models.json states none; `sf doctor` reports it. */
export function contextWindows(home: string): (model: string) => number {
  const stated = new Map<string, number | undefined>();
  const path = modelsFilePath(home);
  try {
    const { providers } = existsSync(path) ? file.parse(parse(readUserText(path))) : { providers: {} };
    for (const [provider, { models }] of Object.entries(providers)) {
      for (const { id, contextWindow } of models) stated.set(`${provider}/${id}`, contextWindow);
    }
  } catch {
    stated.clear();
  }
  return (model) => stated.get(model) ?? DEFAULT_CONTEXT_WINDOW;
}
