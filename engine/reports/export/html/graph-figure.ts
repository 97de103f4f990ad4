import type { DependencyGraph, GraphNode } from "../../../contract/charts/graph.ts";
import { criticalPathText, ownId, standingText, toneOf } from "../../../contract/charts/words.ts";
import { oneLine } from "../../../contract/format.ts";
import { type Content, html } from "./markup.ts";

/** SVG text does not wrap or end in an ellipsis, so it is cut by count. */
const PIXELS_PER_CHARACTER = 7.2;
/** Shrunk further to fit the page, it could not be read, so it scrolls. */
const SMALLEST_SCALE = 0.65;

export function graphFigure(graph: DependencyGraph, milestoneId: string): Content {
  const { width, height, slices, edges } = graph;
  if (slices.length === 0) return html`<p class="dim">Nothing is planned yet.</p>`;
  const markerId = (isCritical: boolean): string => `${milestoneId}-arrow${isCritical ? "-critical" : ""}`;
  const markers = [false, true].map(
    (isCritical) =>
      html`<marker id="${markerId(isCritical)}" markerUnits="userSpaceOnUse" markerWidth="8" markerHeight="8" refX="7" refY="4" orient="auto"><path class="arrow ${isCritical && "critical"}" d="M0 0L8 4L0 8z"/></marker>`,
  );
  const lines = edges.map(
    ({ path, isCritical }) =>
      html`<path class="edge ${isCritical && "critical"}" d="${path}" marker-end="url(#${markerId(isCritical)})"/>`,
  );
  return html`<figure>
    <div class="wide" tabindex="0">
      <svg viewBox="0 0 ${width} ${height}" style="max-width: ${width}px; min-width: ${width * SMALLEST_SCALE}px" role="img" aria-label="Dependencies">
        <defs>${markers}</defs>
        ${slices.map(sliceBox)}${lines}${slices.flatMap(({ tasks }) => tasks.map(taskBox))}
      </svg>
    </div>
    <figcaption><span><i class="key critical"></i>Critical path: ${criticalPathText(graph)}</span></figcaption>
  </figure>`;
}

function sliceBox(slice: DependencyGraph["slices"][number]): Content {
  const { id, title, x, y, width, height, tasks } = slice;
  return html`<g transform="translate(${x} ${y})"><title>${title}</title>
    <rect class="slice" width="${width}" height="${height}" rx="8"/>
    <text class="strong" x="12" y="24">${fitted(`${ownId(id)} ${title}`, width - 32)}</text>
    ${tasks.length === 0 && html`<text class="dim" x="12" y="52">Not planned yet</text>`}
  </g>`;
}

function taskBox(task: GraphNode): Content {
  const { id, title, x, y, width, height, isCritical } = task;
  return html`<g transform="translate(${x} ${y})"><title>${title}</title>
    <rect class="task ${isCritical && "critical"}" width="${width}" height="${height}" rx="6"/>
    <text x="10" y="21">${fitted(title, width - 16)}</text>
    <circle class="dot ${toneOf(task)}" cx="14" cy="35" r="4"/>
    <text class="dim small" x="24" y="39">${ownId(id)} · ${standingText(task)}</text>
  </g>`;
}

function fitted(text: string, width: number): string {
  return oneLine(text, Math.floor(width / PIXELS_PER_CHARACTER));
}
