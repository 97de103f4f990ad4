import { Menu } from "electron";

/** Replaces Electron's own menu. macOS needs one for copy, paste and quit to have their keys. */
export function installMenu(): void {
  const isMac = process.platform === "darwin";
  Menu.setApplicationMenu(
    isMac ? Menu.buildFromTemplate([{ role: "appMenu" }, { role: "editMenu" }, { role: "windowMenu" }]) : null,
  );
}
