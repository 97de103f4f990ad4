import type { AlertsResults } from "../../contract/groups/alerts.ts";
import type { Handlers } from "../handler.ts";

export const alertsHandlers: Handlers<keyof AlertsResults> = {};
