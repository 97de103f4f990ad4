import { basename } from "node:path";
import { simpleCommands } from "../shell/command-line.ts";

const ALWAYS_SUCCEED = new Set([
  "true",
  ":",
  "echo",
  "printf",
  "pwd",
  "sleep",
  "date",
  "whoami",
  "cd",
  "export",
  "set",
]);
const DOES_NOTHING =
  /^\s*((console\.log|print)\((["'`][^"'`]*["'`]|\d*)\)|(process|sys)\.exit\(0?\)|exit\(0?\)|pass|true|\d*)\s*;?\s*$/;

/** False for a check whose exit code says nothing about the work: `true`, `echo ok`, `... || true`, `...; exit 0`. */
export function canFail(line: string): boolean {
  if (/(^|[^&>])&\s*$/.test(line)) return false;
  const commands = simpleCommands(line);
  // With an explicit way out, any command may decide the result.
  const exitsEarly = ({ words: [name, first = ""] }: { words: string[] }): boolean =>
    (name === "exit" && first !== "0") || (name === "set" && /^-\w*e/.test(first));
  if (commands.some(exitsEarly) || /\bif\b[\s\S]*\bfalse\b/.test(line))
    return !commands.every(({ words }) => succeeds(words));

  const pipelines: { after: string; mayFail: boolean }[] = [];
  for (const { words, after } of commands) {
    const last = pipelines.at(-1);
    if (last && ["|", "|&", "("].includes(after)) last.mayFail ||= !succeeds(words);
    else pipelines.push({ after, mayFail: !succeeds(words) });
  }
  return pipelines.reduce((soFar, { after, mayFail }) => {
    if (after === "&&") return soFar || mayFail;
    return after === "||" ? soFar && mayFail : mayFail;
  }, false);
}

function succeeds([program = "", ...args]: string[]): boolean {
  const name = basename(program);
  if (name === "exit") return args[0] === "0";
  if (/^(ba|z|da)?sh$/.test(name) && args[0] === "-c") return !canFail(args[1] ?? "");
  if (/^(node|python3?)$/.test(name) && /^-[epc]$/.test(args[0] ?? "")) return DOES_NOTHING.test(args[1] ?? "");
  return ALWAYS_SUCCEED.has(name) || (name === "ls" && args.every((arg) => arg.startsWith("-")));
}
