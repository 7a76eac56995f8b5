// Everything that passes between the page and the main process.

export const COMMANDS = [
  "gallery",
  "open",
  "save",
  "save-as",
  "save-and-close",
  "undo",
  "redo",
  "optimize",
  "theme",
  "place",
  "compare",
  "evidence",
  "startup",
] as const;
export type Command = (typeof COMMANDS)[number];

export interface StudyFile {
  name: string;
  path?: string;
  bytes: Uint8Array;
  /** The data files that a study names, by their paths as written there. */
  data?: Record<string, Uint8Array>;
}

/** The page's requests. A path is accepted only if the user has chosen it before. */
export interface Requests {
  /** The study named on the command line or by the system, once. */
  startup(): Promise<StudyFile | undefined>;
  /** Asks the user, unless `path` is given. */
  open(request: { path?: string }): Promise<StudyFile | undefined>;
  /** Asks the user, unless `path` is given. Undefined if they cancel. */
  save(request: StudyFile): Promise<{ name: string; path?: string } | undefined>;
  report(state: { dirty: boolean }): Promise<void>;
}

export const CHANNELS = ["startup", "open", "save", "report"] as const satisfies readonly (keyof Requests)[];
export const COMMAND_CHANNEL = "command";

/** `window.antinode` in the desktop app. */
export interface Bridge extends Requests {
  onCommand(listener: (command: Command) => void): void;
}
