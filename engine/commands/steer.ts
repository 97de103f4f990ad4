import type { RunOptions } from "../contract/commands.ts";
import { SfError } from "../contract/errors.ts";
import { oneLine } from "../contract/format.ts";
import type { Acknowledgement, RunResult } from "../contract/results.ts";
import { isInsideUnit, isOpen, type Wait } from "../contract/state.ts";
import { keptRef, worktreePath } from "../git/refs.ts";
import { Workspace } from "../git/workspace.ts";
import { Worktree } from "../git/worktree.ts";
import { outlookOf } from "../kernel/outlook.ts";
import { liveRun, type Project } from "../kernel/project.ts";
import { loadSetup, type Setup } from "../kernel/setup.ts";
import { APPROVED, resolveWait } from "../kernel/waits.ts";
import { loadMilestone, loadState } from "../plan/state.ts";
import { renderViews } from "../reports/render.ts";
import { Audit } from "../store/audit.ts";
import { takeRunLock } from "../store/run-lock.ts";
import type { CommandContext, Handler } from "./handler.ts";
import { requireModels, resultOf, run } from "./running.ts";

export const approve: Handler<"approve"> = (input, context) => {
  const project = context.open();
  const wait = findWait(project, ["permission", "plan", "step", "merge", "obstacle"], input.milestone, "to approve");
  return resolveAndGoOn(project, context, input, { wait, answer: APPROVED });
};

export const answer: Handler<"answer"> = ({ text, ...options }, context) => {
  const project = context.open();
  const wait = findWait(project, ["question", "permission"], undefined, "to answer");
  const chosen = /^\d+$/.test(text) && !wait.options.includes(text) ? wait.options[Number(text) - 1] : undefined;
  const allows = wait.kind === "permission" && /^(y|yes)$/i.test(text);
  return resolveAndGoOn(project, context, options, { wait, answer: allows ? APPROVED : (chosen ?? text) });
};

export const retry: Handler<"retry"> = ({ advice: words = "", replan, milestone: named, ...options }, context) => {
  // Other commands take the milestone as their argument, so people give it here too.
  const [advice, milestone] = /^M\d+$/i.test(words) ? ["", words.toUpperCase()] : [words, named];
  const project = context.open();
  const { store } = project;
  const wait = findWait(project, ["block", "obstacle"], milestone, "to retry");
  const { id, head, slices } = loadMilestone(store, wait.milestoneId);
  const slice = slices.find(({ status }) => status === "active");
  if (replan && !slice)
    throw new SfError("No slice is under way, so none can be planned again.", "Run sf retry without --replan.");
  const apply = (): void => {
    // The limits on repair exist to bring a person in. One is here now, so they start again.
    store.milestones.update({ id }, { remediationRounds: 0, conflictRounds: 0 });
    store.slices.update({ milestoneId: id }, { replans: 0 });
    // Behind an obstacle the conversation would go on, and advice is given only at the start of one.
    if (advice || replan)
      store.turns.update({ milestoneId: id, status: "open" }, { status: "abandoned", endedAt: Date.now() });
    if (!replan || !slice) return;
    store.slices.update(
      { milestoneId: id, id: slice.id },
      { replanReason: `The person asked for it. ${advice}`.trim() },
    );
    store.milestones.update({ id }, { restoreTree: head });
  };
  return resolveAndGoOn(project, context, options, { wait, answer: advice, apply });
};

export const pause: Handler<"pause"> = (_input, { open }) => requestHalt(open(), "pause");

export const stop: Handler<"stop"> = (_input, { open }) => requestHalt(open(), "stop");

