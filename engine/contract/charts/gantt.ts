import { formatDuration } from "../format.ts";
import { clockTime, TimeAxis } from "./time-axis.ts";
import { type Interval, isWork, type SpanKind, type Timeline, type TimelineRow } from "./timeline.ts";

/** `extent` reaches from the first to the last work on a slice or a milestone. */
export type BarKind = SpanKind | "estimate" | "extent";

export const BAR_NAMES: Record<BarKind, string> = {
  model: "Model working",
  checking: "Checking",
  passed: "Checks passed",
  failed: "Checks failed",
  waiting: "Waiting for you",
  estimate: "Estimate",
  activity: "Any work",
  extent: "First to last work",
};

export interface Bar {
  kind: BarKind;
  from: number;
  to: number;
  isLive: boolean;
  label: string;
}

/** A timeline laid out at one moment, for the window and the report to draw. Places run from 0 to 1. */
export class Gantt {
  readonly axis: TimeAxis;
  /** Null when all the work is over. */
  readonly nowAt: number | null;
  readonly leftMs: number | null;
  readonly #rows: readonly TimelineRow[];
  readonly #now: number;
  /** How much of the running unit's estimate has been used up since the timeline was read. */
  readonly #usedMs: number;

  constructor({ rows, asOf, isOpen, estimate }: Timeline, now: number) {
    this.#rows = rows;
    this.#now = Math.max(now, asOf);
    // The last, since a milestone's own row comes before the unit that runs in it.
    const running = rows.findLast(({ spans }) => spans.some((span) => isWork(span) && span.end === null));
    this.#usedMs = Math.min(this.#now - asOf, running?.estimate?.end ?? 0);
    this.leftMs = estimate && estimate.ms - this.#usedMs;

    const spans = rows.flatMap((row) => row.spans);
    const ahead = isOpen ? [{ start: this.#now, end: this.#now + (this.leftMs ?? 0) }] : [];
    const work = spans.filter(isWork).map(({ start, end }) => ({ start, end: end ?? this.#now }));
    const waits = spans.filter((span) => !isWork(span)).flatMap(({ start, end }) => [start, end ?? this.#now]);
    this.axis = new TimeAxis([...work, ...ahead], waits);
    this.nowAt = isOpen ? this.axis.place(this.#now) : null;
  }

  get legend(): BarKind[] {
    const has = (level: TimelineRow["level"]): boolean => this.#rows.some((row) => row.level === level);
    const summed: BarKind[] = has("milestone") ? ["activity"] : [];
    const detailed: BarKind[] = has("step") ? ["model", "passed", "failed"] : [];
    return [...summed, ...detailed, "waiting", "estimate"];
  }

  barsOf(row: TimelineRow): Bar[] {
    const bars = row.spans.map(({ kind, start, end, attempt, note }) => {
      const name = attempt ? `${BAR_NAMES[kind]}, attempt ${attempt}` : BAR_NAMES[kind];
      const when = `${clockTime(start, { hasSeconds: true })} · ${formatDuration((end ?? this.#now) - start)}`;
      const label = [name, when, note].filter(Boolean).join("\n");
      return { ...this.#bar(kind, { start, end: end ?? this.#now }, label), isLive: end === null };
    });
    return [...this.#extentOf(row), ...this.#estimateOf(row), ...bars];
  }

  #estimateOf({ estimate }: TimelineRow): Bar[] {
    if (!estimate || estimate.end <= this.#usedMs) return [];
    const start = this.#now + Math.max(0, estimate.start - this.#usedMs);
    const end = this.#now + estimate.end - this.#usedMs;
    return [this.#bar("estimate", { start, end }, `Estimate\nabout ${formatDuration(end - start)}`)];
  }

  #extentOf({ level, unitId }: TimelineRow): Bar[] {
    if (level !== "slice") return [];
    const spans = this.#rows
      .filter((row) => row.unitId === unitId || row.unitId.startsWith(`${unitId}/`))
      .flatMap((row) => row.spans.filter(isWork));
    if (spans.length === 0) return [];
    const start = Math.min(...spans.map((span) => span.start));
    const end = Math.max(...spans.map((span) => span.end ?? this.#now));
    return [this.#bar("extent", { start, end }, `${BAR_NAMES.extent}\n${formatDuration(end - start)}`)];
  }

  #bar(kind: BarKind, { start, end }: Interval, label: string): Bar {
    return { kind, from: this.axis.place(start), to: this.axis.place(end), isLive: false, label };
  }
}
