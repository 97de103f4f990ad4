import { type RefObject, useLayoutEffect, useRef, useState } from "react";
import type { Zoom } from "../charts/toolbar.tsx";
import { useSize, useWheelZoom } from "../charts/use-viewport.ts";

/** Unasked, the graph shrinks to fit only if it can then still be read. */
const SCALE = { least: 0.1, readable: 0.75, most: 2 };

export function useGraphZoom(
  scroller: RefObject<HTMLElement | null>,
  graph: { width: number; height: number },
): Zoom & { scale: number } {
  const { width, height } = useSize(scroller);
  const [chosen, setChosen] = useState<number | "fit" | null>(null);
  const wantedScroll = useRef<ScrollToOptions | null>(null);
  const fitting = Math.max(SCALE.least, Math.min(1, (width - 1) / graph.width, (height - 1) / graph.height));
  const scale = chosen === "fit" ? fitting : (chosen ?? (fitting >= SCALE.readable ? fitting : 1));

  const zoomAt = (factor: number, x: number, y: number): void => {
    const next = Math.min(SCALE.most, Math.max(SCALE.least, scale * factor));
    if (next === scale) return;
    const { scrollLeft = 0, scrollTop = 0 } = scroller.current ?? {};
    wantedScroll.current = { left: ((scrollLeft + x) * next) / scale - x, top: ((scrollTop + y) * next) / scale - y };
    setChosen(next);
  };
  useWheelZoom(scroller, zoomAt);
  useLayoutEffect(() => {
    if (wantedScroll.current) scroller.current?.scrollTo(wantedScroll.current);
    wantedScroll.current = null;
  });

  return {
    scale,
    canZoomIn: scale < SCALE.most,
    canZoomOut: scale > SCALE.least,
    by: (factor) => zoomAt(factor, width / 2, height / 2),
    fit: () => setChosen("fit"),
  };
}
