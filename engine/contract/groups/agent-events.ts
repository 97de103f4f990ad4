import type { EventTexts } from "../event-texts.ts";

export type AgentEvents = Record<never, never>;

export const agentEventTexts: EventTexts<AgentEvents> = {};
