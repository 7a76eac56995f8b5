// What menus, buttons and shortcuts can ask for.
import type { Command } from "../../desktop-bridge.js";
import { bridge, platform } from "../platform.js";
import { flushFields } from "../widgets/pending.js";
import { dirty, file, redo, undo } from "./document.js";
import { open, openAtLaunch, save } from "./files.js";
import { cancelJob, runJob, running } from "./jobs.js";
import { showGallery, tab, type Tab, toggleTheme } from "./view.js";

function goTo(wanted: Tab): void {
  if (file.value) [showGallery.value, tab.value] = [false, wanted];
}

const ACTIONS: Record<Command, () => unknown> = {
  gallery: () => (showGallery.value = !showGallery.value || !file.value),
  open: () => open(),
  save: () => save(),
  "save-as": () => save(true),
  async "save-and-close"() {
    await save();
    await platform.report({ dirty: dirty.value });
    if (!dirty.value) close();
  },
  undo: () => showGallery.value || undo(),
  redo: () => showGallery.value || redo(),
  optimize() {
    goTo("place");
    return runJob("optimum");
  },
  theme: toggleTheme,
  place: () => goTo("place"),
  compare: () => goTo("compare"),
  evidence: () => goTo("evidence"),
  startup: openAtLaunch,
};

export function perform(command: Command): void {
  flushFields();
  void ACTIONS[command]();
}

const SHORTCUTS: Record<string, Command> = {
  o: "open",
  s: "save",
  "shift+s": "save-as",
  z: "undo",
  "shift+z": "redo",
  y: "redo",
  enter: "optimize",
};

export function listenForCommands(): void {
  bridge?.onCommand(perform);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && running.value) cancelJob();
    const command =
      (event.ctrlKey || event.metaKey) &&
      !event.altKey &&
      SHORTCUTS[`${event.shiftKey ? "shift+" : ""}${event.key.toLowerCase()}`];
    // On the desktop the native menu owns the shortcuts.
    if (!command || bridge) return;
    event.preventDefault();
    perform(command);
  });
}
