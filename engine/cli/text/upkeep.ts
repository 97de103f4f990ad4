import type { Printers } from "./printer.ts";

export const upkeepPrinters: Printers = {};
