// The utility process that hosts the engine, so that SQLite and git never hold up a window.
import { Host } from "../../engine/server/host.ts";
import { replyWith, serve } from "../../engine/server/requests.ts";
import type { FromEngine, ToEngine } from "./messages.ts";

const send = (message: FromEngine): void => process.parentPort.postMessage(message);
const host = new Host(process.env, (update) => send({ type: "update", update }));

async function close(): Promise<void> {
  await host.close();
  process.exit(0);
}

process.parentPort.on("message", async ({ data }: { data: ToEngine }) => {
  if (data.type === "close") return close();
  const reply = await (data.type === "open" ? replyWith(() => host.open(data.folder)) : serve(host, data.request));
  send({ type: "reply", id: data.id, reply });
});

// Ctrl-C in the terminal that started the app reaches this process too.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, close);
