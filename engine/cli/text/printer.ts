import type { CommandName, CommandResults } from "../../contract/commands.ts";
import { type Paint, printable } from "../terminal.ts";

/** How results read in a terminal. One with no printer shows its `message`, or else its JSON. */
export type Printers = { [Name in CommandName]?: (result: CommandResults[Name], paint: Paint) => string };

/** Sweden's way of writing a time is ISO 8601's, in the local zone. */
export function localTime(ms: number): string {
  return new Date(ms).toLocaleString("sv-SE");
}

export function table(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(cell.length, widths[at] ?? 0);
  const line = (row: string[]): string => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  ");
  return printable(rows.map((row) => line(row).trimEnd()).join("\n"));
}
