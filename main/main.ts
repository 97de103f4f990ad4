import { resolve } from "node:path";
import { app } from "electron";
import { EngineClient } from "./engine-process/client.ts";
import { answerWindows, tellWindows } from "./ipc.ts";
import { installMenu } from "./menu.ts";
import { confinePages } from "./security.ts";
import { openWindow } from "./window.ts";

function folderArgument(): string | null {
  // Under a bare Electron, the first word names the app itself.
  const words = process.argv.slice(1).filter((word) => !word.startsWith("-"));
  const folder = words.slice(process.defaultApp ? 1 : 0).at(-1);
  return folder ? resolve(folder) : null;
}

function start(): void {
  confinePages();
  installMenu();
  const engine = new EngineClient(tellWindows);
  const folder = folderArgument();
  answerWindows(engine, folder ? engine.open(folder) : Promise.resolve({ ok: true, value: null }));
  openWindow();

  app.on("window-all-closed", () => app.quit());
  app.on("will-quit", (event) => {
    event.preventDefault();
    void engine.close().then(() => app.exit(0));
  });
}

void app.whenReady().then(start);
