import "./terminal.css";
import { lazy, type ReactElement, Suspense, useEffect } from "react";
import { type ProjectView, useApp } from "../state/store.ts";
import { ResizablePanel } from "./resizable-panel.tsx";
import { toggleOnShortcut } from "./showing.ts";

const Terminals = lazy(async () => ({ default: (await import("./terminals.tsx")).Terminals }));

export function TerminalPanel({ project }: { project: ProjectView }): ReactElement | null {
  const isOpen = useApp((state) => state.isTerminalOpen);
  useEffect(toggleOnShortcut, []);
  if (!isOpen) return null;
  return (
    <ResizablePanel>
      <Suspense fallback={<p className="terminal-note dim">Starting…</p>}>
        <Terminals project={project} />
      </Suspense>
    </ResizablePanel>
  );
}
