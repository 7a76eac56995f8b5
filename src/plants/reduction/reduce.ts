import type { Locations } from "../../geometry/shape.js";
import { Analysis } from "../../linalg/sparse/analysis.js";
import { once } from "../../riccati/dynamics.js";
import type { Plant, System } from "../plant.js";
import { type FirstOrderModel, onBasis, projectModel } from "./first-order.js";
import { KrylovSpace } from "./krylov-space.js";
import { Pencil, transposeOnPattern } from "./pencil.js";
import { reduceWholeState } from "./whole-state.js";

/**
 * P lies in the space that the outputs can observe, whatever B and D are. So one basis, grown from C', serves every
 * location, criterion and γ. It also holds the modes that do not decay, so that an undetectable one is reported.
 */
function reduceByOutputs(model: FirstOrderModel, pencil: Pencil): (locations: Locations) => System {
  const { outputs, tolerance } = model;
  const space = new KrylovSpace(
    pencil,
    pencil.lastingModes(outputs.some((row) => row.some((value) => value !== 0)) ? 0 : 1).vectors,
  );
  space.grow(outputs, (rounds) => rounds > 1 && space.gramianResidual(outputs) <= tolerance);
  const projection = projectModel(model, space, "outputs");
  return (locations) => ({
    dynamics: projection.dynamics,
    B: projection.inputs(model.inputsAt(locations)),
    fullOrderResidual: (P) => space.residual(outputs, onBasis(projection, P)),
  });
}

function reduceToModes(model: FirstOrderModel, pencil: Pencil): (locations: Locations) => System {
  const projection = projectModel(model, new KrylovSpace(pencil, pencil.slowModes(model.modes).vectors), "outputs");
  return (locations) => ({ dynamics: projection.dynamics, B: projection.inputs(model.inputsAt(locations)) });
}

/** The parts of a plant that come from a large first-order model. Each is worked out when first needed. */
export function reduceFirstOrder(
  model: FirstOrderModel,
): Pick<Plant, "unknowns" | "systemAt" | "screeningAt" | "keptModesAt" | "spectrum"> {
  const { E, A, symmetric, growthGuess } = model;
  const analysis = once(() => new Analysis(E, model.positions));
  const forward = once(() => new Pencil(E, A, symmetric, analysis(), growthGuess));
  const adjoint = symmetric
    ? forward
    : once(() => new Pencil(E, transposeOnPattern(A), false, analysis(), growthGuess));
  const byOutputs = once(() => reduceByOutputs(model, adjoint()));
  const wholeState = once(() => reduceWholeState(model, forward()));
  const keptModes = once(() => reduceToModes(model, adjoint()));
  return {
    unknowns: E.rows,
    systemAt: (locations) => (model.stateOutput ? wholeState().systemAt(locations) : byOutputs()(locations)),
    screeningAt: model.stateOutput ? (locations) => wholeState().screeningAt(locations) : undefined,
    keptModesAt: (locations) => keptModes()(locations),
    spectrum() {
      const poles = adjoint()
        .slowModes(model.modes)
        .poles.sort((a, b) => b.re - a.re);
      return {
        rates: poles.map(({ re }) => 0 - re),
        ...(poles.some(({ im }) => im !== 0) && { oscillations: poles.map(({ im }) => Math.abs(im)) }),
      };
    },
  };
}
