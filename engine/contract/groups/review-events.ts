import type { EventTexts } from "../event-texts.ts";

export type ReviewEvents = Record<never, never>;

export const reviewEventTexts: EventTexts<ReviewEvents> = {};
