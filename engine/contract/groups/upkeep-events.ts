import type { EventTexts } from "../event-texts.ts";

export type UpkeepEvents = Record<never, never>;

export const upkeepEventTexts: EventTexts<UpkeepEvents> = {};
