import { existsSync, realpathSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../errors.js";
import { formatJson } from "../formats/json.js";
import { checkWritable, writeAtomically } from "../node/files.js";
import { printable, wrap } from "./layout.js";

export interface OutputFlags {
  json?: boolean;
  out?: string[];
}

/** How to write a result, by the file's extension. JSON is always there. */
export type Writers<Result> = Record<string, (result: Result) => string | Uint8Array | Promise<string | Uint8Array>>;

function writerFor<Result>(path: string, writers: Writers<Result>): Writers<Result>[string] {
  const all: Writers<Result> = { ".json": formatJson, ...writers };
  const writer = all[extname(path).toLowerCase()];
  if (!writer)
    throw new InputError(
      `--out ${path}: this command writes ${Object.keys(all).join(", ")}. Use one of those extensions.`,
    );
  return writer;
}

/** Refuses an unusable --out before the work starts. */
export function checkOutputs<Result>({ out = [] }: OutputFlags, writers: Writers<Result>, input: string): void {
  for (const path of out) {
    writerFor(path, writers);
    checkWritable(path);
    if (existsSync(path) && existsSync(input) && realpathSync(path) === realpathSync(input)) {
      throw new InputError(`--out ${path} would overwrite the input. Choose another name.`);
    }
  }
}

/** Prints first, so that a file that cannot be written does not lose the result. */
export async function deliver<Result extends { warnings: string[] }>(
  result: Result,
  flags: OutputFlags,
  summary: (result: Result) => string,
  writers: Writers<Result>,
): Promise<void> {
  process.stdout.write(flags.json ? `${JSON.stringify(result)}\n` : printable(summary(result)));
  for (const warning of result.warnings) process.stderr.write(`${printable(wrap(`Warning: ${warning}`, 2))}\n`);
  for (const path of flags.out ?? []) {
    writeAtomically(path, await writerFor(path, writers)(result));
    process.stderr.write(`Wrote ${path}\n`);
  }
}
