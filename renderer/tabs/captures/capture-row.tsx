import { type ReactElement, useState } from "react";
import {
  CAPTURE_CLASSES,
  type CaptureClass,
  type CaptureView,
  captureStatus,
} from "../../../engine/contract/groups/upkeep.ts";
import { give } from "../../state/actions.ts";
import { navigate } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Dot } from "../../ui/marks.tsx";
import { Moment } from "../../ui/moment.tsx";

const ACTIONS: Record<CaptureClass, string> = {
  milestone: "Make it a milestone",
  steer: "Steer with it",
  rule: "Keep as a rule",
  note: "Keep as a note",
  defer: "Defer",
  dismiss: "Dismiss",
};

interface Props {
  root: string;
  capture: CaptureView;
  canSteer: boolean;
}

export function CaptureRow({ root, capture, canSteer }: Props): ReactElement {
  const { id, text, capturedAt, classification } = capture;
  const [isBusy, setBusy] = useState(false);
  const resolve = async (as: CaptureClass): Promise<void> => {
    setBusy(true);
    // Once resolved, the capture moves to another group, and this row goes.
    setBusy(await give(root, "resolve-capture", { id, as }));
  };
  const offered = CAPTURE_CLASSES.filter((name) => name !== classification && (name !== "steer" || canSteer));
  return (
    <li className="capture">
      <p className="prose">{text}</p>
      <small className="dim">
        {id} · <Moment at={capturedAt} />
      </small>
      {captureStatus(capture) === "resolved" ? (
        <Outcome root={root} capture={capture} />
      ) : (
        <div className="capture-actions">
          {offered.map((name) => (
            <Button
              key={name}
              look={name === "defer" || name === "dismiss" ? "quiet" : "plain"}
              disabled={isBusy}
              onClick={() => resolve(name)}
            >
              {ACTIONS[name]}
            </Button>
          ))}
        </div>
      )}
    </li>
  );
}

function Outcome({ root, capture }: Omit<Props, "canSteer">): ReactElement {
  const { classification, resolution, rationale, since } = capture;
  const unitId = since?.unitId;
  return (
    <div className="capture-outcome dim">
      <Dot tone={classification === "dismiss" ? "quiet" : "good"} />
      <span className="prose">{[resolution, since?.text, rationale].filter(Boolean).join(" · ")}</span>
      {unitId && (
        <button
          type="button"
          onClick={() =>
            navigate(
              root,
              classification === "steer" ? { tabId: "agent", unitId } : { tabId: "progress", milestoneId: unitId },
            )
          }
        >
          Open
        </button>
      )}
    </div>
  );
}
