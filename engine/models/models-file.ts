import { join } from "node:path";
import { findNodeAtLocation, getNodeValue, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { z } from "zod";
import { findUserFile, readUserText } from "../config/text-file.ts";
import { describeIssues, SfError } from "../contract/errors.ts";

const perMillion = z.number().min(0).optional();

/** Set on a provider or on a model, where it wins. */
const connection = {
  api: z.string().optional(),
  baseUrl: z.url({ protocol: /^https?$/, error: "expected an address such as http://localhost:11434/v1" }).optional(),
  headers: z.record(z.string(), z.string()).optional(),
  compat: z
    .object({
      supportsUsageInStreaming: z.boolean().optional(),
      maxTokensField: z.enum(["max_tokens", "max_completion_tokens"]).optional(),
    })
    .optional(),
};

const modelEntry = z.object({
  ...connection,
  id: z.string().trim().min(1),
  contextWindow: z.number().int().positive().optional(),
  maxTokens: z.number().int().positive().optional(),
  cost: z.object({ input: perMillion, output: perMillion, cacheRead: perMillion, cacheWrite: perMillion }).optional(),
});

const providerEntry = z.object({
  ...connection,
  apiKey: z.string().trim().optional(),
  models: z.array(modelEntry).default([]),
});

const modelsFile = z.object({ providers: z.record(z.string(), providerEntry) });

export type ModelEntry = z.infer<typeof modelEntry>;
export type ProviderEntry = z.infer<typeof providerEntry>;

export function modelsFilePath(home: string): string {
  return findUserFile(join(home, "agent"), "models.json") ?? join(home, "agent", "models.json");
}

/** The providers of models.json, which may hold comments and trailing commas. No file means none. */
export function readModelsFile(home: string): Record<string, ProviderEntry> {
  const path = findUserFile(join(home, "agent"), "models.json");
  const text = path ? readUserText(path) : "";
  const refuse = (offset: number, cause: string): SfError =>
    new SfError(
      `${path}, line ${text.slice(0, offset).split("\n").length}: ${cause}`,
      "Correct that line; docs/models.md shows the format.",
    );
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) throw refuse(errors[0].offset, `not valid JSON (${printParseErrorCode(errors[0].error)})`);
  if (!tree) return {};
  const parsed = modelsFile.safeParse(getNodeValue(tree));
  if (parsed.success) return parsed.data.providers;
  const location = (parsed.error.issues[0]?.path ?? []) as (string | number)[];
  const node = findNodeAtLocation(tree, location) ?? findNodeAtLocation(tree, location.slice(0, -1));
  throw refuse(node?.offset ?? 0, describeIssues(parsed.error.issues.slice(0, 1)));
}
