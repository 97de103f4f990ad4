import "./callout.css";
import type { ReactElement, ReactNode } from "react";
import type { Problem } from "../../engine/contract/bridge.ts";
import { Button } from "./button.tsx";
import { Dot, type Tone } from "./marks.tsx";

interface Props {
  tone: Tone;
  title: string;
  role?: "alert" | "note";
  actions?: ReactNode;
  children: ReactNode;
}

export function Callout({ tone, title, role, actions, children }: Props): ReactElement {
  return (
    <div className="callout" data-tone={tone} role={role}>
      <div className="callout-body">
        <Dot tone={tone} />
        <div className="callout-text prose">
          <strong>{title}</strong> {children}
        </div>
      </div>
      {actions && <div className="callout-actions">{actions}</div>}
    </div>
  );
}

export function ProblemCallout({ problem, onDismiss }: { problem: Problem; onDismiss(): void }): ReactElement {
  return (
    <Callout tone="bad" title={problem.message} role="alert" actions={<Button onClick={onDismiss}>Dismiss</Button>}>
      <p className="dim">{problem.remedy}</p>
    </Callout>
  );
}
