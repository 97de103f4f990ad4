import { initial } from "./001-initial.ts";
import { settings } from "./002-settings.ts";
import { review } from "./003-review.ts";
import { reports } from "./004-reports.ts";
import { agent } from "./005-agent.ts";
import { upkeep } from "./006-upkeep.ts";
import { alerts } from "./007-alerts.ts";

/** `PRAGMA user_version` is how many have run. Never edit one that was released. */
export const MIGRATIONS: readonly string[] = [initial, settings, review, reports, agent, upkeep, alerts];
