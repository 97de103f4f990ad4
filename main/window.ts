import { join } from "node:path";
import { app, BrowserWindow, nativeTheme } from "electron";
import { pagePath } from "./security.ts";

export function openWindow(): void {
  const window = new BrowserWindow({
    width: 1280,
    height: 820,
    minWidth: 900,
    minHeight: 600,
    // The page's own background, so that nothing flashes while it loads.
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#131417" : "#ffffff",
    icon: join(app.getAppPath(), "assets/icons/icon.png"),
    webPreferences: {
      preload: join(app.getAppPath(), "dist/preload/preload.cjs"),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // It would download dictionaries.
      spellcheck: false,
    },
  });
  void window.loadFile(pagePath());
}
