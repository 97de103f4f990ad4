import type { SettingsResults } from "../../contract/groups/settings.ts";
import type { Handlers } from "../handler.ts";

export const settingsHandlers: Handlers<keyof SettingsResults> = {};
