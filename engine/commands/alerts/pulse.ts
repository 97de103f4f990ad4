import type { Pulse } from "../../contract/groups/alerts.ts";
import { isInsideUnit, isOpen, type Wait } from "../../contract/state.ts";
import { liveRun } from "../../kernel/project.ts";
import type { Store } from "../../store/store.ts";
import type { Handler } from "../handler.ts";

export const pulse: Handler<"pulse"> = (_input, { open }) => {
  const project = open();
  const run = liveRun(project);
  const waits = project.store.waits.all({ resolvedAt: null });
  return {
    running: run && { isHalting: run.haltRequest !== null },
    waitingIn: (waits.find(isInsideUnit) ?? waits[0])?.milestoneId ?? null,
    resumable: run ? null : resumable(project.store, waits),
  };
};

/** Starting a run accepts a plan, which a click in a tray must not do for someone who has not seen it. */
function resumable(store: Store, waits: Wait[]): Pulse["resumable"] {
  const control = store.runs.last()?.control;
  const id = store.turns.last()?.milestoneId;
  const milestone = id && store.milestones.last({ id });
  if (!control || !milestone || !isOpen(milestone)) return null;
  const needsDecision = waits.some(
    ({ milestoneId, kind }) => milestoneId === id && (kind === "plan" || kind === "merge" || kind === "block"),
  );
  return needsDecision ? null : { milestone: milestone.id, control };
}
