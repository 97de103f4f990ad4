import "./marks.css";
import type { ReactElement, ReactNode } from "react";

export type Tone = "good" | "bad" | "attention" | "working" | "quiet";

/** Decoration only: the words beside it must say the same. */
export function Dot({ tone }: { tone: Tone }): ReactElement {
  return <span className="dot" data-tone={tone} aria-hidden="true" />;
}

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactElement {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}
