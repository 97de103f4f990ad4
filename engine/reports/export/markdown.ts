import type { Metrics, Share } from "../../contract/charts/metrics.ts";
import type { Timeline } from "../../contract/charts/timeline.ts";
import {
  cacheHitsText,
  criticalPathText,
  estimateText,
  projectionText,
  standingText,
  tokensText,
} from "../../contract/charts/words.ts";
import { bullets, formatCost, formatDuration, oneLine, paragraphs } from "../../contract/format.ts";
import { dateText, linesText, type MilestoneReport, type Report, statusText, summaryOf } from "./report.ts";

export function markdownReport(report: Report): string {
  const { project, title, writtenAt, overview, milestones } = report;
  const body = overview
    ? [
        "## Milestones",
        progress(overview.timeline),
        "## Cost",
        cost(overview.metrics),
        ...milestones.flatMap((each) => [`## ${text(`${each.plan.id} ${each.plan.title}`)}`, milestone(each, "###")]),
      ]
    : milestones.map((each) => milestone(each, "##"));
  return `${paragraphs(`# ${text(title)}`, `${text(project)} · ${summaryOf(report)} · ${dateText(writtenAt)}`, ...body)}\n`;
}

function milestone({ plan, notes, timeline, graph, metrics, changes }: MilestoneReport, level: string): string {
  const part = (title: string, body: string): string => body && `${level} ${title}\n\n${body}`;
  const requirements = (plan.charter?.requirements ?? []).map(({ id, text: wording }) => {
    const found = plan.validation?.requirements.find((each) => each.id === id);
    return [id, wording, found ? `${found.met ? "met" : "not met"}: ${found.evidence}` : "not validated yet"];
  });
  const needs = graph.slices
    .flatMap((slice) => [slice, ...slice.tasks])
    .filter((node) => node.needs.length)
    .map((node) => [node.id, node.needs.join(", ")]);
  const path = `Critical path (${criticalPathText(graph)}): ${text(graph.criticalPath.join(" → "))}`;
  const files = (changes ?? []).map((file) => [file.path, linesText(file)]);
  return paragraphs(
    `Status: ${text(statusText(plan))}. ${text(plan.charter?.purpose ?? plan.intent)}`,
    part("Progress", progress(timeline)),
    part("Requirements", table(["Id", "Requirement", "Validation"], requirements)),
    part("Look closely", bullets(notes.map((note) => text(`${note.subject}: ${note.text}`)))),
    part("Dependencies", paragraphs(graph.criticalPath.length > 0 && path, table(["Unit", "Needs"], needs))),
    part("Cost", cost(metrics)),
    part("Changes", changes ? table(["File", "Lines"], files) : "The repository no longer has these commits."),
  );
}

function progress(timeline: Timeline): string {
  const { rows, workMs, waitingMs, estimate } = timeline;
  const left = estimateText(timeline, estimate?.ms ?? null);
  return paragraphs(
    `${formatDuration(workMs)} of work, ${formatDuration(waitingMs)} of waiting${left ? `; ${left}` : ""}.`,
    table(
      ["Unit", "Title", "Status", "Attempts", "Work"],
      rows.map((row) => [
        row.unitId,
        row.title,
        standingText(row),
        String(Math.max(0, ...row.spans.map(({ attempt }) => attempt ?? 0)) || ""),
        row.workMs ? formatDuration(row.workMs) : "",
      ]),
    ),
  );
}

function cost(metrics: Metrics): string {
  const shares = (title: string, list: readonly Share[]): string =>
    table(
      [title, "Cost", "Tokens", "Cache hits"],
      list.map((share) => [share.name, formatCost(share), tokensText(share), cacheHitsText(share)]),
    );
  return paragraphs(
    projectionText(metrics),
    shares("Phase", metrics.byPhase),
    metrics.milestoneId ? shares("Slice", metrics.bySlice) : shares("Milestone", metrics.byMilestone),
    shares("Model", metrics.byModel),
  );
}

function table(headings: readonly string[], rows: readonly string[][]): string {
  if (rows.length === 0) return "";
  const lines = [headings, headings.map(() => "---"), ...rows.map((row) => row.map(text))];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Words that stay words: no tag, link, image or emphasis, and no new cell or line. */
function text(words: string): string {
  return oneLine(words)
    .replace(/[\\`*_[\]|~#]/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;");
}
