import type { ReactElement, ReactNode } from "react";
import type { CheckResult, RowDetail } from "../../../engine/contract/charts/timeline.ts";
import { formatDuration } from "../../../engine/contract/format.ts";
import type { Tone } from "../../ui/marks.tsx";

const VERBS = { passed: "passes", failed: "fails", "timed-out": "times out" };

export function Fact({ name, tone, children }: { name: string; tone?: Tone; children: ReactNode }): ReactElement {
  return (
    <span className="unit-fact figures">
      <span>{name}</span>
      <span data-tone={tone}>{children}</span>
    </span>
  );
}

export function EvidenceList({ detail }: { detail: RowDetail }): ReactElement {
  const { evidence, proofReason, changedExistingTests } = detail;
  return (
    <ul className="unit-evidence" aria-label="Evidence">
      {evidence.map(({ command, withChange, withoutChange }) => (
        <li key={command}>
          <code>{command}</code>
          {withoutChange && <Result name="Without the change" result={withoutChange} />}
          {withChange ? <Result name="With the change" result={withChange} /> : <p className="dim">Not run yet</p>}
        </li>
      ))}
      {changedExistingTests !== null && (
        <li>
          <Fact name="Existing tests" tone={changedExistingTests ? "attention" : undefined}>
            {changedExistingTests ? "changed" : "untouched"}
          </Fact>
          {proofReason && <p className="dim prose unit-proof">{proofReason}.</p>}
        </li>
      )}
    </ul>
  );
}

function Result({
  name,
  result: { outcome, durationMs, output },
}: {
  name: string;
  result: CheckResult;
}): ReactElement {
  const fact = (
    <Fact name={name} tone={outcome === "passed" ? "good" : "bad"}>
      {VERBS[outcome]} · {formatDuration(durationMs)}
    </Fact>
  );
  if (!output) return fact;
  return (
    <details>
      <summary>{fact}</summary>
      <pre>{output}</pre>
    </details>
  );
}
