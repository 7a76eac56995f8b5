// Wording shared by the front ends.
import { show } from "../errors.js";
import type { Locations } from "../geometry/shape.js";
import type { Evaluation } from "./jobs/evaluate.js";
import type { Sensitivity } from "./jobs/optimize.js";
import type { Spillover } from "./spillover.js";

export function showLocations(locations: Locations, digits = 5): string {
  return locations
    .map((point) => (point.length > 1 ? `(${point.map((x) => show(x, digits)).join(", ")})` : show(point[0], digits)))
    .join(", ");
}

export function showCost(cost: number | null | undefined, digits = 6): string {
  return typeof cost === "number" && Number.isFinite(cost) ? show(cost, digits) : "infinite";
}

/** A relative rise: "+2.1%", or "×8.3" once it passes double. */
export function showRise(rise: number | null | undefined): string {
  if (typeof rise !== "number" || !Number.isFinite(rise)) return "infinite";
  if (Math.abs(rise) < 1e-5) return "same";
  return rise > 1 ? `×${show(1 + rise, 3)}` : `${rise > 0 ? "+" : ""}${show(100 * rise, 2)}%`;
}

export function describeBenefit({ cost, uncontrolledCost }: Evaluation): string | undefined {
  if (!uncontrolledCost || cost === 0) return undefined;
  return `${show(uncontrolledCost)} without control, which is ${show(uncontrolledCost / cost, 3)} times as much`;
}

export function describeSensitivity({ mountingError, worstRise }: Sensitivity): string {
  const effect =
    worstRise === null ? "can leave no controller at all" : `raises the cost by up to ${show(100 * worstRise, 2)}%`;
  return `Mounting an actuator ${show(mountingError, 3)} off its place ${effect}.`;
}

export function describeSpillover({ modes, cost, rise }: Spillover): string {
  const effect = cost === null ? "leaves a mode that does not decay" : `costs ${showCost(cost)} (${showRise(rise)})`;
  return `On a model with ${modes} modes, this controller ${effect}.`;
}
