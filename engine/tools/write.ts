import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { z } from "zod";
import { defineTool } from "./tool.ts";

export const write = defineTool({
  name: "write",
  description: "Create a file, with its folders, or replace all of one.",
  input: z.object({ path: z.string(), content: z.string() }),
  access: ({ path, content }) => ({ kind: "write", path, preview: content }),
  async run({ path, content }, { root }) {
    const target = resolve(root, path);
    const verb = existsSync(target) ? "Replaced" : "Created";
    await mkdir(dirname(target), { recursive: true });
    await writeFile(target, content);
    return `${verb} ${path}.`;
  },
});
