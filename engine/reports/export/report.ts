import { basename } from "node:path";
import { sfVersion } from "../../config/paths.ts";
import type { DependencyGraph } from "../../contract/charts/graph.ts";
import type { Metrics } from "../../contract/charts/metrics.ts";
import type { Timeline } from "../../contract/charts/timeline.ts";
import { formatCost, plural } from "../../contract/format.ts";
import { type MilestoneTree, type ReviewNote, tasksOf } from "../../contract/state.ts";
import type { Git } from "../../git/git.ts";
import { loadMilestone, loadState } from "../../plan/state.ts";
import type { Secrets } from "../../shell/secrets.ts";
import { dependencyGraph } from "../graph/graph.ts";
import { type Budgets, metricsOf } from "../metrics/metrics.ts";
import type { Moment } from "../moment.ts";
import { milestoneTimeline, projectTimeline } from "../timeline/timeline.ts";
import { type ChangedFile, changesOf } from "./changes.ts";

export interface MilestoneReport {
  plan: MilestoneTree;
  notes: ReviewNote[];
  timeline: Timeline;
  graph: DependencyGraph;
  metrics: Metrics;
  changes: ChangedFile[] | null;
}

/** What every format is made from, and all that the JSON one is. */
export interface Report {
  project: string;
  title: string;
  writtenAt: number;
  sfVersion: string;
  /** Null in the report of one milestone. */
  overview: { timeline: Timeline; metrics: Metrics } | null;
  milestones: MilestoneReport[];
}

export interface ReportSources extends Moment {
  root: string;
  repository: Git;
  secrets: Secrets;
  budgets: Budgets;
}

/** Of one milestone with its diffs or, given null, of every milestone with the names of its files. */
export async function gatherReport(sources: ReportSources, milestoneId: string | null): Promise<Report> {
  const { store, root, now, budgets, repository, secrets } = sources;
  const plans = milestoneId ? [loadMilestone(store, milestoneId)] : loadState(store, "all").milestones;
  const overview = milestoneId
    ? null
    : store.read(() => ({ timeline: projectTimeline(sources, plans), metrics: metricsOf(sources, null, budgets) }));
  const milestones: MilestoneReport[] = [];
  // One at a time, so that a run in this process goes on in between.
  for (const plan of plans) {
    const views = store.read(() => ({
      notes: store.notes.all({ milestoneId: plan.id }),
      timeline: milestoneTimeline(sources, plan),
      graph: dependencyGraph(sources, plan),
      metrics: metricsOf(sources, plan, budgets),
    }));
    milestones.push({ plan, ...views, changes: await changesOf(repository, plan, !overview) });
  }

  const project = basename(root);
  const title = overview ? "All milestones" : `${milestoneId} ${milestones[0]?.plan.title}`;
  const report: Report = { project, title, writtenAt: now, sfVersion: sfVersion(), overview, milestones };
  // Before any format escapes or shortens the text, after which a key could no longer be recognised.
  return JSON.parse(
    JSON.stringify(report, (_key, value) => (typeof value === "string" ? secrets.redact(value) : value)),
  );
}

export function progressText(plans: readonly MilestoneTree[]): string {
  const tasks = plans.flatMap((plan) => tasksOf(plan));
  return `${tasks.filter(({ status }) => status === "done").length} of ${plural(tasks.length, "task")} done`;
}

export function summaryOf({ overview, milestones }: Report): string {
  const spent = (overview ?? milestones[0])?.metrics.total;
  return [progressText(milestones.map(({ plan }) => plan)), spent && formatCost(spent)].filter(Boolean).join(" · ");
}

export function statusText({ status, baseBranch }: MilestoneTree): string {
  return {
    pending: "not started",
    active: "in progress",
    complete: `merged into ${baseBranch}`,
    discarded: "discarded",
  }[status];
}

export function linesText({ added, removed }: ChangedFile): string {
  return added === null ? "binary" : `+${added} −${removed}`;
}

export function dateText(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}
