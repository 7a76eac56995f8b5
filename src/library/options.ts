import { missingFile, type ReadFile } from "../study/data-files.js";
import { type Control, Job } from "../study/job.js";

export interface JobOptions extends Control {
  /** The contents of files that the study names, by their paths as written there. */
  files?: Record<string, Uint8Array | string>;
  /** In Node: the folder from which other files are read. Default: the working folder. */
  folder?: string;
}

/** What only Node can offer. Its entry point fills this in. */
export const runtime: { filesIn?(folder: string): ReadFile } = {};

export function startJob({ signal, onProgress, files = {}, folder = "." }: JobOptions): Job {
  function readFile(path: string): Uint8Array {
    const given = Object.hasOwn(files, path) ? files[path] : undefined;
    return typeof given === "string"
      ? new TextEncoder().encode(given)
      : (given ?? (runtime.filesIn?.(folder) ?? missingFile)(path));
  }
  return new Job({ signal, onProgress, readFile });
}
