import { type ReactElement, type RefObject, useEffect, useState } from "react";
import { oneLine } from "../../../engine/contract/format.ts";

const WIDEST_PX = 300;
const NOTE_CHARACTERS = 200;

/** Says what the bar under the pointer is. The side panel says the same to a keyboard. */
export function BarTip({ within }: { within: RefObject<HTMLElement | null> }): ReactElement | null {
  const [tip, setTip] = useState<{ text: string; x: number; y: number } | null>(null);
  useEffect(() => {
    const chart = within.current;
    const show = ({ target, clientX }: PointerEvent): void => {
      const bar = target as HTMLElement;
      const text = bar.dataset.tip;
      setTip(text ? { text, x: clientX, y: bar.getBoundingClientRect().top } : null);
    };
    const listening = new AbortController();
    const { signal } = listening;
    chart?.addEventListener("pointermove", show, { signal });
    for (const type of ["pointerleave", "scroll"]) chart?.addEventListener(type, () => setTip(null), { signal });
    return () => listening.abort();
  }, [within]);
  if (!tip) return null;

  const [name, when, ...note] = tip.text.split("\n");
  const left = Math.min(tip.x - 16, window.innerWidth - WIDEST_PX - 8);
  return (
    <div
      className="gantt-tip"
      role="tooltip"
      style={{ left, bottom: window.innerHeight - tip.y + 8, maxWidth: WIDEST_PX }}
    >
      <strong>{name}</strong>
      <p className="dim figures">{when}</p>
      {note.length > 0 && <p className="prose">{oneLine(note.join(" "), NOTE_CHARACTERS)}</p>}
    </div>
  );
}
