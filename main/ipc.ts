import { BrowserWindow, dialog, ipcMain } from "electron";
import { CHANNELS, type OpenProject, type Reply, type Update } from "../engine/contract/bridge.ts";
import type { EngineClient } from "./engine-process/client.ts";
import { windowOfSender } from "./security.ts";

/** The main process's side of the bridge. */
export function answerWindows(engine: EngineClient, launchProject: Promise<Reply<OpenProject | null>>): void {
  handle(CHANNELS.request, (_window, request) => engine.request(request));
  handle(CHANNELS.launchProject, () => launchProject);
  handle(CHANNELS.chooseFolder, async (window) => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title: "Open a folder",
      properties: ["openDirectory", "createDirectory"],
    });
    return filePaths[0] ? engine.open(filePaths[0]) : { ok: true, value: null };
  });
}

export function tellWindows(update: Update): void {
  for (const { webContents } of BrowserWindow.getAllWindows()) {
    if (!webContents.isDestroyed()) webContents.send(CHANNELS.update, update);
  }
}

/** Every channel goes through here, so none can forget to check its sender. */
function handle(channel: string, answer: (window: BrowserWindow, input: unknown) => Promise<Reply<unknown>>): void {
  ipcMain.handle(channel, (event, input: unknown) => answer(windowOfSender(event), input));
}
