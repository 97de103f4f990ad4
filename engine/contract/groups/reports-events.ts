import type { EventTexts } from "../event-texts.ts";

export type ReportsEvents = Record<never, never>;

export const reportsEventTexts: EventTexts<ReportsEvents> = {};
