import { BAR_NAMES, type Bar, Gantt } from "../../../contract/charts/gantt.ts";
import type { Timeline, TimelineRow } from "../../../contract/charts/timeline.ts";
import { estimateText, ownId, roughDuration } from "../../../contract/charts/words.ts";
import { formatDuration, oneLine } from "../../../contract/format.ts";
import { type Content, html } from "./markup.ts";

const [WIDTH, LABELS, TRACK, HEAD, ROW] = [960, 280, 660, 28, 26];

const xOf = (place: number): number => LABELS + place * TRACK;

export function timelineFigure(timeline: Timeline): Content {
  const { rows, asOf, workMs, waitingMs } = timeline;
  if (workMs === 0) return html`<p class="dim">No work has been done yet.</p>`;
  const gantt = new Gantt(timeline, asOf);
  const height = HEAD + rows.length * ROW + 18;
  const facts = [
    `${formatDuration(workMs)} of work`,
    waitingMs > 0 && `${formatDuration(waitingMs)} of waiting`,
    estimateText(timeline, gantt.leftMs),
    `times in ${Intl.DateTimeFormat().resolvedOptions().timeZone}`,
  ];
  const rule = (place: number, className: string): Content =>
    html`<path class="${className}" d="M${xOf(place)} ${HEAD - 4}V${height - 16}"/>`;
  const ticks = gantt.axis
    .ticks(TRACK)
    .filter(({ at }) => at < 0.93)
    .map(({ at, label }) => [rule(at, "rule"), html`<text class="dim small" x="${xOf(at)}" y="16">${label}</text>`]);
  const folds = gantt.axis.folds.map(({ from, to, start, end }) => [
    html`<rect class="fold" x="${xOf(from)}" y="${HEAD - 4}" width="${(to - from) * TRACK}" height="${height - HEAD - 12}"/>`,
    (to - from) * TRACK > 24 &&
      html`<text class="dim small" text-anchor="middle" x="${xOf((from + to) / 2)}" y="${height - 3}">${roughDuration(end - start)}</text>`,
  ]);
  return html`<figure>
    <svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="Timeline">
      ${folds}${ticks}
      ${rows.map((row, at) => html`<g transform="translate(0 ${HEAD + at * ROW})">${label(row)}${gantt.barsOf(row).map((each) => bar(each, row))}</g>`)}
      ${gantt.nowAt !== null && rule(gantt.nowAt, "now")}
    </svg>
    <figcaption>
      ${gantt.legend.map((kind) => html`<span><i class="key ${kind}"></i>${BAR_NAMES[kind]}</span>`)}
      <span class="end">${facts.filter(Boolean).join(" · ")}</span>
    </figcaption>
  </figure>`;
}

function label({ level, unitId, title }: TimelineRow): Content {
  const text = level === "step" || level === "task" ? title : `${ownId(unitId)} ${title}`;
  const [x, className] = level === "task" ? [16, ""] : [0, "strong"];
  return html`<text class="${className}" x="${x}" y="17"><title>${text}</title>${oneLine(text, 36)}</text>`;
}

function bar({ kind, from, to, label: title }: Bar, { level }: TimelineRow): Content {
  const height = kind === "extent" || kind === "waiting" || (kind === "estimate" && level === "slice") ? 4 : 14;
  const width = Math.max(2, (to - from) * TRACK - 1);
  return html`<rect class="bar ${kind}" x="${xOf(from)}" y="${(ROW - height) / 2}" width="${width}" height="${height}" rx="2.5"><title>${title}</title></rect>`;
}
