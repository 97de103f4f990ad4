import type { Printers } from "./printer.ts";

export const reviewPrinters: Printers = {};
