import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

const SF_BIN = join(import.meta.dirname, "../../engine/cli/sf.cjs");

/** The built `sf` as a process of its own, once it has printed the address that it serves. */
export async function startServer(
  { env, outside }: { env: Record<string, string>; outside: string },
  args: string[],
  bin = SF_BIN,
) {
  // The demo copies its project to the temporary folder.
  const child = spawn(process.execPath, [bin, ...args], { cwd: outside, env: { ...env, TMPDIR: outside } });
  let said = "";
  child.stderr.on("data", (chunk) => {
    said += chunk;
  });
  const ended = once(child, "exit").then(([code]) => code);
  const [printed] = await Promise.race([once(child.stdout, "data"), ended.then(() => [])]);
  if (!printed) throw new Error(`sf ${args.join(" ")} ended without an address:\n${said}`);
  /** As Ctrl-C does. Resolves with the exit code. */
  const stop = () => {
    child.kill("SIGINT");
    return ended;
  };
  return { child, address: String(printed).trim(), stderr: () => said, stop, [Symbol.asyncDispose]: stop };
}
