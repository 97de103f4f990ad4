import { join } from "node:path";
import { app, Menu, type NativeImage, nativeImage, Tray } from "electron";
import { messageOf } from "../engine/contract/errors.ts";
import type { Actions } from "./actions.ts";
import { asLabel, type Item, runItems, SEPARATOR } from "./menu-items.ts";
import type { WatchedProject } from "./project-watch.ts";
import type { MainWindow } from "./window.ts";

const WORDS = { idle: "idle", running: "running", "needs-you": "needs you" } as const;
type TrayState = keyof typeof WORDS;

/** Returns the function that keeps the icon and its menu true. The app works the same where there is no tray. */
export function createTray(window: MainWindow, actions: Actions): (projects: WatchedProject[]) => void {
  let tray: Tray;
  try {
    tray = new Tray(iconOf("idle"));
  } catch (error) {
    console.error(`SF has no tray icon: ${messageOf(error)}`);
    return () => {};
  }
  // On macOS a click opens the menu.
  if (process.platform !== "darwin") tray.on("click", () => window.show());

  const itemsOf = (project: WatchedProject): Item[] => {
    const { root, name, waitingIn } = project;
    const spot = waitingIn ? { milestoneId: waitingIn } : undefined;
    return [
      {
        label: `${asLabel(name)}: ${WORDS[stateOf([project])]}`,
        click: () => window.act({ type: "show", root, spot }),
      },
      ...runItems(project, actions).filter(() => project.running || project.resumable),
      SEPARATOR,
    ];
  };
  return (projects) => {
    const state = stateOf(projects);
    tray.setImage(iconOf(state));
    tray.setToolTip(`${app.name}: ${WORDS[state]}`);
    tray.setContextMenu(
      Menu.buildFromTemplate([
        ...projects.flatMap(itemsOf),
        { label: `Open ${app.name}`, click: () => window.show() },
        { label: "Quit", click: () => app.quit() },
      ]),
    );
  };
}

function stateOf(projects: WatchedProject[]): TrayState {
  if (projects.some(({ waitingIn }) => waitingIn)) return "needs-you";
  return projects.some(({ running }) => running) ? "running" : "idle";
}

/** Electron finds the `@2x` file by itself. macOS tints a `Template` image to suit its menu bar. */
function iconOf(state: TrayState): NativeImage {
  const name = process.platform === "darwin" ? `${state}Template` : state;
  return nativeImage.createFromPath(join(app.getAppPath(), "assets/icons/tray", `${name}.png`));
}
