import type { ReportsResults } from "../../contract/groups/reports.ts";
import type { Handlers } from "../handler.ts";

export const reportsHandlers: Handlers<keyof ReportsResults> = {};
