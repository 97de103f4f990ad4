import type { ReactElement, ReactNode } from "react";
import type { Live } from "../state/use-live.ts";
import { Button } from "./button.tsx";
import { Placeholder } from "./placeholder.tsx";

/** The loading and error states that every view shares. */
export function Loaded<Value>({
  live,
  children,
}: {
  live: Live<Value>;
  children(value: Value): ReactNode;
}): ReactElement {
  if (live.value !== null) return <>{children(live.value)}</>;
  if (!live.problem) return <Placeholder title="Loading…" />;
  return (
    <Placeholder title={live.problem.message}>
      <p className="prose">{live.problem.remedy}</p>
      <Button onClick={live.reload}>Try again</Button>
    </Placeholder>
  );
}
