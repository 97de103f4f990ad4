import { contextBridge, type IpcRendererEvent, ipcRenderer } from "electron";
import { type Bridge, CHANNELS, type Update } from "../engine/contract/bridge.ts";
import "./desktop.ts";

const bridge: Bridge = {
  call: (root, command, input) => ipcRenderer.invoke(CHANNELS.request, { type: "call", root, command, input }),
  projects: () => ipcRenderer.invoke(CHANNELS.request, { type: "projects" }),
  launchProject: () => ipcRenderer.invoke(CHANNELS.launchProject),
  chooseFolder: () => ipcRenderer.invoke(CHANNELS.chooseFolder),
  terminal: (action, input) => ipcRenderer.invoke(CHANNELS.request, { type: "terminal", action, input }),
  subscribe(listener) {
    // The IPC event stays here: it would hand the page all of ipcRenderer.
    const forward = (_event: IpcRendererEvent, update: Update): void => listener(update);
    ipcRenderer.on(CHANNELS.update, forward);
    return () => void ipcRenderer.off(CHANNELS.update, forward);
  },
};

contextBridge.exposeInMainWorld("sf", bridge);
