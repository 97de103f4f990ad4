import type { AlertsResults } from "../../contract/groups/alerts.ts";
import type { Handlers } from "../handler.ts";
import { notifications, readNotifications } from "./notifications.ts";
import { pulse } from "./pulse.ts";

export const alertsHandlers: Handlers<keyof AlertsResults> = {
  notifications,
  "read-notifications": readNotifications,
  pulse,
};
