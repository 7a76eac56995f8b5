import type { Command } from "commander";
import { formatCsv, type Table } from "../formats/csv-write.js";
import type { Locations } from "../geometry/shape.js";
import { Job } from "../study/job.js";
import { compare } from "../study/jobs/compare.js";
import { converge } from "../study/jobs/converge.js";
import { evaluate } from "../study/jobs/evaluate.js";
import { type ModeList, modes } from "../study/jobs/modes.js";
import { optimize } from "../study/jobs/optimize.js";
import { sweep } from "../study/jobs/sweep.js";
import { parseStudy } from "../study/parse.js";
import { Session } from "../study/session.js";
import { comparisonTable, convergenceTable, locationsTable, modesTable, sweepTable } from "../study/tables.js";
import { addPoint, toCount } from "./arguments.js";
import { columns, paragraphs } from "./layout.js";
import { checkOutputs, deliver } from "./output.js";
import { readStudy, type StudyFlags, withSearchFlags, withStudyFlags } from "./study-flags.js";
import { comparisonSummary, convergenceSummary, evaluationSummary, optimumSummary, sweepSummary } from "./summaries.js";
import { withTerminalHost } from "./terminal-host.js";

interface Flags extends StudyFlags {
  at?: Locations;
  points?: number;
  levels?: number;
}

interface StudyCommand<Result> {
  name: string;
  description: string;
  examples: string[];
  run(study: unknown, flags: Flags, job: Job): Promise<Result>;
  summary(result: Result): string;
  table(result: Result): Table;
}

export function examplesHelp(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  antinode ${example}`).join("\n")}`;
}

function addCommand<Result extends { warnings: string[] }>(
  program: Command,
  definition: StudyCommand<Result>,
): Command {
  const { name, description, examples, run, summary, table } = definition;
  return withStudyFlags(program.command(name).description(description))
    .addHelpText("after", examplesHelp(examples.map((example) => `${name} ${example}`)))
    .action(async (path: string, flags: Flags) => {
      const writers = { ".csv": (result: Result) => formatCsv(table(result)) };
      checkOutputs(flags, writers, path);
      const study = readStudy(path, flags);
      await withTerminalHost(async (host) => deliver(await run(study, flags, new Job(host)), flags, summary, writers));
    });
}

export function addStudyCommands(program: Command): void {
  withSearchFlags(
    addCommand(program, {
      name: "optimize",
      description: "find the best locations, with the controller and the evidence",
      examples: ["study.json", "study.json --criterion lq-mean --set actuators.count=2 --out result.json"],
      run: async (study, _flags, job) => optimize(await Session.open(study, job), job),
      summary: optimumSummary,
      table: locationsTable,
    }),
  );
  addCommand(program, {
    name: "evaluate",
    description: "price locations of your own",
    examples: ["study.json --at 0.25 --at 0.75", "plate.json --at 0.1,0.25 --json"],
    run: async (study, { at = [] }, job) => evaluate(await Session.open(study, job), at, job),
    summary: evaluationSummary,
    table: locationsTable,
  })
    .option("--at <location>", "where an actuator is: x, or x,y; give one for each", addPoint)
    .showHelpAfterError("Write one --at for each actuator: evaluate study.json --at 0.25 --at 0.75");
  withSearchFlags(
    addCommand(program, {
      name: "compare",
      description: "price each criterion's optimum under all the others",
      examples: ["study.json --out comparison.csv"],
      run: async (study, _flags, job) => compare(await Session.open(study, job), job),
      summary: comparisonSummary,
      table: comparisonTable,
    }),
  );
  addCommand(program, {
    name: "sweep",
    description: "list the cost on a grid of locations",
    examples: ["study.json --points 200 --out landscape.csv"],
    run: async (study, { points }, job) => sweep(await Session.open(study, job), points, job),
    summary: sweepSummary,
    table: sweepTable,
  }).option("--points <n>", "points an axis", toCount);
  withSearchFlags(
    addCommand(program, {
      name: "converge",
      description: "refine the model and say whether cost and location have settled",
      examples: ["study.json", "study.json --levels 4"],
      run: (study, { levels = 3 }, job) => converge(parseStudy(study), levels, job),
      summary: convergenceSummary,
      table: convergenceTable,
    }),
  ).option("--levels <n>", "how many sizes of the model; default 3", toCount);
  addCommand<ModeList>(program, {
    name: "modes",
    description: "list the natural frequencies, or the decay rates",
    examples: ["study.json --set model.modes=5"],
    run: async (study, _flags, job) => modes(await Session.open(study, job), job),
    summary: (result) => paragraphs(columns(modesTable(result))),
    table: modesTable,
  });
}
