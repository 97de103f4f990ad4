import type { ReactElement } from "react";

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const DAY = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });

/** The time of day if it is today's, otherwise the day. Its tooltip has both. */
export function Moment({ at }: { at: number | string }): ReactElement {
  const date = new Date(at);
  const isToday = date.toDateString() === new Date().toDateString();
  return (
    <time className="dim figures" dateTime={date.toISOString()} title={`${date.toDateString()} ${CLOCK.format(date)}`}>
      {(isToday ? CLOCK : DAY).format(date)}
    </time>
  );
}
