import { z } from "zod";
import { ripgrep } from "./ripgrep.ts";
import { defineTool } from "./tool.ts";

const MAX_LINES = 150;

export const grep = defineTool({
  name: "grep",
  description: "Search file contents with a ripgrep regex. Gives line numbers, grouped by file.",
  input: z.object({
    pattern: z.string(),
    path: z.string().optional(),
    glob: z.string().optional().describe("Such as *.ts"),
  }),
  access: ({ path = "." }) => ({ kind: "read", path }),
  async run({ pattern, path = ".", glob }, context) {
    const layout = ["--heading", "--line-number", "--max-columns=240", "--max-columns-preview"];
    const args = [...layout, ...(glob ? [`--glob=${glob}`] : []), `--regexp=${pattern}`];
    const { lines, hasMore } = await ripgrep(context, { args, path, limit: MAX_LINES });
    if (hasMore) lines.push("[more matches not shown; narrow the pattern, path or glob]");
    return lines.join("\n") || "No matches.";
  },
});
