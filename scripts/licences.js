// The licence texts of the packages that a bundle contains.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export function licencesOf(sourcePaths) {
  const folders = new Set(
    sourcePaths
      .map((path) => /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(path.replace("\0", ""))?.[1])
      .filter(Boolean),
  );
  const notices = new Map();
  for (const folder of folders) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    notices.set(
      name,
      `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`,
    );
  }
  return [...notices.keys()]
    .sort()
    .map((name) => notices.get(name))
    .join(`\n${"-".repeat(72)}\n\n`);
}
