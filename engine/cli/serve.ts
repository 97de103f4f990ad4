import { resolve } from "node:path";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { SfError } from "../contract/errors.ts";
import { folderAt } from "../server/web/folders.ts";
import { startWebServer, USUAL_PORT } from "../server/web/server.ts";
import { painterFor } from "./terminal.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
/** Under npm or SF's launcher, one Ctrl-C arrives several times. */
const SAME_KEYPRESS_MS = 1000;

/** `sf server [folder] [--port n]`, given the words after `server`. Returns the exit code once it is stopped. */
export async function serve(args: string[]): Promise<number> {
  const command = new Command("sf server")
    .description("Serve the app to a browser on this machine, until Ctrl-C.")
    .argument("[folder]", "the project to open", ".")
    .option("--port <n>", `the port, or 0 for any (default: ${USUAL_PORT}, or any if that is taken)`, parsePort)
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  try {
    command.parse(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return 0;
    throw new SfError(error.message.replace(/^error: /, "").replaceAll("\n", " "), 'See "sf server --help".');
  }
  return serveUntilStopped(folderAt(resolve(command.processedArgs[0]), process.env), command.opts().port);
}

export async function serveUntilStopped(folder: string | null, port?: number): Promise<number> {
  const server = await startWebServer(folder, process.env, port);
  const stopped = nextSignal();
  process.stderr.write("Open this address in a browser. Keep it to yourself: it gives a shell as you.\n");
  process.stdout.write(`${painterFor(process.stdout)("bold", server.address)}\n`);
  process.stderr.write("Ctrl-C stops the server and its runs; their work is kept.\n");

  await stopped;
  process.stderr.write("\nStopping.\n");
  setTimeout(() => void nextSignal().then(() => process.exit(1)), SAME_KEYPRESS_MS).unref();
  await server.close();
  return 0;
}

function nextSignal(): Promise<unknown> {
  return new Promise((settle) => {
    for (const signal of SIGNALS) process.on(signal, settle);
  });
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError("It takes 0 to 65535.");
  return Number(text);
}
