import type { CommandSpec } from "../command-spec.ts";

export const reviewCommands = {} as const satisfies Record<string, CommandSpec>;

export type ReviewResults = Record<never, never>;
