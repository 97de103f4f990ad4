import { type Interval, joinIntervals } from "./timeline.ts";

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const TICK_STEPS = [
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12, 24].map((count) => count * HOUR),
];
const TICK_ROOM_PX = 84;
const DATED_TICK_ROOM_PX = 124;
/** A gap is folded once it is longer than this share of all the work, within these bounds. */
const FOLD_AFTER = { share: 0.2, atLeast: 10 * SECOND, atMost: 30 * MINUTE };
/** The room that a fold gets, and that all folds together may take, as shares of the work. */
const FOLD_ROOM = { each: 0.06, all: 0.35 };

/** A stretch of time, and its place on the axis from 0 to 1. */
export interface Stretch extends Interval {
  from: number;
  to: number;
  isFolded: boolean;
}

export interface Tick {
  time: number;
  at: number;
  label: string;
}

/** Time from left to right, with long idle gaps folded so that a night's pause does not flatten the work. */
export class TimeAxis {
  readonly #stretches: Stretch[] = [];

  /** The axis takes in all of `work`, and also `moments`, such as the ends of waits. */
  constructor(work: readonly Interval[], moments: readonly number[]) {
    const busyMs = Math.max(SECOND, total(joinIntervals(work, 0)));
    const longGap = Math.min(FOLD_AFTER.atMost, Math.max(FOLD_AFTER.atLeast, busyMs * FOLD_AFTER.share));
    const kept = joinIntervals([...work, ...moments.map((time) => ({ start: time, end: time }))], longGap);
    const keptMs = Math.max(SECOND, total(kept));
    const foldMs = keptMs * Math.min(FOLD_ROOM.each, FOLD_ROOM.all / kept.length);
    const length = keptMs + foldMs * (kept.length - 1);

    let from = 0;
    const add = (interval: Interval, ms: number, isFolded: boolean): void => {
      this.#stretches.push({ ...interval, from, to: from + ms / length, isFolded });
      from += ms / length;
    };
    kept.forEach((interval, at) => {
      const before = kept[at - 1];
      if (before) add({ start: before.end, end: interval.start }, foldMs, true);
      add(interval, interval.end - interval.start, false);
    });
  }

  get folds(): Stretch[] {
    return this.#stretches.filter(({ isFolded }) => isFolded);
  }

  place(time: number): number {
    const stretch = this.#stretches.find(({ end }) => time <= end);
    if (!stretch) return this.#stretches.at(-1)?.to ?? 0;
    const { start, end, from, to } = stretch;
    return time <= start ? from : from + ((time - start) / (end - start)) * (to - from);
  }

  /** Round local times that have room for their labels on an axis of `widthPx`, within the part that is in sight. */
  ticks(widthPx: number, sight = { from: 0, to: 1 }): Tick[] {
    const kept = this.#stretches.filter(({ isFolded, start, end }) => !isFolded && end > start);
    const [first, last] = [kept[0], kept.at(-1)];
    if (!first || !last) return [];
    const isDated = new Date(first.start).toDateString() !== new Date(last.end).toDateString();
    const roomPx = isDated ? DATED_TICK_ROOM_PX : TICK_ROOM_PX;
    const msPerAxis = (first.end - first.start) / (first.to - first.from);
    const step = TICK_STEPS.find((ms) => (ms / msPerAxis) * widthPx >= roomPx) ?? 24 * HOUR;

    const ticks: Tick[] = [];
    for (const { start, end, from } of kept) {
      const timeAt = (at: number): number => start + (at - from) * msPerAxis;
      const zone = new Date(start).getTimezoneOffset() * MINUTE;
      const roundUp = (time: number): number => Math.ceil((time - zone) / step) * step + zone;
      // A stretch too short to hold a round time is labelled with its start.
      const earliest = roundUp(start) > end ? start : roundUp(Math.max(start, timeAt(sight.from)));
      for (let time = earliest; time <= Math.min(end, timeAt(sight.to)); time += step) {
        const at = from + (time - start) / msPerAxis;
        if ((at - (ticks.at(-1)?.at ?? -1)) * widthPx < roomPx - 1) continue;
        ticks.push({ time, at, label: clockTime(time, { isDated, hasSeconds: step < MINUTE }) });
      }
    }
    return ticks;
  }
}

export function clockTime(time: number, { isDated = false, hasSeconds = false } = {}): string {
  const date = new Date(time);
  const clock = date.toTimeString().slice(0, hasSeconds ? 8 : 5);
  return isDated ? `${date.toDateString().slice(4, 10).replace(" 0", " ")}, ${clock}` : clock;
}

function total(intervals: readonly Interval[]): number {
  return intervals.reduce((sum, { start, end }) => sum + end - start, 0);
}
