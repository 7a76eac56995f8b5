// What the page may ask of the main process. Nothing from the page is trusted, and Electron is not imported.
import { basename } from "node:path";
import * as z from "zod";
import type { Requests, StudyFile } from "../src/desktop-bridge.js";
import { InputError } from "../src/errors.js";
import { readBytes, writeAtomically } from "../src/node/files.js";
import { dataOf } from "../src/node/study-data.js";

export const ORIGIN = "antinode://app";
const MOST_REMEMBERED = 50;

export interface Shell {
  chooseToOpen(): Promise<string | undefined>;
  chooseToSave(name: string): Promise<string | undefined>;
  /** Paths that the user has chosen, newest first. */
  chosen: string[];
  /** The study that waits to be opened. */
  pending?: string;
  dirty: boolean;
}

const path = z.string().max(4096).optional();
const openRequest = z.strictObject({ path });
const saveRequest = z.strictObject({ path, name: z.string().min(1).max(255), bytes: z.instanceof(Uint8Array) });
const reportRequest = z.strictObject({ dirty: z.boolean() });

export function isOurPage(url: string | undefined): boolean {
  return url === `${ORIGIN}/`;
}

/** The study among a command line's arguments, which also hold the program's own path and flags. */
export function studyArgument(argv: readonly string[]): string | undefined {
  return argv.slice(1).findLast((argument) => !argument.startsWith("-") && /\.jsonc?$/i.test(argument));
}

export function requestHandlers(shell: Shell): {
  [Name in keyof Requests]: (request?: unknown) => ReturnType<Requests[Name]>;
} {
  function remember(chosen: string): { name: string; path: string } {
    shell.chosen = [chosen, ...shell.chosen.filter((other) => other !== chosen)].slice(0, MOST_REMEMBERED);
    return { name: basename(chosen), path: chosen };
  }
  const read = (chosen: string | undefined): StudyFile | undefined =>
    chosen ? { bytes: new Uint8Array(readBytes(chosen)), data: dataOf(chosen), ...remember(chosen) } : undefined;
  return {
    async startup() {
      const { pending } = shell;
      shell.pending = undefined;
      return read(pending);
    },
    async open(request) {
      const { path: wanted } = openRequest.parse(request);
      if (wanted && !shell.chosen.includes(wanted))
        throw new InputError("That file is no longer among the recent ones. Use Open to choose it.");
      return read(wanted ?? (await shell.chooseToOpen()));
    },
    async save(request) {
      const { path: wanted, name, bytes } = saveRequest.parse(request);
      const target = wanted && shell.chosen.includes(wanted) ? wanted : await shell.chooseToSave(basename(name));
      if (!target) return undefined;
      writeAtomically(target, bytes);
      return remember(target);
    },
    async report(request) {
      shell.dirty = reportRequest.parse(request).dirty;
    },
  };
}
