import { SfError } from "../contract/errors.ts";
import type { RunStatus } from "../contract/events.ts";
import { shortCommit } from "../contract/format.ts";
import type { Wait } from "../contract/state.ts";
import { loadState } from "../plan/state.ts";
import { renderViews } from "../reports/render.ts";
import { nextUnit } from "./next-unit.ts";
import { runUnit } from "./pipeline.ts";
import { haltIfAsked, type Run } from "./run-context.ts";
import { UNIT_TYPES } from "./units/index.ts";
import { APPROVED, openWait, resolveWait } from "./waits.ts";

export interface Goal {
  /** Work on this milestone alone. */
  only?: string;
  /** One unit is all that was asked for, so finishing it is a success. */
  oneUnit?: boolean;
}

export interface Ending {
  status: RunStatus;
  message: string;
  milestoneId: string | null;
}

/** The core loop: ask `nextUnit`, run what it says, until the work is done or needs a person. */
export async function drive(run: Run, goal: Goal): Promise<Ending> {
  const { store, audit } = run;
  const stopsAfterEachUnit = goal.oneUnit || run.control !== "autonomous";
  let hasTakenStep = false;
  let lastMilestone: string | null = null;
  for (;;) {
    const decision = nextUnit(loadState(store, "open"), goal.only);
    if (decision.action === "done") return finished(run, lastMilestone ?? goal.only ?? null);
    haltIfAsked(run);
    const milestoneId = decision.milestone.id;

    if (decision.action === "wait") {
      const { wait } = decision;
      if (mayPass(run, wait)) {
        resolveWait(store, audit, wait, APPROVED);
        continue;
      }
      const didAsAsked = goal.oneUnit && hasTakenStep && wait.kind !== "block" && wait.kind !== "obstacle";
      return { status: didAsAsked ? "success" : "blocked", message: wait.text, milestoneId };
    }

    const { unit } = decision;
    const isStep = unit.type !== "complete-slice";
    if (isStep && hasTakenStep && stopsAfterEachUnit) {
      const text = `Next is ${unit.id}: ${UNIT_TYPES[unit.type].title(decision.milestone, unit.id)}.`;
      const remedy = `Run it with sf approve ${milestoneId}, or all the rest with sf autonomous ${milestoneId}`;
      openWait(store, audit, { milestoneId, kind: "step", text, remedy });
      continue;
    }
    await runUnit(run, decision.milestone, unit);
    renderViews(run.project, [milestoneId]);
    hasTakenStep ||= isStep;
    lastMilestone = milestoneId;
  }
}

/** Which waits a run may pass without a further word. Starting a run is itself the person's word to go on. */
function mayPass(run: Run, wait: Wait): boolean {
  const isAutonomous = run.control === "autonomous";
  const isFromEarlierRun = wait.runId !== run.id;
  switch (wait.kind) {
    case "plan":
      return isAutonomous || isFromEarlierRun;
    case "step":
    case "obstacle":
      return isFromEarlierRun;
    case "merge": {
      const isHeld = run.store.notes.count({ milestoneId: wait.milestoneId, holdsMerge: true }) > 0;
      return !isHeld && (run.preferences.git.auto_merge ?? isAutonomous);
    }
    default:
      return false;
  }
}

function finished({ store }: Run, milestoneId: string | null): Ending {
  const milestone = milestoneId
    ? store.milestones.last({ id: milestoneId })
    : store.milestones.last({ status: "complete" });
  if (!milestone) {
    throw new SfError("There is no milestone to work on.", 'Start one: sf new-milestone "<what you want built>"');
  }
  const { id, title, baseBranch, mergeCommit, status } = milestone;
  if (status === "discarded") throw new SfError(`${id} was discarded.`, "Start a new milestone instead.");
  const message = mergeCommit
    ? `${id} "${title}" is merged into ${baseBranch} as ${shortCommit(mergeCommit)}.`
    : `${id} "${title}" is complete; ${baseBranch} already had all of it.`;
  return { status: "success", message, milestoneId: id };
}
