import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { SfError } from "../contract/errors.ts";
import { simpleCommands } from "../shell/command-line.ts";

const SECRET_STORES = ["pass", "op", "aws", "gcloud", "vault", "security", "gpg", "bw", "gopass", "lpass"];
const LOOKS_LIKE_A_VARIABLE = /^[A-Z][A-Z0-9]*(_[A-Z0-9]+)+$/;

/** A key or header value of models.json: a variable's name, `!command` for its output, or the value itself. */
export async function resolveCredential(value: string, env: NodeJS.ProcessEnv): Promise<string> {
  if (value.startsWith("!")) return outputOf(value.slice(1), env);
  const fromEnvironment = env[value]?.trim();
  if (!fromEnvironment && LOOKS_LIKE_A_VARIABLE.test(value)) {
    throw new SfError(`models.json takes a key from ${value}, which is not set.`, `Set ${value} and try again.`);
  }
  return fromEnvironment || value;
}

async function outputOf(line: string, env: NodeJS.ProcessEnv): Promise<string> {
  const [program = "", ...args] = simpleCommands(line)[0]?.words ?? [];
  if (!SECRET_STORES.includes(program) || /[;|&<>`$\n]/.test(line)) {
    throw new SfError(
      `models.json may not run "${line}" for a key.`,
      `Use one plain command of ${SECRET_STORES.join(", ")}, or name an environment variable.`,
    );
  }
  try {
    return (await promisify(execFile)(program, args, { env, timeout: 60_000 })).stdout.trim();
  } catch {
    throw new SfError(`"${line}" gave no key.`, "Run it in a terminal to see why.");
  }
}
