import type { Locations } from "../../geometry/shape.js";
import {
  block,
  build,
  columnsOf,
  type Dense,
  fromColumns,
  fromRows,
  norm,
  scaled,
  shifted,
  times,
  transposeTimes,
} from "../../linalg/dense.js";
import { factorLu } from "../../linalg/factor.js";
import { apply, expand, projectSparse } from "../../linalg/sparse/sparse.js";
import { once } from "../../riccati/dynamics.js";
import type { Plant, System } from "../plant.js";
import { type FirstOrderModel, onBasis, projectModel, visible } from "./first-order.js";
import { KrylovSpace } from "./krylov-space.js";
import { reduceWholeState } from "./whole-state.js";

function reduceByOutputs(model: FirstOrderModel): (locations: Locations) => System {
  const { operators, outputs } = model;
  // Strong control divides the cost by its loop gain, and the basis must be that much more accurate.
  const pencil = operators.adjoint();
  const loopGain =
    (model.authority * Math.max(0, ...outputs.map((row) => pencil.loadNorm(row)))) / pencil.slowestRate();
  const tightening = 10 ** Math.max(0, Math.round(Math.log10(loopGain)) - 3);
  const space = operators.observedSpace(outputs, Math.max(1e-13, model.tolerance / tightening));
  const projection = projectModel(model, space, "outputs");
  return (locations) => ({
    dynamics: projection.dynamics,
    B: projection.inputs(model.inputsAt(locations)),
    fullOrderResidual: (P) => space.residual(outputs, onBasis(projection, P)),
    // The outputs' basis gets the outputs right but not the field, which also needs the responses to the loads.
    visible() {
      const wider = new KrylovSpace(operators.forward(), space.basis.matrix);
      const inputs = model.inputsAt(locations);
      wider.grow(
        [...inputs.map((input) => expand(input, operators.E.rows)), ...model.disturbances],
        (rounds) => rounds >= 2,
      );
      const own = projectModel(model, wider, "inputs");
      const toDesign = times(projection.into, block(own.back, 0, 0, space.basis.size, wider.basis.size));
      return { ...visible(model, wider, own, own.inputs(inputs)), toDesign };
    },
  });
}

function reduceToModes(model: FirstOrderModel): (locations: Locations) => System {
  const pencil = model.operators.adjoint();
  const projection = projectModel(model, new KrylovSpace(pencil, pencil.slowModes(model.modes).vectors), "outputs");
  return (locations) => ({ dynamics: projection.dynamics, B: projection.inputs(model.inputsAt(locations)) });
}

/** The slowest modes' shapes. Those of an unsymmetric model come by inverse iteration on its small projection. */
function slowShapes({ operators, modes }: FirstOrderModel): Dense {
  const { poles, vectors } = operators.forward().slowModes(modes);
  if (operators.symmetric) return vectors;
  const H = transposeTimes(vectors, fromColumns(columnsOf(vectors).map((vector) => apply(operators.A, vector))));
  const weights = poles
    .sort((a, b) => b.re - a.re)
    .map(({ re, im }) => {
      const near = shifted(H, -re - 1e-7 * norm(H));
      const lu = factorLu(im ? shifted(times(near, near), im * im) : near);
      let x = build(H.rows, 1, (i) => 1 + Math.sin(i));
      for (let step = 0; lu && step < 3; step++) x = lu.solve(scaled(x, 1 / norm(x)));
      return scaled(x, 1 / norm(x)).data;
    });
  return times(vectors, fromColumns(weights));
}

/** The parts of a plant that come from a large first-order model. Each is worked out when first needed. */
export function reduceFirstOrder(
  model: FirstOrderModel,
): Pick<Plant, "unknowns" | "systemAt" | "screeningAt" | "keptModesAt" | "spectrum" | "modeShapesAt"> {
  const byOutputs = once(() => reduceByOutputs(model));
  const wholeState = once(() => reduceWholeState(model));
  const keptModes = once(() => reduceToModes(model));
  return {
    unknowns: model.operators.E.rows,
    systemAt: (locations) => (model.stateOutput ? wholeState().systemAt(locations) : byOutputs()(locations)),
    screeningAt: model.stateOutput ? (locations) => wholeState().screeningAt(locations) : undefined,
    keptModesAt: (locations) => keptModes()(locations),
    spectrum() {
      const poles = model.operators
        .adjoint()
        .slowModes(model.modes)
        .poles.sort((a, b) => b.re - a.re);
      return {
        rates: poles.map(({ re }) => 0 - re),
        ...(poles.some(({ im }) => im !== 0) && { oscillations: poles.map(({ im }) => Math.abs(im)) }),
      };
    },
    modeShapesAt(points) {
      const shapes = slowShapes(model);
      return fromRows(
        points.map((point) => projectSparse(shapes, model.readingAt(point))),
        shapes.columns,
      );
    },
  };
}
