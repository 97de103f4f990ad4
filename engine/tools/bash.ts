import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { clipMiddle } from "../contract/format.ts";
import { newId } from "../store/audit.ts";
import { defineTool, type ToolContext } from "./tool.ts";

const DEFAULT_SECONDS = 120;
const MAX_SECONDS = 1800;
const MAX_SHOWN_CHARACTERS = 20_000;

export const bash = defineTool({
  name: "bash",
  description: `Run a command in a new bash shell at the repository's root, with no terminal and no input. Output past ${MAX_SHOWN_CHARACTERS} characters loses its middle.`,
  input: z.object({
    command: z.string(),
    timeout: z.number().positive().optional().describe(`Seconds; default ${DEFAULT_SECONDS}`),
    background: z.boolean().optional().describe("For servers: return at once. Ends with this unit"),
  }),
  runsOnce: true,
  access: ({ command }) => ({ kind: "run", command }),
  async run({ command, timeout = DEFAULT_SECONDS, background }, context) {
    const seconds = Math.min(timeout, MAX_SECONDS);
    const timeoutMs = seconds * 1000;
    if (background) {
      const env = { SF_COMMAND: command, SF_LOG: logPath(context) };
      const script = 'bash -c "$SF_COMMAND" >"$SF_LOG" 2>&1 & echo $!';
      const { output } = await context.shell.run(script, { timeoutMs, env });
      return `Started as process ${output.trim()}. See its output with: tail ${env.SF_LOG}`;
    }
    const { exitCode, timedOut, output } = await context.shell.run(command, { timeoutMs });
    const lines = [clipMiddle(output.trimEnd(), MAX_SHOWN_CHARACTERS) || "(no output)"];
    if (output.trimEnd().length > MAX_SHOWN_CHARACTERS) {
      const log = logPath(context);
      writeFileSync(log, output);
      lines.push(`[search the longer output with bash: ${log}]`);
    }
    if (timedOut) lines.push(`[timed out after ${seconds} s; raise timeout, or use background]`);
    else if (exitCode !== 0) lines.push(exitCode === null ? "[ended by a signal]" : `[exit code ${exitCode}]`);
    return { text: lines.join("\n"), isError: exitCode !== 0 };
  },
});

function logPath({ scratch }: ToolContext): string {
  return join(scratch(), `${newId().slice(0, 6)}.log`);
}
