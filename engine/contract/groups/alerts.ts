import type { CommandSpec } from "../command-spec.ts";

export const alertsCommands = {} as const satisfies Record<string, CommandSpec>;

export type AlertsResults = Record<never, never>;
