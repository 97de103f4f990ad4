import type { Metrics } from "../../../contract/charts/metrics.ts";
import type { Timeline } from "../../../contract/charts/timeline.ts";
import { cacheHitsText, compactCount, ownId, standingText, toneOf } from "../../../contract/charts/words.ts";
import { formatCost, formatDuration, shortCommit } from "../../../contract/format.ts";
import { type MilestoneTree, taskKey, tasksOf } from "../../../contract/state.ts";
import { dateText, type MilestoneReport, progressText, type Report, statusText } from "../report.ts";
import { changesSection } from "./changes-section.ts";
import { costSection } from "./cost-section.ts";
import { graphFigure } from "./graph-figure.ts";
import { badge, type Content, html, page, table } from "./markup.ts";
import { timelineFigure } from "./timeline-figure.ts";

const STATUS_TONES = { pending: "quiet", active: "working", complete: "good", discarded: "quiet" };

export function htmlReport({ project, title, writtenAt, sfVersion, overview, milestones }: Report): string {
  const plans = milestones.map(({ plan }) => plan);
  const body = overview
    ? [
        figures(plans, overview),
        section("Timeline", timelineFigure(overview.timeline)),
        section("Cost", costSection(overview.metrics)),
        section("Milestones", milestones.map(folded)),
      ]
    : milestones.map(milestone);
  return page(
    `${title} · ${project}`,
    html`<header><p class="caption">${project}</p><h1>${title}</h1></header>
      ${body}
      <footer class="dim">Written by Singularity Forge ${sfVersion} on ${dateText(writtenAt)}</footer>`,
  );
}

function folded(report: MilestoneReport): Content {
  const { plan, metrics } = report;
  return html`<details class="milestone">
    <summary><strong>${plan.id} ${plan.title}</strong><span class="dim end">${progressText([plan])} · ${formatCost(metrics.total)}</span>${badge(STATUS_TONES[plan.status], statusText(plan))}</summary>
    ${milestone(report)}
  </details>`;
}

function milestone(report: MilestoneReport): Content {
  const { plan, notes, timeline, graph, metrics, changes } = report;
  const commit = plan.status === "complete" && plan.mergeCommit ? ` as ${shortCommit(plan.mergeCommit)}` : "";
  const noteRows = notes.map(({ subject, text }) => [subject, text]);
  return [
    html`<p class="lead">${badge(STATUS_TONES[plan.status], statusText(plan) + commit)} ${plan.charter?.purpose ?? plan.intent}</p>`,
    figures([plan], report),
    section("Timeline", timelineFigure(timeline)),
    section("Progress", progress(report)),
    section("Requirements", requirements(plan)),
    section("Look closely", table(["Where", "What"], noteRows)),
    section("Dependencies", graphFigure(graph, plan.id)),
    section("Cost", costSection(metrics)),
    section("Changes", changesSection(changes)),
  ];
}

function section(title: string, body: Content): Content {
  return body && html`<section><h2>${title}</h2>${body}</section>`;
}

function figures(
  plans: readonly MilestoneTree[],
  { timeline, metrics }: { timeline: Timeline; metrics: Metrics },
): Content {
  const tasks = plans.flatMap((plan) => tasksOf(plan));
  const { total } = metrics;
  const entries = [
    ["Tasks done", `${tasks.filter(({ status }) => status === "done").length} of ${tasks.length}`],
    ["Proven", tasks.filter(({ proof }) => proof === "proven").length],
    ["Work", formatDuration(timeline.workMs)],
    ["Cost", formatCost(total)],
    ["Tokens", compactCount(total.input_tokens + total.output_tokens)],
    ["Cache hits", cacheHitsText(total)],
  ];
  return html`<dl class="figures">${entries.map(([name, value]) => html`<div><dt class="caption">${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function progress({ plan, timeline }: MilestoneReport): Content {
  const tasks = new Map(tasksOf(plan).map((task) => [`${plan.id}/${taskKey(task)}`, task]));
  const rows = timeline.rows
    .filter(({ level }) => level !== "step")
    .map((row) => {
      const { proofReason, commit } = tasks.get(row.id) ?? {};
      const title = html`<span class="dim">${ownId(row.id)}</span> ${row.title}`;
      return [
        row.level === "slice"
          ? html`<strong>${title}</strong>`
          : html`<div class="inner">${title}${proofReason && html`<p class="dim small">${proofReason}</p>`}</div>`,
        commit && html`<code class="dim">${shortCommit(commit)}</code>`,
        row.workMs > 0 && formatDuration(row.workMs),
        badge(toneOf(row), standingText(row)),
      ];
    });
  return table(["Slice or task", "Commit", "Work", "Status"], rows, "progress");
}

function requirements({ charter, validation }: MilestoneTree): Content {
  const rows = (charter?.requirements ?? []).map(({ id, text }) => {
    const found = validation?.requirements.find((each) => each.id === id);
    return [
      html`<span class="dim">${id}</span> ${text}${found && html`<p class="dim small">${found.evidence}</p>`}`,
      found ? badge(found.met ? "good" : "bad", found.met ? "met" : "not met") : badge("quiet", "not validated"),
    ];
  });
  return table(["Requirement", "Status"], rows, "progress");
}
