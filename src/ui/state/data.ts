// The data files that studies name. They are kept by content, in IndexedDB too, so that a reload does not lose them.
import { signal } from "@preact/signals";
import { hashOf } from "../../study/saved.js";

/** The content hash of each file, by its path as the study writes it. */
export type DataFiles = Record<string, string>;

export const blobs = signal(new Map<string, Uint8Array>());

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }),
  );
}

/** Without the database, files are simply asked for again after a reload. */
async function inDatabase(work: (store: IDBObjectStore) => Promise<unknown>): Promise<void> {
  try {
    const opening = indexedDB.open("antinode");
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    const database = await settled(opening);
    await work(database.transaction("files", "readwrite").objectStore("files"));
    database.close();
  } catch {
    return;
  }
}

function hold(hash: string, bytes: Uint8Array): void {
  blobs.value = new Map(blobs.value).set(hash, bytes);
}

export function keepData(files: Record<string, Uint8Array>): DataFiles {
  const hashes = Object.entries(files).map(([path, bytes]) => {
    const hash = hashOf(bytes);
    hold(hash, bytes);
    void inDatabase((store) => settled(store.put(bytes, hash)));
    return [path, hash];
  });
  return Object.fromEntries(hashes);
}

export function recallData(files: DataFiles): Promise<void> {
  return inDatabase(async (store) => {
    for (const hash of Object.values(files).filter((wanted) => !blobs.value.has(wanted))) {
      const bytes: unknown = await settled(store.get(hash));
      if (bytes instanceof Uint8Array) hold(hash, bytes);
    }
  });
}

export function dropDataExcept(wanted: DataFiles[]): Promise<void> {
  const kept = new Set(wanted.flatMap(Object.values));
  return inDatabase(async (store) => {
    for (const hash of await settled(store.getAllKeys()))
      if (!kept.has(hash) && !blobs.value.has(String(hash))) store.delete(hash);
  });
}
