import type { CriterionName } from "../criteria/criterion.js";
import type { Study } from "./schema/study.js";

const hasState = (footprints: readonly { type: string }[]): boolean => footprints.some(({ type }) => type === "state");

/** What can be said against a study before any solve. The convergence traps are those of Kasinathan (2012). */
export function studyWarnings(study: Study, criterion: CriterionName): string[] {
  const warnings: string[] = [];
  const advice =
    "need not converge as the model is refined, so cost and location may depend on its size. Check with `antinode converge`";
  if (criterion === "hinf" && hasState(study.disturbances)) {
    warnings.push(`With a state disturbance the hinf cost ${advice}, or use patch disturbances.`);
  }
  const sumsAllModes = criterion.startsWith("lq-") || (criterion === "h2" && hasState(study.disturbances));
  if (sumsAllModes && hasState(study.outputs)) {
    warnings.push(`With a state output the LQ cost ${criterion} ${advice}, or use patch outputs.`);
  }
  if (study.actuators.type === "uniform")
    warnings.push("A uniform actuator acts everywhere, so its location has no effect on the cost.");
  if (study.outputs.some(({ type, quantity }) => type === "state" && quantity)) {
    warnings.push("A state output takes in displacement and velocity together, so its `quantity` has no effect.");
  }
  return warnings;
}
