import { show } from "../errors.js";
import { type Domain, domainBox, type Locations, type Point, showPoint } from "../geometry/shape.js";
import { type Dense, entry, fromRows, identity, join, zeros } from "../linalg/dense.js";
import { Dynamics, once } from "../riccati/dynamics.js";
import {
  actuatorAt,
  type Field,
  fieldsOf,
  type Loads,
  type MeshView,
  type Plant,
  stateGainOf,
  type System,
} from "./plant.js";

/** The lowest modes φ of a beam or plate, normalized by mass. */
export interface Modes {
  domain: Domain;
  /** The degrees of freedom of the finite-element model that they come from, if they do. */
  freedoms?: number;
  elementSize?: number;
  mesh?: MeshView;
  /** In rad/s, ascending. */
  frequencies: Float64Array;
  /** ∫ φᵢφⱼ, which viscous damping multiplies. */
  overlaps: Dense;
  /** The work of a load on each mode, which is also what it reads from each mode as an output. */
  couplings(field: Field): Float64Array;
  shapesAt(point: Point): Float64Array;
  /** The distance between the nodes of a mode, counted from 0. */
  halfWavelength(mode: number): number;
}

export interface Damping {
  viscousDamping: number;
  kelvinVoigtDamping: number;
  dampingRatio: number;
}

/** How many modes to compute when `kept` are kept: the rest serve to check for spillover. */
export function withSpareModes(kept: number): number {
  return kept + Math.min(24, Math.max(4, Math.ceil(kept / 2)));
}

/** The damping matrix in modal coordinates: c_v∫φᵢφⱼ, plus c_d ω² + 2ζω on the diagonal. */
function modalDamping({ frequencies, overlaps }: Modes, damping: Damping): (i: number, j: number) => number {
  return (i, j) =>
    damping.viscousDamping * entry(overlaps, i, j) +
    (i === j ? damping.kelvinVoigtDamping * frequencies[j] ** 2 + 2 * damping.dampingRatio * frequencies[j] : 0);
}

/** Modes with their loads, each a list of one number a mode. */
export interface ModalModel {
  frequencies: Float64Array;
  damping(i: number, j: number): number;
  disturbances: Float64Array[];
  outputs: { couplings: Float64Array; velocity: boolean }[];
  stateDisturbance: number;
  stateOutput: number;
  inputsAt(locations: Locations): Float64Array[];
  shapesAt(point: Point): Float64Array;
}

/** The first `count` modes in energy coordinates (ωq, q'), in which ‖z‖² is twice the strain and kinetic energy. */
export function modalSystem(model: ModalModel, count: number): (locations: Locations) => System {
  const { frequencies } = model;
  const n = 2 * count;
  const A = zeros(n, n);
  for (let j = 0; j < count; j++) {
    A.data[2 * j + (2 * j + 1) * n] = frequencies[j];
    A.data[2 * j + 1 + 2 * j * n] = -frequencies[j];
    for (let i = 0; i < count; i++) A.data[2 * i + 1 + (2 * j + 1) * n] -= model.damping(i, j);
  }
  function onVelocities(loads: Float64Array[]): Dense {
    const matrix = zeros(n, loads.length);
    loads.forEach((load, k) => {
      for (let j = 0; j < count; j++) matrix.data[2 * j + 1 + k * n] = load[j];
    });
    return matrix;
  }
  const reading = (couplings: Float64Array, velocity: boolean): Float64Array =>
    new Float64Array(n).map((_, k) =>
      k % 2 !== Number(velocity) ? 0 : couplings[k >> 1] / (velocity ? 1 : frequencies[k >> 1]),
    );
  const readings = model.outputs.map(({ couplings, velocity }) => reading(couplings, velocity));
  const shapesAt = (points: Point[]): Dense =>
    fromRows(
      points.map((point) => reading(model.shapesAt(point), false)),
      n,
    );
  const forces = onVelocities(model.disturbances);
  const D = model.stateDisturbance ? join([[forces, identity(n, model.stateDisturbance)]]) : forces;
  const dynamics = new Dynamics(A, fromRows(readings, n), D, model.stateOutput);
  return (locations) => {
    const B = onVelocities(model.inputsAt(locations));
    return { dynamics, B, visible: () => ({ dynamics, B, shapesAt }) };
  };
}

