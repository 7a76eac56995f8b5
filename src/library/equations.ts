// The dense solvers as the library offers them, with ml-matrix at the boundary.
import type { Matrix } from "ml-matrix";
import { NoConvergence, NoSolution } from "../errors.js";
import { type Dense, norm, zeros } from "../linalg/dense.js";
import type { Complex } from "../linalg/schur.js";
import { Dynamics } from "../riccati/dynamics.js";
import { residualOf } from "../riccati/equation.js";
import * as norms from "../riccati/hinf-norm.js";
import { solveLq } from "../riccati/lq.js";
import { lyapunovSolver } from "../riccati/lyapunov.js";
import {
  checkSizes,
  descriptor,
  MATRIX_NAMES,
  type Matrices,
  type MatrixName,
  standardForm,
  stateWeight,
} from "../riccati/standard-form.js";
import { type MatrixInput, toDenseAll, toMatrix } from "./matrix-input.js";

type Given<Needed extends MatrixName, Optional extends MatrixName> = Record<Needed, MatrixInput> &
  Partial<Record<Optional, MatrixInput>>;

function read<Needed extends MatrixName>(
  problem: Partial<Record<MatrixName, MatrixInput>>,
  needed: Needed[],
): Matrices & Record<Needed, Dense> {
  const matrices = toDenseAll(problem, MATRIX_NAMES);
  checkSizes(matrices, needed);
  return matrices as Matrices & Record<Needed, Dense>;
}

/** Solves A'XE + E'XA + Q = 0, where Q is given or is C'C. */
export function solveLyapunov(problem: Given<"A", "Q" | "C" | "E">): { X: Matrix; residual: number } {
  const matrices = read(problem, ["A"]);
  const { divide, recover } = descriptor(matrices.E);
  const [A, Q] = [divide(matrices.A), stateWeight(matrices)];
  const solver = lyapunovSolver(A);
  if (
    solver.eigenvalues.some((a) =>
      solver.eigenvalues.some((b) => Math.hypot(a.re + b.re, a.im + b.im) <= 1e-15 * norm(A)),
    )
  ) {
    throw new NoSolution(
      "Two eigenvalues of A sum to zero, so the Lyapunov equation has no unique solution. Add damping.",
    );
  }
  const Y = solver.solve(Q);
  const residual = residualOf({ A, B: zeros(A.rows, 0), Q }, Y).relative;
  if (!(residual < 1e-8))
    throw new NoConvergence("The Lyapunov solution failed its residual check. Rescale the model.");
  return { X: toMatrix(recover(Y)), residual };
}

/** The stabilizing solution of A'XE + E'XA − (E'XB + S)R⁻¹(B'XE + S') + Q = 0, where Q is given or is C'C. */
export function solveRiccati(problem: Given<"A" | "B", "Q" | "C" | "R" | "E" | "S">): {
  X: Matrix;
  gain: Matrix;
  poles: Complex[];
  residual: number;
} {
  const form = standardForm(read(problem, ["A", "B"]));
  const { X, poles, residual } = solveLq(form);
  return { X: toMatrix(form.recover(X)), gain: toMatrix(form.gain(X)), poles, residual };
}

/** The H∞ norm of C(sE − A)⁻¹B and the frequency in rad/s at which it is reached. Infinite unless the system is stable. */
export function hinfNorm(system: Given<"A" | "B" | "C", "E">): { norm: number; frequency: number } {
  const { A, B, C, E } = read(system, ["A", "B", "C"]);
  const { divide } = descriptor(E);
  const { value, at } = norms.hinfNorm(new Dynamics(divide(A), C, divide(B)));
  return { norm: value, frequency: at };
}
