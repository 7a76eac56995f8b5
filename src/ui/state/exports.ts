import { formatCsv, type Table } from "../../formats/csv-write.js";
import { formatJson } from "../../formats/json.js";
import type { Evaluation } from "../../study/jobs/evaluate.js";
import { comparisonTable, convergenceTable, landscapeTable, locationsTable } from "../../study/tables.js";
import { jobEngine } from "../engine/engine.js";
import { platform } from "../platform.js";
import { file } from "./document.js";
import { attempt } from "./files.js";
import { freshResult } from "./jobs.js";
import { inputFailure, landscape, landscapeIsCurrent } from "./live.js";
import { placement, study } from "./scene.js";

type Contents = string | Uint8Array;

/** Saves under the study's name with `suffix` added, such as "locations.csv". */
export function exportFile(suffix: string, produce: () => Contents | Promise<Contents>): Promise<void> {
  return attempt(async () => {
    const contents = await produce();
    const name = `${file.value?.fileName.replace(/\.json$/i, "") ?? "study"}-${suffix}`;
    await platform.save({ name, bytes: typeof contents === "string" ? new TextEncoder().encode(contents) : contents });
  });
}

export interface Export {
  label: string;
  /** By extension. Empty while there is nothing current to export. */
  formats: Record<string, () => Contents | Promise<Contents>>;
}

function tabled<Result>(
  label: string,
  produce: (() => Result | Promise<Result>) | undefined,
  table: (result: Result) => Table,
): Export {
  return {
    label,
    formats: produce
      ? { csv: async () => formatCsv(table(await produce())), json: async () => formatJson(await produce()) }
      : {},
  };
}

/** Stale results are not on offer. */
export function availableExports(): Export[] {
  const [current, locations] = [inputFailure.value ? undefined : study.value, placement.value];
  const [optimum, comparison, convergence] = [
    freshResult("optimum"),
    freshResult("comparison"),
    freshResult("convergence"),
  ];
  const isOptimum = optimum?.locations.join() === locations.join();
  const design =
    current &&
    ((): Evaluation | Promise<Evaluation> =>
      isOptimum ? optimum : jobEngine.call("evaluate", current, { locations }));
  const shown = landscapeIsCurrent.value ? landscape.value : undefined;
  return [
    tabled("Locations", design, locationsTable),
    tabled("Landscape", shown && (() => landscapeTable(shown.slice, shown.map)), (table) => table),
    tabled("Comparison", comparison && (() => comparison), comparisonTable),
    tabled("Convergence", convergence && (() => convergence), convergenceTable),
  ];
}
