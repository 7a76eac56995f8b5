import { NoConvergence } from "../errors.js";
import { applyScales, balancingScales } from "./balance.js";
import { type Dense, entry, identity } from "./dense.js";
import { withScratch } from "./workspace.js";

export interface Complex {
  re: number;
  im: number;
}

/** A = ZTZ' with Z orthogonal and T upper triangular but for a 2 × 2 block for each complex pair. */
export interface Schur {
  T: Dense;
  Z: Dense;
  /** In the order of T's diagonal. */
  eigenvalues: Complex[];
}

/** The eigenvalues of the diagonal blocks of T. A 2 × 2 block may hold two real ones. */
export function blockEigenvalues(T: Dense): Complex[] {
  const values: Complex[] = [];
  for (let k = 0; k < T.rows; k++) {
    const a = entry(T, k, k);
    if (k + 1 === T.rows || entry(T, k + 1, k) === 0) {
      values.push({ re: a, im: 0 });
      continue;
    }
    const d = entry(T, k + 1, k + 1);
    const coupling = entry(T, k, k + 1) * entry(T, k + 1, k);
    const centre = (a + d) / 2;
    const discriminant = ((a - d) / 2) ** 2 + coupling;
    const root = Math.sqrt(Math.abs(discriminant));
    if (discriminant < 0) {
      values.push({ re: centre, im: root }, { re: centre, im: -root });
    } else {
      const larger = centre + (centre < 0 ? -root : root);
      values.push({ re: larger, im: 0 }, { re: larger === 0 ? 0 : (a * d - coupling) / larger, im: 0 });
    }
    k++;
  }
  return values;
}

function iterate(A: Dense, withVectors: boolean): Schur {
  const n = A.rows;
  return withScratch((space) => {
    const t = space.put(A.data);
    const z = withVectors ? space.reserve(n * n) : 0;
    space.kernels.reduceToHessenberg(n, t, z, space.reserve(2 * n));
    const converged = space.kernels.iterateToSchur(n, t, z);
    const T = { rows: n, columns: n, data: space.read(t, n * n) };
    const eigenvalues = blockEigenvalues(T);
    if (!converged || !eigenvalues.every(({ re, im }) => Number.isFinite(re + im))) {
      throw new NoConvergence("The eigenvalue iteration did not converge. Check the scale of the model's numbers.");
    }
    return { T, Z: withVectors ? { rows: n, columns: n, data: space.read(z, n * n) } : identity(0), eigenvalues };
  });
}

export function realSchur(A: Dense): Schur {
  return iterate(A, true);
}

/** The eigenvalues of A, found after balancing. */
export function eigenvalues(A: Dense): Complex[] {
  return iterate(applyScales(A, balancingScales(A)), false).eigenvalues;
}

/** The largest real part. */
export function abscissa(values: readonly Complex[]): number {
  return values.reduce((largest, { re }) => Math.max(largest, re), -Infinity);
}

/** The same form with the chosen eigenvalues first. A complex pair moves as one. */
export function orderSchur(schur: Schur, isChosen: (eigenvalue: Complex, index: number) => boolean): Schur {
  const n = schur.T.rows;
  const chosen = schur.eigenvalues.map((value, index) => Number(isChosen(value, index)));
  return withScratch((space) => {
    const t = space.put(schur.T.data);
    const z = space.put(schur.Z.data);
    if (!space.kernels.reorderSchur(n, t, z, space.putInts(chosen))) {
      throw new NoConvergence("Two groups of eigenvalues are too close to separate. Add damping or rescale the model.");
    }
    const T = { rows: n, columns: n, data: space.read(t, n * n) };
    return { T, Z: { rows: n, columns: n, data: space.read(z, n * n) }, eigenvalues: blockEigenvalues(T) };
  });
}

/** The most copies of one value, equal to within what an iterative eigenvalue solver leaves. */
export function highestMultiplicity(values: readonly Complex[]): number {
  let highest = 0;
  for (const { re, im } of values) {
    const reach = 1e-14 * (re * re + im * im);
    highest = Math.max(
      highest,
      values.reduce((count, other) => count + Number((re - other.re) ** 2 + (im - other.im) ** 2 <= reach), 0),
    );
  }
  return highest;
}

export function spectralRadius(values: readonly Complex[]): number {
  return values.reduce((largest, { re, im }) => Math.max(largest, Math.hypot(re, im)), 0);
}
