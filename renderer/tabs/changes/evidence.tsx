import "./evidence.css";
import type { ReactElement } from "react";
import { plural } from "../../../engine/contract/format.ts";
import type { RequirementEvidence, ResultCheck, ReviewResult } from "../../../engine/contract/review.ts";
import type { Milestone } from "../../../engine/contract/state.ts";
import { give } from "../../state/actions.ts";
import { Button } from "../../ui/button.tsx";
import { Badge, type Tone } from "../../ui/marks.tsx";
import { useIsReverting, whileReverting } from "./view-state.ts";

const STANDINGS: Record<RequirementEvidence["standing"], { label: string; tone: Tone }> = {
  proven: { label: "Proven", tone: "good" },
  checked: { label: "Checked", tone: "quiet" },
  unverified: { label: "Unverified", tone: "attention" },
  unmet: { label: "Not met", tone: "bad" },
  failing: { label: "Check fails", tone: "bad" },
  open: { label: "Not built", tone: "quiet" },
};
const OUTCOMES = { passed: "passes", failed: "fails", "timed-out": "timed out" } as const;

interface Props {
  root: string;
  milestone: Milestone;
  review: ReviewResult;
  onChooseTask(unitId: string): void;
}

export function Evidence({ root, milestone, review, onChooseTask }: Props): ReactElement {
  const { requirements, checks, assumptions, lastRevert } = review;
  if (requirements.length === 0) return <p className="dim">Requirements and checks appear once there is a plan.</p>;
  return (
    <>
      {lastRevert && <LastRevert root={root} milestoneId={milestone.id} what={lastRevert} />}
      <section aria-label="Requirements">
        <h2 className="caption">Requirements</h2>
        {requirements.map((requirement) => (
          <Requirement key={requirement.id} requirement={requirement} onChooseTask={onChooseTask} />
        ))}
        {!milestone.validation && <p className="dim">The work as it stands has not been validated.</p>}
      </section>
      {checks.length > 0 && (
        <Checks title={`Checks on the ${milestone.status === "complete" ? "merged " : ""}result`} checks={checks} />
      )}
      {assumptions.length > 0 && (
        <section aria-label="Assumed">
          <h2 className="caption">Assumed</h2>
          {assumptions.map((text) => (
            <p key={text} className="prose">
              {text}
            </p>
          ))}
        </section>
      )}
    </>
  );
}

function Requirement({
  requirement,
  onChooseTask,
}: { requirement: RequirementEvidence } & Pick<Props, "onChooseTask">): ReactElement {
  const { text, standing, evidence, tasks } = requirement;
  return (
    <details open={standing === "unmet"}>
      <summary>
        <span className="prose">{text}</span>
        <Badge tone={STANDINGS[standing].tone}>{STANDINGS[standing].label}</Badge>
      </summary>
      <div className="evidence-detail">
        {evidence && <p className="prose">{evidence}</p>}
        {tasks.map(({ unitId, title, status, proofReason }) => (
          <p key={unitId} className="prose dim">
            <button type="button" className="evidence-link" onClick={() => onChooseTask(unitId)}>
              {title}
            </button>{" "}
            {proofReason ?? status}
          </p>
        ))}
      </div>
    </details>
  );
}

function Checks({ title, checks }: { title: string; checks: ResultCheck[] }): ReactElement {
  const red = checks.filter(({ outcome }) => outcome && outcome !== "passed");
  const green = checks.filter(({ outcome }) => outcome === "passed");
  const waiting = checks.filter(({ outcome }) => !outcome);
  const row = ({ command, outcome }: ResultCheck): ReactElement => (
    <>
      <code>{command}</code>
      {outcome && (
        <span className="check-outcome" data-tone={outcome === "passed" ? "good" : "bad"}>
          {OUTCOMES[outcome]}
        </span>
      )}
    </>
  );
  const rows = (listed: ResultCheck[]): ReactElement[] =>
    listed.map((check) => (
      <p key={check.command} className="check-row">
        {row(check)}
      </p>
    ));
  return (
    <section aria-label={title}>
      <h2 className="caption">{title}</h2>
      {red.map((check) => (
        <details key={check.command}>
          <summary>{row(check)}</summary>
          <pre className="evidence-detail prose">{check.output || "It printed nothing."}</pre>
        </details>
      ))}
      {rows(green)}
      {waiting.length > 0 && (
        <details>
          <summary className="dim">
            <span>{plural(waiting.length, "check")} to run before the merge</span>
          </summary>
          <div className="evidence-detail">{rows(waiting)}</div>
        </details>
      )}
    </section>
  );
}

function LastRevert({ root, milestoneId, what }: Record<"root" | "milestoneId" | "what", string>): ReactElement {
  const isReverting = useIsReverting(root);
  const undo = (): Promise<void> => whileReverting(root, give(root, "undo-revert", { milestone: milestoneId }));
  return (
    <div className="last-revert" role="status">
      <span className="prose">Reverted {what}.</span>
      <Button disabled={isReverting} onClick={undo}>
        Undo revert
      </Button>
    </div>
  );
}
