import type { editor } from "monaco-editor/editor";
import { type ReactElement, type ReactNode, useLayoutEffect, useRef } from "react";

export interface Note {
  key: string;
  /** The line of the new side that it stands under. Null for the file as a whole. */
  line: number | null;
  card: ReactNode;
}

interface Props {
  code: editor.ICodeEditor;
  /** Monaco drops its zones with each model, so the room is made again for the next. */
  modelId: string;
  line: number;
  children: ReactNode;
}

/**
 * A card between two lines. Monaco only makes the room: what lies inside its zones is hidden from screen readers
 * and from the pointer, so the card is drawn over that room.
 */
export function Zone({ code, modelId, line, children }: Props): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const card = holder.current;
    if (!card || code.getModel()?.id !== modelId) return;
    const zone: editor.IViewZone = {
      afterLineNumber: line,
      heightInPx: card.offsetHeight,
      showInHiddenAreas: true,
      domNode: document.createElement("div"),
      onDomNodeTop: (top) => card.style.setProperty("top", `${top}px`),
    };
    let id = "";
    code.changeViewZones((zones) => {
      id = zones.addZone(zone);
    });
    const sizes = new ResizeObserver(() => {
      zone.heightInPx = card.offsetHeight;
      code.changeViewZones((zones) => zones.layoutZone(id));
    });
    sizes.observe(card);
    const reveal = (): void => {
      const top = code.getBottomForLineNumber(line);
      const lowest = top + card.offsetHeight - code.getLayoutInfo().height;
      code.setScrollTop(Math.min(top, Math.max(lowest, code.getScrollTop())));
    };
    card.addEventListener("focusin", reveal);
    return () => {
      card.removeEventListener("focusin", reveal);
      sizes.disconnect();
      code.changeViewZones((zones) => zones.removeZone(id));
    };
  }, [code, modelId, line]);
  return (
    <div ref={holder} className="diff-zone" onWheel={({ deltaY }) => code.setScrollTop(code.getScrollTop() + deltaY)}>
      {children}
    </div>
  );
}
