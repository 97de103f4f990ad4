import { SfError } from "../contract/errors.ts";
import { worktreePath } from "../git/refs.ts";
import { outlookOf } from "../kernel/outlook.ts";
import { liveRun } from "../kernel/project.ts";
import { loadState } from "../plan/state.ts";
import { renderViews } from "../reports/render.ts";
import type { Handler } from "./handler.ts";

export const status: Handler<"status"> = (_input, { open, held }) => {
  const project = open();
  const { store, home, root } = project;
  const run = liveRun(project);
  // A live run renders for itself, and a window asks too often.
  if (!run && !held) renderViews(project);
  const state = loadState(store, "all");
  const lastStart = run && store.events.last({ traceId: run.id, type: "unit.started" });
  const turn = (lastStart?.turnId && store.turns.last({ id: lastStart.turnId, status: "open" })) || null;
  const { phase, nextAction } = outlookOf(state, run !== null, turn?.milestoneId);
  return {
    root,
    running: run && { pid: run.pid, control: run.control, startedAt: run.startedAt, turn },
    phase,
    nextAction,
    waits: state.waits,
    milestones: state.milestones.map((milestone) => ({
      ...milestone,
      cost: store.spending({ milestoneId: milestone.id }),
      notes: store.notes.all({ milestoneId: milestone.id }),
      worktree: worktreePath(home, root, milestone.id),
    })),
    cost: store.spending(),
  };
};

export const history: Handler<"history"> = ({ limit }, { open }) => {
  const { store } = open();
  return { turns: store.turns.newest(limit).map((turn) => ({ ...turn, cost: store.spending({ turnId: turn.id }) })) };
};

export const logs: Handler<"logs"> = ({ unit, limit }, { open }) => {
  const { store } = open();
  if (!unit) return { events: store.events.newest(limit) };
  const turn = store.turns
    .select("upper(unitId) = upper(?) OR instr(id, ?) = 1 ORDER BY rowid", [unit, unit])
    .findLast(({ id }) => store.messages.count({ turnId: id }) > 0);
  if (!turn) throw new SfError(`No model has worked on "${unit}".`, "sf history lists the units and their attempts.");
  return { turn, messages: store.messages.all({ turnId: turn.id }).map(({ message }) => message) };
};
