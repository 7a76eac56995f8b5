// From the equations as users write them to A'Y + YA − YBB'Y + Q = 0, and back.
import { InputError, show } from "../errors.js";
import {
  add,
  asymmetry,
  type Dense,
  EPSILON,
  identity,
  scaledBy,
  subtract,
  symmetrize,
  times,
  timesTranspose,
} from "../linalg/dense.js";
import { transpose, transposeTimes, zeros } from "../linalg/dense.js";
import { cholesky, factorLu, solveTriangular } from "../linalg/factor.js";

export const MATRIX_NAMES = ["A", "B", "C", "D", "E", "Q", "R", "S"] as const;
export type MatrixName = (typeof MATRIX_NAMES)[number];
export type Matrices = Partial<Record<MatrixName, Dense>>;

/** Asymmetry up to this is taken for rounding. */
const SYMMETRY_TOLERANCE = 1e-10;

export function sizeOf(A: { rows: number; columns: number }): string {
  return `${A.rows} × ${A.columns}`;
}

/** Throws unless A is there and square, and every other matrix fits it. */
export function checkSizes<M extends { rows: number; columns: number }>(
  matrices: Partial<Record<MatrixName, M>>,
  required: readonly MatrixName[],
): void {
  const missing = required.find((name) => !matrices[name]);
  const { A, B } = matrices;
  if (missing || !A)
    throw new InputError(`The matrix ${missing ?? "A"} is missing. The problem needs ${required.join(", ")}.`);
  if (A.rows !== A.columns || A.rows === 0)
    throw new InputError(`A is ${sizeOf(A)}, but it must be square and not empty.`);
  const [n, m] = [A.rows, B?.columns];
  const shapes: Record<string, (number | undefined)[]> = {
    B: [n],
    C: [undefined, n],
    D: [n],
    E: [n, n],
    Q: [n, n],
    R: [m, m],
    S: [n, m],
  };
  for (const [name, [rows, columns]] of Object.entries(shapes)) {
    const matrix = matrices[name as MatrixName];
    if (!matrix || (matrix.rows === (rows ?? matrix.rows) && matrix.columns === (columns ?? matrix.columns))) continue;
    const against =
      B && (name === "R" || (name === "S" && matrix.rows === n)) ? `B is ${sizeOf(B)}` : `A is ${sizeOf(A)}`;
    const needed = [rows !== undefined && `${rows} rows`, columns !== undefined && `${columns} columns`]
      .filter(Boolean)
      .join(" and ");
    throw new InputError(
      `${name} is ${sizeOf(matrix)} but ${against}, so ${name} needs ${needed}. Check whether it is transposed.`,
    );
  }
}

export function symmetric(matrix: Dense, name: string): Dense {
  const size = asymmetry(matrix);
  if (size <= SYMMETRY_TOLERANCE) return symmetrize(matrix);
  throw new InputError(
    `${name} is not symmetric: ‖${name} − ${name}'‖ is ${show(size, 2)} of ‖${name}‖. Use (${name} + ${name}')/2 if that is what you mean.`,
  );
}

export function stateWeight({ Q, C }: Matrices): Dense {
  if (Q && C) throw new InputError("The problem has both Q and C. Give Q, or C for Q = C'C, but not both.");
  if (Q) return symmetric(Q, "Q");
  if (C) return transposeTimes(C, C);
  throw new InputError("The problem has neither Q nor C. Give the state weight Q, or C for Q = C'C.");
}

export interface Descriptor {
  /** E⁻¹M */
  divide(M: Dense): Dense;
  /** X from Y = E'XE. */
  recover(Y: Dense): Dense;
}

export function descriptor(E: Dense | undefined): Descriptor {
  if (!E) return { divide: (M) => M, recover: (Y) => Y };
  // Rows are equilibrated first, so that mixed units do not pass for singularity.
  const scales = new Float64Array(E.rows).map(
    (_, i) =>
      1 / E.data.reduce((largest, value, k) => (k % E.rows === i ? Math.max(largest, Math.abs(value)) : largest), 0),
  );
  const balanced = scaledBy(scales, E);
  const [lu, transposed] = [factorLu(balanced), factorLu(transpose(balanced))];
  if (!lu || !transposed || lu.pivotRatio < 4 * EPSILON)
    throw new InputError("E is singular, so the model has algebraic constraints. Eliminate them first.");
  const divideTransposed = (M: Dense): Dense => scaledBy(scales, transposed.solve(M));
  return {
    divide: (M) => lu.solve(scaledBy(scales, M)),
    recover: (Y) => symmetrize(divideTransposed(transpose(divideTransposed(Y)))),
  };
}

export interface StandardForm extends Descriptor {
  A: Dense;
  B: Dense;
  Q: Dense;
  /** K = R⁻¹(B'XE + S') from Y. */
  gain(Y: Dense): Dense;
}

/** Divides by E, folds R into B and removes S. Sizes must have been checked. */
export function standardForm(matrices: Matrices & { A: Dense; B: Dense }): StandardForm {
  const { A, B, E, R = identity(B.columns), S = zeros(B.rows, B.columns) } = matrices;
  const L = cholesky(symmetric(R, "R"));
  if (!L)
    throw new InputError(
      "R is not positive definite, so some input would be free or rewarded. Give every input a positive weight.",
    );
  const { divide, recover } = descriptor(E);
  const input = transpose(solveTriangular(L, transpose(divide(B))));
  const cross = transpose(solveTriangular(L, transpose(S)));
  return {
    A: subtract(divide(A), timesTranspose(input, cross)),
    B: input,
    Q: subtract(stateWeight(matrices), timesTranspose(cross, cross)),
    divide,
    recover,
    gain: (Y) => solveTriangular(L, transpose(add(times(Y, input), cross)), "transposed"),
  };
}
