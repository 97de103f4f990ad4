import type { EventTexts } from "../event-texts.ts";

export type SettingsEvents = Record<never, never>;

export const settingsEventTexts: EventTexts<SettingsEvents> = {};
