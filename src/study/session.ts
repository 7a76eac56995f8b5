import type { CriterionName, Problem } from "../criteria/criterion.js";
import { criteria } from "../criteria/index.js";
import { InputError } from "../errors.js";
import type { Locations } from "../geometry/shape.js";
import type { Plant } from "../plants/plant.js";
import { fastMethod } from "../riccati/hinf-fast.js";
import { gameMethod } from "../riccati/hinf-game.js";
import type { Region } from "../search/region.js";
import { buildPlant } from "./build-plant.js";
import { buildRegion } from "./build-region.js";
import type { Job } from "./job.js";
import { parseStudy } from "./parse.js";
import type { Study } from "./schema/study.js";

/** A study with its plant built: what every job starts from. */
export class Session {
  readonly region: Region;

  constructor(
    readonly study: Study,
    readonly plant: Plant,
  ) {
    this.region = buildRegion(study, plant.domain);
  }

  static async open(input: unknown, job: Job): Promise<Session> {
    const study = parseStudy(input);
    return new Session(study, await job.step("Building the model", () => buildPlant(study)));
  }

  problemAt(locations: Locations): Problem {
    const { actuators, solver, tolerance } = this.study;
    const { dynamics, B } = this.plant.systemAt(locations);
    return { dynamics, B, weight: actuators.weight, method: solver === "game" ? gameMethod : fastMethod, tolerance };
  }

  /** Throws unless the study has what the criterion measures. */
  requireInputsOf(name: CriterionName): void {
    const { needsDisturbances, needsOutputs } = criteria[name];
    if (needsDisturbances && this.study.disturbances.length === 0) {
      throw new InputError(
        `the ${name} criterion needs at least one. Add one such as {"type": "uniform"}, or choose lq-mean.`,
        "disturbances",
      );
    }
    if (needsOutputs && this.study.outputs.length === 0) {
      throw new InputError(`the ${name} criterion needs at least one. Add one such as {"type": "state"}.`, "outputs");
    }
  }
}
