import { type Preferences, preferenceSchema } from "../../config/preference-schema.ts";
import { loadPreferences } from "../../config/preferences.ts";
import { SfError } from "../../contract/errors.ts";
import type { Project } from "../../kernel/project.ts";
import { Audit } from "../../store/audit.ts";
import type { Handler } from "../handler.ts";
import { newestAlerts } from "./alerts.ts";

export const notifications: Handler<"notifications"> = ({ limit }, { open }) => {
  const project = open();
  const wanted = wantedNotifications(project);
  return {
    alerts: newestAlerts(project.store, limit).map((alert) => ({
      ...alert,
      isMuted: !wanted.enabled || !wanted[`on_${alert.kind}`],
    })),
  };
};

export const readNotifications: Handler<"read-notifications"> = (_input, { open }) => {
  const { store } = open();
  store.transaction(() => {
    const [newest] = newestAlerts(store, 1);
    if (newest) new Audit(store).emit("notifications.read", { through: newest.seq });
  });
  return { message: "All notifications are read." };
};

/** A broken preference file must not hide that a run needs the person. The next run names the fault. */
function wantedNotifications({ home, root }: Project): Preferences["notifications"] {
  try {
    return loadPreferences(home, root).preferences.notifications;
  } catch (error) {
    if (error instanceof SfError) return preferenceSchema.parse({}).notifications;
    throw error;
  }
}
