import type { CriterionName } from "../criteria/criterion.js";
import { criteria } from "../criteria/index.js";
import { NoConvergence, NoSolution } from "../errors.js";
import type { Locations } from "../geometry/shape.js";
import type { Measure, Objective } from "../search/objective.js";
import type { Job } from "./job.js";
import type { Session } from "./session.js";

/** Infinity where no controller exists, and NaN where a solver failed to find out. */
export function measureAt(
  session: Session,
  name: CriterionName,
  kind: Measure,
  locations: Locations,
  level = Infinity,
): number {
  const criterion = criteria[name];
  try {
    const problem = session.problemAt(locations, name);
    const shortcut = kind === "cost" ? undefined : criterion[kind];
    return shortcut ? shortcut(problem, level) : criterion.price(problem).cost;
  } catch (error) {
    if (error instanceof NoSolution) return Infinity;
    if (error instanceof NoConvergence) return NaN;
    throw error;
  }
}

/** Evaluations a second, from operation counts. A clock would make the search depend on the machine. */
function estimateRate(session: Session, name: CriterionName, sample: Locations): Objective["rate"] {
  const { dynamics, B } = session.problemAt(sample, name);
  const n = dynamics.order;
  const columns = B.columns + dynamics.D.columns;
  const slowdown = name === "hinf" && session.study.solver === "game" ? 100 : 1;
  const solve =
    name === "gramian" ? 4e-5 + 3e-8 * n * n * (2 + B.columns) : slowdown * (2e-4 + 1e-6 * n * n + 2e-8 * n ** 3);
  const resolvent = dynamics.form().blockDiagonal ? n : (n * n) / 8;
  const placing = B.columns * session.plant.placingSeconds;
  return {
    // A search leans on the H∞ cost only where the bound is loose, and there it takes about eight solves.
    cost: 1 / (placing + (criteria[name].bound ? 8 * solve : solve)),
    surrogate: 1 / (placing + solve),
    bound: 1 / (placing + 3e-5 + 1e-7 * columns * (resolvent + n * (Math.min(columns, 20) + dynamics.C.rows))),
  };
}

/** The cost of a criterion as a function of the free actuators. */
export class StudyObjective implements Objective {
  readonly bounded: boolean;
  readonly rate: Objective["rate"];
  /** Placements at which a solver failed, and which therefore counted as infinite. */
  failures = 0;

  private constructor(
    private readonly session: Session,
    private readonly name: CriterionName,
    private readonly job: Job,
    sample: Locations,
  ) {
    this.bounded = criteria[name].bound !== undefined;
    this.rate = estimateRate(session, name, this.withFixed(sample));
  }

  /** A plant is reduced when it is first priced, which can take a while. */
  static prepare(session: Session, name: CriterionName, job: Job, sample: Locations): Promise<StudyObjective> {
    return job.step("Reducing the model", () => new StudyObjective(session, name, job, sample));
  }

  withFixed(placement: Locations): Locations {
    return [...this.session.region.fixed, ...placement];
  }

  measure(kind: Measure, placement: Locations, level: number): number {
    const value = measureAt(this.session, this.name, kind, this.withFixed(placement), level);
    if (!Number.isNaN(value)) return value;
    this.failures++;
    return Infinity;
  }

  async measureAll(kind: Measure, placements: Locations[], level: number, onEach?: () => void): Promise<number[]> {
    const values: number[] = [];
    for (const placement of placements) {
      if (this.job.isDueToPause) await this.job.pause();
      values.push(this.measure(kind, placement, level));
      onEach?.();
    }
    return values;
  }

  get warnings(): string[] {
    if (this.failures === 0) return [];
    return [
      `The solver reached no answer at ${this.failures} of the placements tried, which count as having no controller.`,
    ];
  }
}
