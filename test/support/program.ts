import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect } from "vitest";

export const PROGRAM = resolve("dist/antinode.js");

export function antinode(...args) {
  return spawnSync(process.execPath, [PROGRAM, ...args], { encoding: "utf8", maxBuffer: 1 << 28, timeout: 240_000 });
}

export function antinodeJson(...args) {
  const { status, stdout, stderr } = antinode(...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** A function from file names to paths in a folder that is removed after the test file. */
export function scratchFolder(prefix = "antinode-") {
  const folder = mkdtempSync(join(tmpdir(), prefix));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}
