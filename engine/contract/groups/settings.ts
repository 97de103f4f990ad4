import type { CommandSpec } from "../command-spec.ts";

export const settingsCommands = {} as const satisfies Record<string, CommandSpec>;

export type SettingsResults = Record<never, never>;
