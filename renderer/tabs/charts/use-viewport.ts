import { type RefObject, useEffect, useLayoutEffect, useRef, useState } from "react";

const ZOOM_PER_WHEEL_PIXEL = 1.004;

export function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = (): void => setSize({ width: target.clientWidth, height: target.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Ctrl or Cmd with the wheel, which is also how a pinch arrives. `x` and `y` are within the element. */
export function useWheelZoom(
  element: RefObject<HTMLElement | null>,
  zoom: (factor: number, x: number, y: number) => void,
): void {
  const latest = useRef(zoom);
  useEffect(() => {
    latest.current = zoom;
  });
  useEffect(() => {
    const target = element.current;
    if (!target) return;
    const onWheel = (event: WheelEvent): void => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const { left, top } = target.getBoundingClientRect();
      latest.current(ZOOM_PER_WHEEL_PIXEL ** -event.deltaY, event.clientX - left, event.clientY - top);
    };
    // React's own wheel listeners are passive, and could not stop the page itself from zooming.
    target.addEventListener("wheel", onWheel, { passive: false });
    return () => target.removeEventListener("wheel", onWheel);
  }, [element]);
}
