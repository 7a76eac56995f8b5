import { contextBridge, ipcRenderer } from "electron";
import { type Bridge, type Command, COMMAND_CHANNEL } from "../src/desktop-bridge.js";

const bridge: Bridge = {
  startup: () => ipcRenderer.invoke("startup"),
  open: (request) => ipcRenderer.invoke("open", request),
  save: (request) => ipcRenderer.invoke("save", request),
  report: (state) => ipcRenderer.invoke("report", state),
  onCommand: (listener) => void ipcRenderer.on(COMMAND_CHANNEL, (_event, command: Command) => listener(command)),
};

contextBridge.exposeInMainWorld("antinode", bridge);
