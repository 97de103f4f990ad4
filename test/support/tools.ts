import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { Secrets } from "../../engine/shell/secrets.ts";
import { Shell } from "../../engine/shell/shell.ts";
import { Audit } from "../../engine/store/audit.ts";
import { Store } from "../../engine/store/store.ts";
import { bash } from "../../engine/tools/bash.ts";
import { edit } from "../../engine/tools/edit.ts";
import { glob } from "../../engine/tools/glob.ts";
import { grep } from "../../engine/tools/grep.ts";
import { read } from "../../engine/tools/read.ts";
import { runTool } from "../../engine/tools/run-tool.ts";
import { write } from "../../engine/tools/write.ts";
import { scratchFolder, writeFiles } from "./scratch.ts";

/** The real tools behind their real wrapper, in a folder that stands for a worktree. */
export function toolbox(files: Record<string, string | Buffer> = {}, profile = "normal") {
  const scratch = scratchFolder();
  const root = join(scratch.path, "worktree");
  mkdirSync(root);
  writeFiles(root, files);
  const store = new Store(":memory:");
  const { signal } = new AbortController();
  const secrets = new Secrets({});
  const shell = new Shell({ cwd: root, env: process.env, secrets, signal });
  const tools = [read, write, edit, bash, grep, glob];
  const host = { root, scratch: () => scratch.path, shell, profile, signal, secrets, tools, audit: new Audit(store) };
  return {
    root,
    outside: scratch.path,
    shell,
    async use(name: string, input: object | string) {
      const json = typeof input === "string" ? input : JSON.stringify(input);
      return (await runTool(host, { id: "call", name, arguments: json })).text;
    },
    [Symbol.dispose]() {
      shell.dispose();
      store.close();
      scratch[Symbol.dispose]();
    },
  };
}
