import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { formatTable, summarise } from "./report.js";
import { parseSheet } from "./sheet.js";

export const OPTIONS = {
  from: { type: "string" },
  to: { type: "string" },
};

/** Returns what the command prints. */
export function run(args) {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [command, sheet] = positionals;
  if (command !== "report" || !sheet) throw new Error("usage: tally report <sheet> [options]");
  return formatTable(summarise(parseSheet(readFileSync(sheet, "utf8")), values));
}
