import "./notifications.css";
import { type ReactElement, useId, useRef, useState } from "react";
import { changesAlerts } from "../../engine/contract/alert-triggers.ts";
import type { Alert, AlertKind } from "../../engine/contract/groups/alerts.ts";
import { give } from "../state/actions.ts";
import { navigate, type ProjectView } from "../state/store.ts";
import { useLive } from "../state/use-live.ts";
import { Button } from "../ui/button.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Badge, Dot, type Tone } from "../ui/marks.tsx";
import { Placeholder } from "../ui/placeholder.tsx";

const SHOWN = 100;
const TONES: Record<AlertKind, Tone> = {
  attention: "attention",
  error: "bad",
  budget: "bad",
  milestone: "good",
  complete: "working",
};

export function NotificationsButton({ project }: { project: ProjectView }): ReactElement | null {
  // An empty folder has no events yet.
  return project.isEmpty ? null : <Notifications key={project.root} root={project.root} />;
}

function Notifications({ root }: { root: string }): ReactElement {
  const id = useId();
  const panel = useRef<HTMLDivElement>(null);
  const [isOpen, setOpen] = useState(false);
  const live = useLive(root, "notifications", { limit: SHOWN }, changesAlerts);
  const unread = live.value?.alerts.filter(({ isUnread }) => isUnread).length ?? 0;
  const follow = ({ spot }: Alert): void => {
    panel.current?.hidePopover();
    navigate(root, spot);
  };
  return (
    <>
      <Button
        look="quiet"
        data-notifications
        popoverTarget={id}
        aria-label={unread ? `Notifications ${unread} unread` : undefined}
      >
        Notifications{" "}
        {unread > 0 && <span className="notifications-count figures">{unread < SHOWN ? unread : "99+"}</span>}
      </Button>
      <div
        ref={panel}
        id={id}
        className="notifications"
        popover="auto"
        role="dialog"
        aria-label="Notifications"
        onToggle={({ newState }) => {
          setOpen(newState === "open");
          // On closing, so that what is new stands out for as long as it is being read.
          if (newState === "closed" && unread > 0) void give(root, "read-notifications", {});
        }}
      >
        {isOpen && (
          <>
            <h2>Notifications</h2>
            <Loaded live={live}>{({ alerts }) => <History alerts={alerts} onFollow={follow} />}</Loaded>
          </>
        )}
      </div>
    </>
  );
}

function History({ alerts, onFollow }: { alerts: Alert[]; onFollow(alert: Alert): void }): ReactElement {
  if (alerts.length === 0) {
    return (
      <Placeholder title="Nothing yet">
        <p>Questions, blocks, budgets and finished work are listed here.</p>
      </Placeholder>
    );
  }
  return (
    <ul>
      {alerts.map((alert) => (
        <li key={alert.seq}>
          <button type="button" className="notification" data-unread={alert.isUnread} onClick={() => onFollow(alert)}>
            <Dot tone={alert.wait === "resolved" ? "quiet" : TONES[alert.kind]} />
            <span className="notification-title">
              {alert.title}
              {alert.wait === "open" && <Badge tone="attention">waiting</Badge>}
              {alert.wait === null && alert.isUnread && <Badge tone="working">new</Badge>}
            </span>
            <time className="dim figures" dateTime={new Date(alert.at).toISOString()}>
              {whenOf(new Date(alert.at))}
            </time>
            <span className="notification-text dim">{alert.text}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

function whenOf(date: Date): string {
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString([], { hour: "numeric", minute: "2-digit" })
    : date.toLocaleDateString([], { month: "short", day: "numeric" });
}
