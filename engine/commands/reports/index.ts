import type { ReportsResults } from "../../contract/groups/reports.ts";
import type { Handlers } from "../handler.ts";
import { dependencies, metrics, timeline, timelineRow } from "./charts.ts";
import { exportCommand, exportText, listExports } from "./export.ts";

export const reportsHandlers: Handlers<keyof ReportsResults> = {
  metrics,
  export: exportCommand,
  exports: listExports,
  "export-text": exportText,
  timeline,
  "timeline-row": timelineRow,
  dependencies,
};
