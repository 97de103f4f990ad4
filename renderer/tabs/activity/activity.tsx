import "./activity.css";
import { memo, type ReactElement } from "react";
import { describeEvent } from "../../../engine/contract/event-text.ts";
import type { AuditEvent } from "../../../engine/contract/events.ts";
import type { Tone } from "../../ui/marks.tsx";
import { Placeholder } from "../../ui/placeholder.tsx";
import type { TabProps } from "../tab.ts";

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });

/** The project's newest events, newest first. */
export function Activity({ project }: TabProps): ReactElement {
  const events = project.events.filter(isWorthALine).reverse();
  if (events.length === 0) return <Placeholder title="Nothing has happened yet" />;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls and holds no control, so the keyboard needs a way in
    <ol className="activity" aria-label="Activity" tabIndex={0}>
      {events.map((event) => (
        <Line key={event.seq} event={event} />
      ))}
    </ol>
  );
}

const Line = memo(function Line({ event }: { event: AuditEvent }): ReactElement {
  return (
    <li data-tone={toneOf(event)}>
      <time className="dim figures" dateTime={event.ts}>
        {CLOCK.format(new Date(event.ts))}
      </time>
      <span className="dim">{event.type.split(".")[0]}</span>
      <span className="activity-text prose">{describeEvent(event)}</span>
    </li>
  );
});

/** Leaves out the bookkeeping around each step, unless it went wrong. */
function isWorthALine(event: AuditEvent): boolean {
  const routine = [
    "model.requested",
    "cost.recorded",
    "policy.decided",
    "tool.finished",
    "test.started",
    "gate.judged",
  ];
  return !routine.includes(event.type) || toneOf(event) === "bad";
}

function toneOf({ type, payload }: AuditEvent): Tone | undefined {
  switch (type) {
    case "task.completed":
      return payload.proof === "unverified" ? "attention" : "good";
    case "git.merged":
      return "good";
    case "unit.started":
      return "working";
    case "wait.opened":
    case "model.retrying":
      return "attention";
    case "gate.judged":
      return payload.outcome === "pass" ? undefined : "bad";
    case "policy.decided":
      return payload.allowed ? undefined : "bad";
    case "tool.finished":
      return payload.isError ? "bad" : undefined;
    case "run.finished":
      return payload.status === "error" ? "bad" : undefined;
    default:
      return undefined;
  }
}
