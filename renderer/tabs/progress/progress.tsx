import "./progress.css";
import type { ReactElement } from "react";
import { describeEvent } from "../../../engine/contract/event-text.ts";
import type { AuditEvent } from "../../../engine/contract/events.ts";
import { plural } from "../../../engine/contract/format.ts";
import { type Turn, tasksOf, type UnitType } from "../../../engine/contract/state.ts";
import { Elapsed } from "../../ui/elapsed.tsx";
import { Dot } from "../../ui/marks.tsx";
import { Placeholder } from "../../ui/placeholder.tsx";
import type { TabProps } from "../tab.ts";
import { Brief } from "./brief.tsx";
import { SliceSection } from "./tree.tsx";

const DOING: Record<UnitType, string> = {
  "plan-milestone": "Planning",
  "plan-slice": "Planning",
  "execute-task": "Building",
  "complete-slice": "Checking",
  "replan-slice": "Replanning",
  "reassess-roadmap": "Reassessing",
  "validate-milestone": "Validating",
  "complete-milestone": "Merging",
};

export function Progress({ project, status, milestone }: TabProps): ReactElement {
  const turn = status.running?.turn?.milestoneId === milestone.id ? status.running.turn : null;
  const tasks = tasksOf(milestone);
  const done = tasks.filter((task) => task.status === "done").length;
  const proven = tasks.filter((task) => task.proof === "proven").length;
  return (
    <div className="progress">
      <div className="progress-tree">
        {tasks.length > 0 && (
          <div className="progress-total">
            <span className="figures">
              {done} of {plural(tasks.length, "task")} done
              {proven > 0 && <span className="dim"> · {proven} proven</span>}
            </span>
            <progress value={done} max={tasks.length} aria-label="Tasks done" />
          </div>
        )}
        {turn && <Now turn={turn} events={project.events} />}
        {milestone.slices.map((slice) => (
          <SliceSection key={slice.id} slice={slice} isLive={turn !== null} />
        ))}
        {milestone.slices.length === 0 && (
          <Placeholder title="No plan yet">
            <p>{turn ? "SF is reading the code. Slices and tasks will appear here." : "Nothing has been planned."}</p>
          </Placeholder>
        )}
      </div>
      <Brief milestone={milestone} />
    </div>
  );
}

function Now({ turn, events }: { turn: Turn; events: AuditEvent[] }): ReactElement {
  const latest = events.findLast(({ turnId }) => turnId === turn.id);
  const startedAt = events.findLast(({ turnId, type }) => turnId === turn.id && type === "unit.started")?.ts;
  return (
    <section className="progress-now" aria-label="Running now">
      <Dot tone="working" />
      <strong>
        {DOING[turn.unitType]} {turn.unitId}
      </strong>
      <span className="dim clipped">{latest && describeEvent(latest)}</span>
      {/* A resumed turn began long before this run took it up. */}
      <Elapsed since={startedAt ? Date.parse(startedAt) : turn.startedAt} />
    </section>
  );
}
