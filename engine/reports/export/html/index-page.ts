import { plural } from "../../../contract/format.ts";
import { REPORT_FORMATS, type ReportFile } from "../../../contract/groups/reports.ts";
import { dateText } from "../report.ts";
import { html, page, table } from "./markup.ts";

export function indexPage(project: string, reports: readonly ReportFile[]): string {
  const rows = reports.map(({ file, title, format, summary, writtenAt }) => [
    html`<a href="${encodeURIComponent(file)}">${title}</a>`,
    REPORT_FORMATS[format].name,
    summary,
    dateText(writtenAt),
  ]);
  return page(
    `Reports · ${project}`,
    html`<header><p class="caption">${project}</p><h1>Reports</h1><p class="dim">${plural(reports.length, "report")}, newest first</p></header>
      ${table(["Report", "Format", "Progress and cost", "Written"], rows)}`,
  );
}
