// Figures computed independently in SciPy, for the example studies of the same names.
import { readdirSync } from "node:fs";
import { describe, it } from "vitest";
import { evaluate, optimize } from "../src/index.js";
import { example, expectClose, readJson } from "./support/helpers.js";

const names = readdirSync("test/cases").map((file) => file.replace(".expected.json", ""));

describe.each(names)("%s", (name) => {
  it.each(readJson(`test/cases/${name}.expected.json`))("$command $criterion at $at", async (check) => {
    const study = example(name, { criterion: check.criterion });
    const { cost } = check.command === "evaluate" ? await evaluate(study, check.at) : await optimize(study);
    expectClose(cost, check.cost, check.tolerance);
  });
});
