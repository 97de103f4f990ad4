import type { Printers } from "./printer.ts";

export const agentPrinters: Printers = {};
