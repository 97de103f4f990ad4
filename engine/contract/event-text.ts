import type { EventTexts } from "./event-texts.ts";
import type { AuditEvent, EventPayloads } from "./events.ts";
import { agentEventTexts } from "./groups/agent-events.ts";
import { alertsEventTexts } from "./groups/alerts-events.ts";
import { reportsEventTexts } from "./groups/reports-events.ts";
import { reviewEventTexts } from "./groups/review-events.ts";
import { runEventTexts } from "./groups/run-events.ts";
import { settingsEventTexts } from "./groups/settings-events.ts";
import { upkeepEventTexts } from "./groups/upkeep-events.ts";

const TEXTS: EventTexts<EventPayloads> = {
  ...runEventTexts,
  ...settingsEventTexts,
  ...reviewEventTexts,
  ...reportsEventTexts,
  ...agentEventTexts,
  ...upkeepEventTexts,
  ...alertsEventTexts,
};

/** One event in words, for progress lines, `sf logs` and the window. */
export function describeEvent({ type, payload }: AuditEvent): string {
  return (TEXTS[type] as (fields: AuditEvent["payload"]) => string)(payload);
}
