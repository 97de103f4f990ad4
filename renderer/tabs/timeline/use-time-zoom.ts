import { type RefObject, useLayoutEffect, useRef, useState } from "react";
import type { Zoom } from "../charts/toolbar.tsx";
import { useSize, useWheelZoom } from "../charts/use-viewport.ts";

const MOST_ZOOM = 400;
const LABELS = { share: 0.35, least: 170, most: 340 };
/** Room on each side of the track, so that its first and last bar and the now line stand clear. */
const INSET = { left: 12, right: 28 };

export interface TimeZoom extends Zoom {
  labelsPx: number;
  /** Where the track begins, and how long it and the whole chart are. */
  trackLeftPx: number;
  trackPx: number;
  widthPx: number;
  /** The part of the track that is scrolled into view, from 0 to 1. */
  sight: { from: number; to: number };
  onScroll(): void;
  /** Scrolls a place on the track into view. */
  reveal(place: number): void;
}

/** Zooming lengthens the track and the browser scrolls it. At a scale of 1 it fits, also while it grows. */
export function useTimeZoom(scroller: RefObject<HTMLElement | null>, focusAt: number | undefined): TimeZoom {
  const { width } = useSize(scroller);
  const [scale, setScale] = useState(1);
  const [scrollLeft, setScrollLeft] = useState(0);
  const wantedScroll = useRef<number | null>(null);
  const labelsPx = Math.round(Math.min(LABELS.most, Math.max(LABELS.least, width * LABELS.share)));
  const trackLeftPx = labelsPx + INSET.left;
  const fitPx = Math.max(1, width - trackLeftPx - INSET.right);
  const trackPx = fitPx * scale;
  const sight = { from: (scrollLeft - INSET.left) / trackPx, to: (scrollLeft + fitPx + INSET.right) / trackPx };
  const isInSight = (place: number): boolean => place >= sight.from && place <= sight.to;

  /** The moment that is `x` pixels into the visible track stays there. */
  const zoomAt = (factor: number, x: number): void => {
    const next = Math.min(MOST_ZOOM, Math.max(1, scale * factor));
    if (next === scale) return;
    wantedScroll.current = (((scroller.current?.scrollLeft ?? 0) + x) * next) / scale - x;
    setScale(next);
  };
  useWheelZoom(scroller, (factor, x) => zoomAt(factor, Math.max(0, x - trackLeftPx)));
  useLayoutEffect(() => {
    if (wantedScroll.current !== null) scroller.current?.scrollTo({ left: wantedScroll.current });
    wantedScroll.current = null;
  });

  return {
    ...{ labelsPx, trackLeftPx, trackPx, sight },
    widthPx: trackLeftPx + trackPx + INSET.right,
    canZoomIn: scale < MOST_ZOOM,
    canZoomOut: scale > 1,
    by: (factor) =>
      zoomAt(factor, focusAt !== undefined && isInSight(focusAt) ? focusAt * trackPx - scrollLeft : fitPx / 2),
    fit: () => setScale(1),
    onScroll: () => setScrollLeft(scroller.current?.scrollLeft ?? 0),
    reveal(place) {
      if (!isInSight(place)) scroller.current?.scrollTo({ left: place * trackPx - fitPx / 4 });
    },
  };
}
