import type { Rectangle } from "electron";
import { z } from "zod";

export const MIN_SIZE = { width: 900, height: 600 };
const FIRST_SIZE = { width: 1280, height: 820 };

export const windowStateSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }),
  isMaximized: z.boolean(),
});
export type WindowState = z.infer<typeof windowStateSchema>;

/** Keeps the window whole on the screen that holds most of it, or centres it on the first if that one is gone. */
export function placeWindow(saved: Rectangle | undefined, screens: [Rectangle, ...Rectangle[]]): Rectangle {
  const [home] = saved
    ? screens.filter((area) => overlap(area, saved) > 0).sort((a, b) => overlap(b, saved) - overlap(a, saved))
    : [];
  const area = home ?? screens[0];
  const width = clamp((saved ?? FIRST_SIZE).width, MIN_SIZE.width, area.width);
  const height = clamp((saved ?? FIRST_SIZE).height, MIN_SIZE.height, area.height);
  const centred = { x: area.x + (area.width - width) / 2, y: area.y + (area.height - height) / 2 };
  const { x, y } = home && saved ? saved : centred;
  return {
    x: clamp(Math.round(x), area.x, area.x + area.width - width),
    y: clamp(Math.round(y), area.y, area.y + area.height - height),
    width,
    height,
  };
}

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
