import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire as requireFrom } from "node:module";
import { dirname, join } from "node:path";

function packageFolder(): string | undefined {
  try {
    return dirname(requireFrom(import.meta.url).resolve("electron/package.json"));
  } catch {
    return undefined;
  }
}

/** The Electron binary, if it is already on this machine. */
export function installedElectron(folder = packageFolder()): string | undefined {
  if (!folder || !existsSync(join(folder, "path.txt"))) return undefined;
  const binary = join(folder, "dist", readFileSync(join(folder, "path.txt"), "utf8"));
  return existsSync(binary) ? binary : undefined;
}

/** The binary, which the electron package fetches at first use; or why there is none. */
export function findElectron(): { binary: string } | { reason: string } {
  const folder = packageFolder();
  if (!folder) return { reason: "the electron package is not installed" };
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { reason: "there is no display" };
  if (!installedElectron(folder)) {
    if (Number.parseInt(process.versions.node) < 22) return { reason: "fetching it needs Node 22" };
    process.stderr.write("Fetching Electron, once…\n");
    spawnSync(process.execPath, [join(folder, "install.js")], { stdio: "ignore", timeout: 300_000 });
  }
  const binary = installedElectron(folder);
  return binary ? { binary } : { reason: "it could not be fetched" };
}
