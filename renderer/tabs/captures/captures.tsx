import "./captures.css";
import { type ReactElement, useState } from "react";
import type { AuditEvent } from "../../../engine/contract/events.ts";
import { type CaptureView, captureStatus, MAX_CAPTURE_CHARACTERS } from "../../../engine/contract/groups/upkeep.ts";
import { isOpen } from "../../../engine/contract/state.ts";
import { give } from "../../state/actions.ts";
import { useLive } from "../../state/use-live.ts";
import { Button } from "../../ui/button.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Placeholder } from "../../ui/placeholder.tsx";
import { TextBox } from "../../ui/text-box.tsx";
import type { ProjectTabProps } from "../tab.ts";
import { CaptureRow } from "./capture-row.tsx";

const PAGE = 30;
const GROUPS = { pending: "Waiting for a decision", deferred: "Deferred", resolved: "Resolved" };

function changesCaptures({ type }: AuditEvent): boolean {
  return /^(capture|steer|milestone|unit)\./.test(type);
}

export function Captures({ project: { root }, status }: ProjectTabProps): ReactElement {
  const live = useLive(root, "captures", {}, changesCaptures);
  const canSteer = status.milestones.some(isOpen);
  return (
    <div className="captures">
      <TextBox
        id={`${root} capture`}
        label="Capture a thought"
        placeholder="Jot a thought down. It does not disturb the run."
        action="Capture"
        limit={MAX_CAPTURE_CHARACTERS}
        onSend={(text) => give(root, "capture", { text })}
      />
      <Loaded live={live}>
        {({ captures }) =>
          captures.length === 0 ? (
            <Placeholder title="Nothing is captured yet">
              <p>
                Keep an idea here, or with <code>sf capture</code>, and decide later: make it a milestone, steer the
                model with it, or keep it as a rule or a note.
              </p>
            </Placeholder>
          ) : (
            Object.entries(GROUPS).map(([group, title]) => (
              <Group
                key={group}
                root={root}
                title={title}
                canSteer={canSteer}
                captures={captures.filter((capture) => captureStatus(capture) === group)}
              />
            ))
          )
        }
      </Loaded>
    </div>
  );
}

interface GroupProps {
  root: string;
  title: string;
  canSteer: boolean;
  captures: CaptureView[];
}

function Group({ root, title, canSteer, captures }: GroupProps): ReactElement | null {
  const [limit, setLimit] = useState(PAGE);
  if (captures.length === 0) return null;
  return (
    <section aria-label={title}>
      <h2 className="caption">
        {title} · {captures.length}
      </h2>
      <ul>
        {captures.slice(0, limit).map((capture) => (
          <CaptureRow key={capture.id} root={root} capture={capture} canSteer={canSteer} />
        ))}
      </ul>
      {captures.length > limit && <Button onClick={() => setLimit(limit + PAGE)}>Show more</Button>}
    </section>
  );
}
