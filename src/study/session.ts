import type { CriterionName, Problem } from "../criteria/criterion.js";
import { criteria } from "../criteria/index.js";
import { InputError } from "../errors.js";
import type { Locations } from "../geometry/shape.js";
import type { Plant } from "../plants/plant.js";
import { fastMethod } from "../riccati/hinf-fast.js";
import { gameMethod } from "../riccati/hinf-game.js";
import type { Region } from "../search/region.js";
import { buildPlant } from "./build/plant.js";
import { buildRegion } from "./build/region.js";
import type { Job } from "./job.js";
import { Memo } from "./memo.js";
import { parseStudy } from "./parse.js";
import type { Study } from "./schema/study.js";
import { repeatedModeWarnings, studyWarnings } from "./warnings.js";

/** A study with its plant built: what every job starts from. */
export class Session {
  readonly region: Region;

  constructor(
    readonly study: Study,
    readonly plant: Plant,
  ) {
    this.region = buildRegion(study, plant.domain);
  }

  static async open(input: unknown, job: Job, memo = new Memo()): Promise<Session> {
    const study = parseStudy(input);
    return new Session(study, await job.step("Building the model", () => buildPlant(study, memo)));
  }

  /** The problem at these locations: on the system that `criterion` prices, or else on the one that controllers are designed for. */
  problemAt(locations: Locations, criterion?: CriterionName): Problem {
    const { plant, study } = this;
    const kept = criterion && criteria[criterion].onKeptModes ? plant.keptModesAt?.(locations) : undefined;
    const system = kept ?? plant.systemAt(locations);
    return {
      ...system,
      weight: study.actuators.weight,
      method: study.solver === "game" ? gameMethod : fastMethod,
      tolerance: study.tolerance,
    };
  }

  /** All that speaks against trusting the criterion's cost at these locations, before it is worked out. */
  doubtsAt(locations: Locations, criterion: CriterionName): string[] {
    const { poles } = this.problemAt(locations, criterion).dynamics.form();
    const repeats = repeatedModeWarnings(poles, locations.length, criteria[criterion].onKeptModes === true);
    return [...repeats, ...studyWarnings(this.study, criterion), ...this.plant.warningsAt(locations)];
  }

  /** The session on the plant's quick stand-in, where that criterion needs one to search on. */
  forScreening(criterion: CriterionName): Session | undefined {
    const { screeningAt, ...rest } = this.plant;
    return screeningAt && !criteria[criterion].onKeptModes
      ? new Session(this.study, { ...rest, systemAt: screeningAt })
      : undefined;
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
