import type { MenuItemConstructorOptions } from "electron";
import type { Actions } from "./actions.ts";
import type { WatchedProject } from "./project-watch.ts";

export type Item = MenuItemConstructorOptions;

export const SEPARATOR: Item = { type: "separator" };

/** A single `&` in a label would mark an access key. */
export function asLabel(text: string): string {
  return text.replaceAll("&", "&&");
}

export function runItems(project: WatchedProject | undefined, actions: Actions): Item[] {
  return [
    {
      label: project?.running?.isHalting ? "Pausing…" : "Pause",
      enabled: project?.running?.isHalting === false,
      click: () => project && void actions.pause(project),
    },
    { label: "Resume", enabled: Boolean(project?.resumable), click: () => project && void actions.resume(project) },
  ];
}
