import { contextBridge, ipcRenderer } from "electron";
import { DESKTOP_CHANNELS, type Desktop, type PageAction } from "../engine/contract/desktop.ts";

const desktop: Desktop = {
  recentProjects: () => ipcRenderer.invoke(DESKTOP_CHANNELS.recentProjects),
  openRecent: (root) => ipcRenderer.invoke(DESKTOP_CHANNELS.openRecent, root),
  forgetRecent: (root) => ipcRenderer.invoke(DESKTOP_CHANNELS.forgetRecent, root),
  report: (view) => ipcRenderer.invoke(DESKTOP_CHANNELS.report, view),
  onAction(listener) {
    ipcRenderer.on(DESKTOP_CHANNELS.action, (_event, action: PageAction) => listener(action));
  },
};

contextBridge.exposeInMainWorld("sfDesktop", desktop);
