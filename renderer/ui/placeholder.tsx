import "./placeholder.css";
import type { ReactElement, ReactNode } from "react";

/** Fills a view that is empty, loading or could not be read. */
export function Placeholder({ title, children }: { title: string; children?: ReactNode }): ReactElement {
  return (
    <div className="placeholder" role="status">
      <h2 className="prose">{title}</h2>
      {children}
    </div>
  );
}
