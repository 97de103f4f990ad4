import type { EventTexts } from "../event-texts.ts";

export type AlertsEvents = Record<never, never>;

export const alertsEventTexts: EventTexts<AlertsEvents> = {};
