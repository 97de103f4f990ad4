import fc from "fast-check";
import { expect, test } from "vitest";
import { TimeAxis } from "../../engine/contract/charts/time-axis.ts";

const MINUTE = 60_000;
const at = (hour: number, minute = 0) => new Date(2026, 2, 2, hour, minute).getTime();

test("a night's pause is folded, and the work on both sides keeps one scale", () => {
  const axis = new TimeAxis(
    [
      { start: at(17), end: at(17, 10) },
      { start: at(33), end: at(33, 20) },
    ],
    [],
  );
  expect(axis.folds).toMatchObject([{ start: at(17, 10), end: at(33) }]);
  const [evening, morning] = [axis.place(at(17, 10)), 1 - axis.place(at(33))];
  expect(evening + morning).toBeGreaterThan(0.9);
  expect(morning).toBeCloseTo(2 * evening);
  expect(axis.ticks(1000).map(({ label }) => label)).toEqual(expect.arrayContaining(["Mar 2, 17:05", "Mar 3, 09:10"]));
});

test("a short pause stays to scale", () => {
  const work = [0, 11].map((minute) => ({ start: at(9, minute), end: at(9, minute + 9) }));
  const axis = new TimeAxis(work, []);
  expect(axis.folds).toEqual([]);
  expect(axis.place(at(9, 10))).toBeCloseTo(0.5);
});

test("whatever the work, time runs from left to right within the axis, and labels keep apart", () => {
  const interval = fc
    .tuple(fc.nat(10_000 * MINUTE), fc.nat(90 * MINUTE))
    .map(([offset, length]) => ({ start: at(0) + offset, end: at(0) + offset + length }));
  fc.assert(
    fc.property(fc.array(interval, { maxLength: 30 }), (work) => {
      const axis = new TimeAxis(work, []);
      const times = work.flatMap(({ start, end }) => [start, end]).sort((a, b) => a - b);
      const places = [0, ...times.map((time) => axis.place(time)), 1];
      for (let n = 1; n < places.length; n++) expect(places[n]).toBeGreaterThanOrEqual(places[n - 1] - 1e-9);
      const ticks = axis.ticks(800);
      for (let n = 1; n < ticks.length; n++) expect((ticks[n].at - ticks[n - 1].at) * 800).toBeGreaterThan(80);
    }),
  );
});