/** The parts of a plant that come from its modes, of which the first `kept` are solved. */
export function modalParts(
  model: ModalModel,
  kept: number,
): Pick<Plant, "coordinates" | "systemAt" | "moreModesAt" | "spectrum" | "modeShapesAt" | "warningsAt"> {
  const { frequencies } = model;
  const count = Math.min(kept, frequencies.length);
  const allModes = once(() => modalSystem(model, frequencies.length));
  const splitsPair = frequencies[count] <= frequencies[count - 1] * (1 + 1e-6);
  const split = `Modes ${count} and ${count + 1} have the same frequency and only one is kept, so the result depends on which. Keep one more mode, or one fewer.`;
  return {
    coordinates:
      "z = (ω₁q₁, q₁′, ω₂q₂, q₂′, …), where q is the amplitude of a mass-normalized mode and ω its frequency.",
    systemAt: modalSystem(model, count),
    moreModesAt: (locations) => (count < frequencies.length ? allModes()(locations) : undefined),
    spectrum: () => ({
      frequencies: [...frequencies.slice(0, count)],
      dampingRatios: Array.from({ length: count }, (_, j) => model.damping(j, j) / (2 * frequencies[j])),
    }),
    modeShapesAt: (points) => fromRows(points.map(model.shapesAt), count),
    warningsAt: () => (splitsPair ? [split] : []),
  };
}

/** A piezo reads curvature, which is only piecewise linear on the elements. */
function narrowPiezoWarnings({ elementSize = 0 }: Modes, fields: Field[]): string[] {
  return fields.flatMap((field) =>
    field.type === "piezo" && field.width < elementSize / 2
      ? [
          `The piezo at ${showPoint(field.at)} is too small for the mesh: it is ${show(field.width)} wide, and the elements are ${show(elementSize, 2)}. Raise model.elements.`,
        ]
      : [],
  );
}

export function structurePlant(modes: Modes, kept: number, damping: Damping, loads: Loads): Plant {
  const { low, high } = domainBox(modes.domain);
  const inside = (point: Point): boolean => point.every((x, axis) => x >= low[axis] && x <= high[axis] * (1 + 1e-12));
  const parts = modalParts(
    {
      frequencies: modes.frequencies,
      damping: modalDamping(modes, damping),
      disturbances: fieldsOf(loads.disturbances).map(modes.couplings),
      outputs: fieldsOf(loads.outputs).map((output) => ({
        couplings: modes.couplings(output),
        velocity: output.quantity === "velocity",
      })),
      shapesAt: (point) => (inside(point) ? modes.shapesAt(point) : new Float64Array(modes.frequencies.length)),
      stateDisturbance: stateGainOf(loads.disturbances),
      stateOutput: stateGainOf(loads.outputs),
      inputsAt: (locations) => locations.map((at) => modes.couplings(actuatorAt(loads.actuator, at))),
    },
    kept,
  );
  return {
    ...parts,
    domain: modes.domain,
    mesh: modes.mesh,
    unknowns: 2 * (modes.freedoms ?? kept),
    featureSize: modes.halfWavelength,
    placingSeconds: (modes.freedoms ? 2e-5 : 0) + 1e-7 * modes.frequencies.length,
    warningsAt: (locations) => [
      ...parts.warningsAt(locations),
      ...narrowPiezoWarnings(modes, [
        ...locations.map((at) => actuatorAt(loads.actuator, at)),
        ...fieldsOf([...loads.disturbances, ...loads.outputs]),
      ]),
    ],
  };
}
