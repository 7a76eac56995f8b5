import type { Domain } from "../geometry/shape.js";
import { type Dense, fromColumns, fromRows, identity, join, zeros } from "../linalg/dense.js";
import { Dynamics } from "../riccati/dynamics.js";
import { actuatorAt, type Field, fieldsOf, type Loads, type Plant, stateGainOf } from "./plant.js";

/** The lowest modes φ of a beam or plate, normalized by mass. */
export interface Modes {
  domain: Domain;
  /** The degrees of freedom of the model that they come from. */
  freedoms: number;
  /** In rad/s, ascending. */
  frequencies: Float64Array;
  /** ∫ φᵢφⱼ, which viscous damping multiplies. */
  overlaps: Dense;
  /** The work of a load on each mode, which is also what it reads from each mode as an output. */
  couplings(field: Field): Float64Array;
  halfWavelength(mode: number): number;
}

export interface Damping {
  viscousDamping: number;
  kelvinVoigtDamping: number;
  dampingRatio: number;
}

/** Places one number a mode in the displacement (0) or velocity (1) entries of a state vector. */
function spread(values: Float64Array, slot: 0 | 1): Float64Array {
  const vector = new Float64Array(2 * values.length);
  for (let j = 0; j < values.length; j++) vector[2 * j + slot] = values[j];
  return vector;
}

/** Blocks [0 ω; −ω −c], with c = c_v∫φφ + c_d ω² + 2ζω. */
function modalMatrix({ frequencies, overlaps }: Modes, damping: Damping): Dense {
  const count = frequencies.length;
  const n = 2 * count;
  const A = zeros(n, n);
  frequencies.forEach((omega, j) => {
    A.data[2 * j + (2 * j + 1) * n] = omega;
    A.data[2 * j + 1 + 2 * j * n] = -omega;
    for (let i = 0; i < count; i++)
      A.data[2 * i + 1 + (2 * j + 1) * n] -= damping.viscousDamping * overlaps.data[i + j * count];
    A.data[(2 * j + 1) * (n + 1)] -= damping.kelvinVoigtDamping * omega ** 2 + 2 * damping.dampingRatio * omega;
  });
  return A;
}

/** A structure in energy coordinates (ωq, q'), in which ‖z‖² is twice the strain and kinetic energy. */
export function structurePlant(modes: Modes, damping: Damping, loads: Loads): Plant {
  const { frequencies } = modes;
  const n = 2 * frequencies.length;
  const force = (field: Field): Float64Array => spread(modes.couplings(field), 1);
  const readings = fieldsOf(loads.outputs).map((output) =>
    output.quantity === "velocity"
      ? force(output)
      : spread(
          modes.couplings(output).map((value, j) => value / frequencies[j]),
          0,
        ),
  );
  const forces = fromColumns(fieldsOf(loads.disturbances).map(force), n);
  const everywhere = stateGainOf(loads.disturbances);
  const D = everywhere ? join([[forces, identity(n, everywhere)]]) : forces;
  const dynamics = new Dynamics(modalMatrix(modes, damping), fromRows(readings, n), D, stateGainOf(loads.outputs));
  return {
    domain: modes.domain,
    unknowns: 2 * modes.freedoms,
    coordinates:
      "z = (ω₁q₁, q₁′, ω₂q₂, q₂′, …), where q is the amplitude of a mass-normalized mode and ω its frequency.",
    systemAt: (locations) => ({
      dynamics,
      B: fromColumns(
        locations.map((at) => force(actuatorAt(loads.actuator, at))),
        n,
      ),
    }),
    spectrum: () => ({
      frequencies: [...frequencies],
      dampingRatios: Array.from(
        frequencies,
        (omega, j) => Math.abs(dynamics.A.data[(2 * j + 1) * (n + 1)]) / (2 * omega),
      ),
    }),
    halfWavelength: modes.halfWavelength,
  };
}
