// Files, through the desktop shell where there is one and through the browser otherwise.
import type { Bridge, Requests, StudyFile } from "../desktop-bridge.js";

export const bridge = (window as { antinode?: Bridge }).antinode;

export async function readDropped(file: File): Promise<StudyFile> {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

export function chooseFiles(accept: string, multiple = false): Promise<File[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept, multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

const browser: Requests = {
  async startup() {
    const response = await fetch("study");
    if (response.status !== 200) return undefined;
    return {
      name: decodeURIComponent(response.headers.get("x-file-name") ?? "study.json"),
      bytes: new Uint8Array(await response.arrayBuffer()),
    };
  },
  async open() {
    const [file] = await chooseFiles(".json,application/json");
    return file && readDropped(file);
  },
  /** A browser saves by downloading, which it does atomically. */
  async save({ name, bytes }) {
    const url = URL.createObjectURL(new Blob([bytes as BlobPart]));
    Object.assign(document.createElement("a"), { href: url, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
    return { name };
  },
  async report() {},
};

export const platform: Requests = bridge ?? browser;
