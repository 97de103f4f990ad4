import { z } from "zod";
import type { Reply } from "../contract/bridge.ts";
import { type CommandName, commands } from "../contract/commands.ts";
import { describeIssues, explain, SfError } from "../contract/errors.ts";
import type { Host } from "./host.ts";
import { answerTerminal, terminalRequestSchema } from "./terminals/requests.ts";

/** All that a renderer may ask of a host. A command's own input is checked against the command table. */
const requestSchema = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("projects") }),
  z.strictObject({
    type: z.literal("call"),
    root: z.string().nullable(),
    command: z.enum(Object.keys(commands) as CommandName[]),
    input: z.unknown(),
  }),
  terminalRequestSchema,
]);

/** Answers a request that came from outside, over any transport. It never rejects. */
export function serve(host: Host, request: unknown): Promise<Reply<unknown>> {
  return replyWith(() => {
    const { data, error } = requestSchema.safeParse(request);
    if (error) throw new SfError(`The request is not valid: ${describeIssues(error.issues)}.`, "Start SF again.");
    if (data.type === "terminal") return answerTerminal(host.terminals, data);
    return data.type === "projects" ? host.projects() : host.call(data.root, data.command, data.input);
  });
}

export async function replyWith<Value>(work: () => Value | Promise<Value>): Promise<Reply<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, problem: explain(error) };
  }
}

/** Whether a request only reads, so that answering it twice does no harm. */
export function isRepeatable(request: unknown): boolean {
  const { data } = requestSchema.safeParse(request);
  if (data?.type === "call") return commands[data.command].group === "Look";
  if (data?.type === "terminal") return data.action === "read" || data.action === "list";
  return data?.type === "projects";
}
