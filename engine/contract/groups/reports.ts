import type { CommandSpec } from "../command-spec.ts";

export const reportsCommands = {} as const satisfies Record<string, CommandSpec>;

export type ReportsResults = Record<never, never>;
