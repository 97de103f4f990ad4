import type { Printers } from "./printer.ts";

export const reportsPrinters: Printers = {};
