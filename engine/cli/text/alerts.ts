import { localTime, type Printers, table } from "./printer.ts";

export const alertsPrinters: Printers = {
  notifications: ({ alerts }) =>
    table(
      alerts
        .toReversed()
        .map(({ at, title, text, wait }) => [localTime(at), wait === "open" ? `${title} (waiting)` : title, text]),
    ) || "No notification yet.",
};
