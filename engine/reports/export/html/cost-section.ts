import { hasPrice, type Metrics, type Share, tokensOf } from "../../../contract/charts/metrics.ts";
import { cacheHitsText, projectionText, tokensText } from "../../../contract/charts/words.ts";
import { formatCost } from "../../../contract/format.ts";
import type { Spending } from "../../../contract/results.ts";
import { type Content, html, table } from "./markup.ts";

export function costSection(metrics: Metrics): Content {
  const { total, milestoneId } = metrics;
  if (total.requests === 0) return html`<p class="dim">No model has been asked yet.</p>`;
  const size = hasPrice(total) && total.total > 0 ? (spent: Spending): number => spent.total : tokensOf;
  const shares = (title: string, list: readonly Share[]): Content =>
    table(
      [title, "Share", "Tokens", "Cache hits", "Cost"],
      list.map((share) => [
        share.name,
        html`<span class="share"><i style="width: ${(100 * size(share)) / (size(total) || 1)}%"></i></span>`,
        tokensText(share),
        cacheHitsText(share),
        formatCost(share),
      ]),
      "shares",
    );
  return html`<p>${projectionText(metrics)}</p>
    ${shares("Phase", metrics.byPhase)}
    ${milestoneId ? shares("Slice", metrics.bySlice) : shares("Milestone", metrics.byMilestone)}
    ${shares("Model", metrics.byModel)}`;
}
