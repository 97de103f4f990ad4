import { z } from "zod";
import { milestone } from "../../contract/command-spec.ts";
import { MAX_INPUT_CHARACTERS } from "../../contract/terminal.ts";
import type { Terminals } from "./terminals.ts";

const id = z.number().int();
const root = z.string();
const cells = z.number().int().min(1).max(2000);
const size = { columns: cells, rows: cells };
const type = z.literal("terminal");

export const terminalRequestSchema = z.discriminatedUnion("action", [
  z.strictObject({ type, action: z.literal("list"), input: z.strictObject({ root }) }),
  z.strictObject({
    type,
    action: z.literal("open"),
    input: z.strictObject({ root, milestoneId: milestone.nullable(), ...size }),
  }),
  z.strictObject({ type, action: z.literal("read"), input: z.strictObject({ id, offset: z.number().int().min(0) }) }),
  z.strictObject({
    type,
    action: z.literal("write"),
    input: z.strictObject({ id, text: z.string().max(MAX_INPUT_CHARACTERS) }),
  }),
  z.strictObject({ type, action: z.literal("resize"), input: z.strictObject({ id, ...size }) }),
  z.strictObject({ type, action: z.literal("close"), input: z.strictObject({ id }) }),
]);

export async function answerTerminal(
  terminals: Terminals,
  { action, input }: z.infer<typeof terminalRequestSchema>,
): Promise<unknown> {
  if (action === "list") return terminals.list(input.root);
  if (action === "open") return terminals.open(input);
  if (action === "read") return terminals.get(input.id).output.read(input.offset);
  if (action === "close") await terminals.close(input.id);
  else if (action === "write") terminals.get(input.id).pty.send({ type: "write", text: input.text });
  else terminals.get(input.id).pty.send({ type: "resize", columns: input.columns, rows: input.rows });
  return null;
}
