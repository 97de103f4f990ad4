import type { CommandSpec } from "../command-spec.ts";

export const agentCommands = {} as const satisfies Record<string, CommandSpec>;

export type AgentResults = Record<never, never>;
