import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../errors.js";
import { MAX_BYTES } from "../formats/limits.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied. Check its permissions, or use another place",
  EPERM: "permission is denied. Close any program that has it open",
  EEXIST: "a file of that name is in the way. Choose another name",
  EROFS: "the disk is read-only. Use another place",
  ENOSPC: "the disk is full. Free some space",
};

function explained<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`) : error;
  }
}

export function readBytes(path: string): Uint8Array {
  return explained("read", path, () => {
    const status = statSync(path);
    if (status.isCharacterDevice()) throw new InputError(`Cannot read ${path}: it is a device. Name a file.`);
    if (status.size > MAX_BYTES) throw new InputError(`Cannot read ${path}: it is larger than the limit of 1 GB.`);
    return readFileSync(path);
  });
}

/** Fails before a long job, not after it, if the result could not be saved. */
export function checkWritable(path: string): void {
  explained("write", path, () => statSync(`${dirname(path)}/.`));
  if (existsSync(path) && statSync(path).isDirectory()) throw new InputError(`Cannot write ${path}: ${CAUSES.EISDIR}.`);
}

/** The file holds its old contents or its new ones, whenever the program stops. */
export function writeAtomically(path: string, contents: string | Uint8Array): void {
  explained("write", path, () => {
    const target = existsSync(path) ? realpathSync(path) : path;
    const temporary = `${target}.${process.pid}.tmp`;
    const file = openSync(temporary, "w", existsSync(target) ? statSync(target).mode : undefined);
    try {
      try {
        writeFileSync(file, contents);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

/** Where a file that a study names is. Paths saved on Windows or macOS work elsewhere. */
export function locate(folder: string, path: string): string {
  const spellings = [path, path.replaceAll("\\", "/")]
    .flatMap((text) => [text, text.normalize("NFC"), text.normalize("NFD")])
    .map((text) => resolve(folder, text));
  return spellings.find(existsSync) ?? spellings[0];
}

export function filesIn(folder: string): (path: string) => Uint8Array {
  return (path) => readBytes(locate(folder, path));
}

export function writeFolder(path: string, files: Record<string, string>): void {
  explained("write", path, () => mkdirSync(path, { recursive: true }));
  for (const [name, contents] of Object.entries(files)) writeAtomically(resolve(path, name), contents);
}
