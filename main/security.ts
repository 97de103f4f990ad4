import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { app, BrowserWindow, type IpcMainInvokeEvent, session } from "electron";

/** The only page that the app loads. */
export function pagePath(): string {
  return join(app.getAppPath(), "dist/renderer/index.html");
}

/** The page shows what models wrote, so it may go nowhere, open nothing and use no device. */
export function confinePages(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  app.on("web-contents-created", (_event, contents) => {
    contents.on("will-navigate", (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: "deny" }));
  });
}

/** Throws unless the message came from the app's own page, at the top of one of its windows. */
export function windowOfSender({ sender, senderFrame }: IpcMainInvokeEvent): BrowserWindow {
  const window = BrowserWindow.fromWebContents(sender);
  const url = senderFrame?.parent === null ? senderFrame.url : "";
  if (window && url.startsWith("file:") && fileURLToPath(url) === pagePath()) return window;
  throw new Error("Only SF's own page may use the bridge.");
}
