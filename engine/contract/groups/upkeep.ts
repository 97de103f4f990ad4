import type { CommandSpec } from "../command-spec.ts";

export const upkeepCommands = {} as const satisfies Record<string, CommandSpec>;

export type UpkeepResults = Record<never, never>;
