import type { ReactElement } from "react";
import type { MilestoneView } from "../../../engine/contract/results.ts";
import { Facts } from "./facts.tsx";

/** What the milestone is for, with what a reviewer should read first at the top. */
export function Brief({ milestone }: { milestone: MilestoneView }): ReactElement {
  const { intent, charter, notes, validation } = milestone;
  const requirements = charter?.requirements.map(({ id, text }) => {
    const verdict = validation?.requirements.find((judged) => judged.id === id);
    return verdict ? `${text} (${verdict.met ? "met" : "not met"})` : text;
  });
  return (
    <aside className="progress-brief" aria-label="About this milestone">
      <Facts title="Look closely" items={notes.map(({ subject, text }) => `${subject}: ${text}`)} />
      <Facts title="Purpose" items={[charter?.purpose]} />
      <Facts title="Assumed" items={charter?.assumptions} />
      <Facts title="Requirements" items={requirements} />
      <Facts title="Must pass before the merge" items={charter?.evidence} isCode />
      <Facts title="Not included" items={charter?.nonGoals} />
      <Facts title="You asked" items={[intent]} />
    </aside>
  );
}
