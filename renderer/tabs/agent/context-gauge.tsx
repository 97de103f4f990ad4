import type { ReactElement } from "react";
import { compactCount } from "../../../engine/contract/charts/words.ts";

/** How much of the model's context its last request took. */
export function ContextGauge({ tokens, window }: { tokens: number; window: number }): ReactElement {
  const share = tokens / window;
  const tone = share >= 0.9 ? "bad" : share >= 0.7 ? "attention" : "working";
  const exact = `${tokens.toLocaleString("en-US")} of ${window.toLocaleString("en-US")} tokens`;
  return (
    <div className="agent-gauge dim figures" data-tone={tone} title={`The last request: ${exact}`}>
      Context
      <meter value={tokens} max={window} aria-label="Context used" aria-valuetext={exact} />
      {compactCount(tokens)} of {compactCount(window)}
    </div>
  );
}
