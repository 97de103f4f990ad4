import type { Printers } from "./printer.ts";

export const settingsPrinters: Printers = {};
