// The real Schur form of a Hessenberg matrix by Francis's double-shift QR iteration
// (Golub and Van Loan, Matrix Computations, section 7.5).
import { reflectLine, reflectLines, REFLECTOR_BYTES } from "./reflector-chain";
import { at, EPSILON, get, hypotenuse, rotate, set } from "./vector";

const CHAIN_LENGTH = 10;
const chain = memory.data(CHAIN_LENGTH * 40, 16);

/** Rotates rows and columns k, k + 1 of T, and those columns of Z, by (c, s). */
export function rotatePlane(n: i32, t: usize, z: usize, k: i32, firstColumn: i32, rows: i32, c: f64, s: f64): void {
  rotate(n - firstColumn, at(t, n, k, firstColumn), at(t, n, k + 1, firstColumn), n, c, s);
  rotate(rows, at(t, n, 0, k), at(t, n, 0, k + 1), 1, c, s);
  if (z) rotate(n, at(z, n, 0, k), at(z, n, 0, k + 1), 1, c, s);
}

/** Makes the 2 × 2 block at k triangular if its eigenvalues are real. */
export function splitRealPair(n: i32, t: usize, z: usize, k: i32): void {
  const block = at(t, n, k, k);
  const below = get(block, 1);
  if (below == 0) return;
  const half = 0.5 * (get(block, 0) - get(block, n + 1));
  const discriminant = half * half + below * get(block, n);
  if (discriminant < 0) return;
  const top = half + copysign(sqrt(discriminant), half);
  const length = hypotenuse(top, below);
  rotatePlane(n, t, z, k, k, k + 2, top / length, below / length);
  set(block, 1, 0);
}

/** The deflation test of Ahues and Tisseur (1997), which spares small eigenvalues. */
function isNegligible(n: i32, t: usize, k: i32): bool {
  const block = at(t, n, k - 1, k - 1);
  const below = abs(get(block, 1));
  if (below < 1e-280) return true;
  let nearby = abs(get(block, 0)) + abs(get(block, n + 1));
  if (k >= 2) nearby += abs(get(t, k - 1 + (k - 2) * n));
  if (k + 1 < n) nearby += abs(get(t, k + 1 + k * n));
  if (below > EPSILON * nearby) return false;
  const separation = abs(get(block, 0) - get(block, n + 1));
  return (
    below <= EPSILON * EPSILON * nearby || below * abs(get(block, n)) <= EPSILON * abs(get(block, n + 1)) * separation
  );
}

/** One sweep over rows low…high, with shifts centre ± sqrt(discriminant). */
function chaseBulge(n: i32, t: usize, z: usize, low: i32, high: i32, centre: f64, discriminant: f64): void {
  const corner = at(t, n, low, low);
  const shifted = get(corner, 0) - centre;
  let x = shifted * shifted - discriminant + get(corner, n) * get(corner, 1);
  let y = get(corner, 1) * (shifted + get(corner, n + 1) - centre);
  let w = get(corner, 1) * get(corner, n + 2);
  for (let first = low; first < high - 1; first += CHAIN_LENGTH) {
    const length = min(CHAIN_LENGTH, high - 1 - first);
    const end = first + length + 2;
    for (let k = first, reflector = chain; k < first + length; k++, reflector += REFLECTOR_BYTES) {
      const bulge = at(t, n, k, k - 1);
      if (k > low) {
        x = get(bulge, 0);
        y = get(bulge, 1);
        w = get(bulge, 2);
      }
      const squares = x * x + y * y + w * w;
      const norm = squares > 1e-280 && squares < 1e280 ? sqrt(squares) : hypotenuse(x, hypotenuse(y, w));
      const beta = -copysign(norm, x);
      const reciprocal = norm > 1e-290 ? 1 / (x - beta) : 0;
      const tau = norm > 1e-290 ? (beta - x) / beta : 0;
      set(reflector, 0, y * reciprocal);
      set(reflector, 1, w * reciprocal);
      set(reflector, 2, tau);
      set(reflector, 3, tau * y * reciprocal);
      set(reflector, 4, tau * w * reciprocal);
      if (k > low) {
        set(bulge, 0, beta);
        set(bulge, 1, 0);
        set(bulge, 2, 0);
      }
      for (let j = k; j < end; j++) reflectLine(reflector, 1, at(t, n, k, j), 1);
      for (let i = first; i <= min(k + 3, high); i++) reflectLine(reflector, 1, at(t, n, i, k), n);
    }
    // Without Z only the eigenvalues are wanted, and they depend on the active block alone.
    const top = z ? 0 : low;
    reflectLines(chain, length, at(t, n, first, end), 1, n, (z ? n : high + 1) - end);
    reflectLines(chain, length, at(t, n, top, first), n, 1, first - top);
    if (z) reflectLines(chain, length, at(z, n, 0, first), n, 1, n);
  }
  const last = at(t, n, high - 1, high - 2);
  const norm = hypotenuse(get(last, 0), get(last, 1));
  if (norm > 0) rotatePlane(n, t, z, high - 1, high - 2, high + 1, get(last, 0) / norm, get(last, 1) / norm);
  set(last, 1, 0);
}

/** T ← its Schur form and Z ← Z·Q. With z = 0 only the diagonal blocks are right. False at the step limit. */
export function iterateToSchur(n: i32, t: usize, z: usize): bool {
  let high = n - 1;
  let stalled = 0;
  for (let step = 0; step < 60 * n + 300; step++) {
    if (high < 1) return true;
    let low = high;
    while (low > 0 && !isNegligible(n, t, low)) low--;
    if (low > 0) set(t, low + (low - 1) * n, 0);
    if (low >= high - 1) {
      if (low < high) splitRealPair(n, t, z, low);
      high = low - 1;
      stalled = 0;
      continue;
    }
    const block = at(t, n, high - 1, high - 1);
    const half = 0.5 * (get(block, 0) - get(block, n + 1));
    let centre = get(block, n + 1) + half;
    let discriminant = half * half + get(block, 1) * get(block, n);
    stalled++;
    if (stalled % 10 == 0) {
      // An arbitrary shift breaks the symmetry that stalls the iteration on Hamiltonian matrices.
      const size = abs(get(block, 1)) + abs(get(t, high - 1 + (high - 2) * n));
      if (stalled % 20 == 0 && discriminant < 0) {
        centre += 0.37 * abs(get(t, high - 1 + (high - 2) * n));
      } else {
        centre = get(block, n + 1) + 0.75 * size;
        discriminant = -0.4375 * size * size;
      }
    } else if (discriminant > 0) {
      centre -= copysign(sqrt(discriminant), half);
      discriminant = 0;
    }
    chaseBulge(n, t, z, low, high, centre, discriminant);
  }
  return false;
}
