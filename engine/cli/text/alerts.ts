import type { Printers } from "./printer.ts";

export const alertsPrinters: Printers = {};