export const discard: Handler<"discard"> = async ({ milestone: id }, { open }) => {
  const project = open();
  const { store } = project;
  const { repository } = await loadSetup(project);
  const release = takeRunLock(project.lockPath);
  if (!release) throw new SfError("SF is running here.", `End the run with sf stop, then: sf discard ${id}`);
  try {
    const milestone = loadMilestone(store, id);
    if (!isOpen(milestone)) throw new SfError(`${id} is already ${milestone.status}.`, "There is nothing to discard.");
    const worktree = await Worktree.find(repository, worktreePath(project.home, project.root, id));
    if (worktree) await new Workspace(store, id, worktree).close();
    const audit = new Audit(store);
    store.transaction(() => {
      store.milestones.update({ id }, { status: "discarded" });
      store.turns.update({ milestoneId: id, status: "open" }, { status: "abandoned", endedAt: Date.now() });
      for (const wait of store.waits.all({ milestoneId: id, resolvedAt: null }))
        resolveWait(store, audit, wait, "discarded");
      audit.emit("milestone.discarded", { milestone: id });
    });
    renderViews(project, [id]);
    return {
      message: `${id} is discarded.${milestone.head ? ` Its work is kept: git for-each-ref ${keptRef(id)}` : ""}`,
    };
  } finally {
    release();
  }
};

/** What holds up a live unit comes first, then the oldest milestone's. */
function findWait(project: Project, kinds: Wait["kind"][], milestoneId: string | undefined, purpose: string): Wait {
  if (milestoneId) loadMilestone(project.store, milestoneId);
  const state = loadState(project.store, "all");
  const candidates = state.waits.filter(
    (wait) => kinds.includes(wait.kind) && (!milestoneId || wait.milestoneId === milestoneId),
  );
  const wait =
    candidates.find(isInsideUnit) ?? candidates.sort((a, b) => a.milestoneId.localeCompare(b.milestoneId))[0];
  if (wait) return wait;
  throw new SfError(
    `There is nothing ${purpose}.`,
    outlookOf(state, liveRun(project) !== null, milestoneId).nextAction,
  );
}

/** A live run picks the answer up by itself. Otherwise this command runs what comes next. */
async function resolveAndGoOn(
  project: Project,
  context: CommandContext,
  options: RunOptions,
  { wait, answer: text, apply }: { wait: Wait; answer: string; apply?: () => void },
): Promise<RunResult> {
  const { store } = project;
  const { milestoneId } = wait;
  const startedAt = Date.now();
  const resolve = (): void =>
    store.transaction(() => {
      if (!resolveWait(store, new Audit(store), wait, text))
        throw new SfError("Someone else answered first.", "See sf status.");
      apply?.();
    });
  if (isInsideUnit(wait) && liveRun(project)?.id === store.events.last({ turnId: wait.turnId })?.traceId) {
    resolve();
    const message = `${text === APPROVED ? "Approved" : `Answered "${oneLine(text, 80)}"`}. ${liveRun(project)?.haltRequest ? "The run is ending; go on with: sf autonomous" : "The run goes on."}`;
    return resultOf(project, { status: "success", message, milestoneId }, startedAt);
  }
  const setup = await loadSetup(project);
  await requireModels(setup, options, loadMilestone(store, milestoneId));
  resolve();
  return goOnWith(setup, context, options, milestoneId);
}

/** Runs a milestone as far as the run control allows: to its end, or for one unit. */
export function goOnWith(
  setup: Setup,
  context: CommandContext,
  options: RunOptions,
  milestoneId: string,
): Promise<RunResult> {
  const oneUnit = !options.autonomous && (options.control ?? setup.preferences.run_control) !== "autonomous";
  return run(setup, context, options, { only: milestoneId, oneUnit });
}

function requestHalt(project: Project, request: "pause" | "stop"): Acknowledgement {
  const { store } = project;
  const live = liveRun(project);
  if (!live) return { message: "Nothing is running here." };
  store.transaction(() => {
    if (live.haltRequest !== "stop") store.runs.update({ id: live.id }, { haltRequest: request });
    new Audit(store, live.id).emit("run.halt-requested", { request });
  });
  const when = request === "pause" ? "will pause before its next model request" : "is stopping";
  return { message: `The run (process ${live.pid}) ${when}. Go on later with: sf autonomous` };
}
