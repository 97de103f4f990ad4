import { oneLine, paragraphs } from "../../contract/format.ts";
import { printable } from "../terminal.ts";
import { type Printers, table } from "./printer.ts";

export const settingsPrinters: Printers = {
  models: ({ models, path }, paint) =>
    models.length
      ? paragraphs(table(models.map(({ name, host }) => [name, host])), paint("dim", path))
      : "No model is connected. Connect one with: sf connect",
  preferences: ({ preferences, warnings }, paint) =>
    paragraphs(
      table([
        ["Key", "From", "Value"],
        ...preferences.map(({ name, source, value }) => [
          name,
          source,
          value === null ? "" : oneLine(typeof value === "string" ? value : JSON.stringify(value), 80),
        ]),
      ]),
      ...warnings.map((warning) => paint("yellow", warning)),
    ),
  conversation: ({ remarks }, paint) =>
    paragraphs(
      ...remarks.map(({ speaker, text }) => `${paint("bold", speaker === "sf" ? "SF" : "You")}\n${printable(text)}`),
    ),
};
