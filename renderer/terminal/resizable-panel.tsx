import { type KeyboardEvent, type PointerEvent, type ReactElement, type ReactNode, useRef, useState } from "react";

const HEIGHT_KEY = "sf.terminal.height";
/** In percent of the window's height, so that the panel still fits when the window shrinks. */
const [LEAST, USUAL, MOST, STEP] = [15, 30, 70, 5];

const bounded = (percent: number): number => Math.min(Math.max(percent, LEAST), MOST);

export function ResizablePanel({ children }: { children: ReactNode }): ReactElement {
  const panel = useRef<HTMLElement>(null);
  const [height, setHeight] = useState(() => bounded(Number(localStorage.getItem(HEIGHT_KEY)) || USUAL));
  const resize = (percent: number): void => {
    setHeight(bounded(percent));
    localStorage.setItem(HEIGHT_KEY, String(bounded(percent)));
  };
  const drag = ({ currentTarget, pointerId, clientY }: PointerEvent): void => {
    if (!panel.current || !currentTarget.hasPointerCapture(pointerId)) return;
    resize((100 * (panel.current.getBoundingClientRect().bottom - clientY)) / window.innerHeight);
  };
  const step = ({ key }: KeyboardEvent): void => {
    const target = { ArrowUp: height + STEP, ArrowDown: height - STEP, Home: LEAST, End: MOST }[key];
    if (target !== undefined) resize(target);
  };
  return (
    <section ref={panel} className="terminal-panel" aria-label="Terminal" style={{ flexBasis: `${height}vh` }}>
      <hr
        className="terminal-handle"
        aria-label="Terminal height"
        aria-valuemin={LEAST}
        aria-valuemax={MOST}
        aria-valuenow={Math.round(height)}
        tabIndex={0}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={drag}
        onDoubleClick={() => resize(USUAL)}
        onKeyDown={step}
      />
      {children}
    </section>
  );
}
