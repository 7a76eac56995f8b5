// The Lyapunov operator X ↦ A'X + XA for a block diagonal A, inverted in real arithmetic.
// A block is σI + N with N² = δI, so the solution for right side M is X_ij = Σ c_pq (N_i')^p M_ij N_j^q over p, q in {0, 1}.
// The c_pq of all pairs of blocks make one symmetric n × n table, the real form of the Cauchy matrix 1/(λ_i + λ_j).
// `bands` holds three numbers a state: A's diagonal entry, the one below it and the one to its right.
import { at, get, offset, set } from "./vector";

export function blockSize(bands: usize, k: i32): i32 {
  return get(bands, 3 * k + 1) != 0 ? 2 : 1;
}

/** N is [h above; below −h]. This is h. */
function spread(bands: usize, k: i32): f64 {
  return blockSize(bands, k) == 2 ? (get(bands, 3 * k) - get(bands, 3 * k + 3)) / 2 : 0;
}

function discriminant(bands: usize, k: i32): f64 {
  const h = spread(bands, k);
  return h * h + get(bands, 3 * k + 1) * get(bands, 3 * k + 2);
}

export function tabulateCauchy(n: i32, bands: usize, table: usize): void {
  for (let j = 0; j < n; j += blockSize(bands, j)) {
    const wide = blockSize(bands, j) == 2;
    const delta = discriminant(bands, j);
    for (let i = 0; i < n; i += blockSize(bands, i)) {
      const tall = blockSize(bands, i) == 2;
      const s = get(bands, 3 * i) - spread(bands, i) + (get(bands, 3 * j) - spread(bands, j));
      const u = s * s + (delta - discriminant(bands, i));
      const reciprocal = 1 / (u * u - 4 * s * s * delta);
      const c = at(table, n, i, j);
      set(c, 0, s * (u - 2 * delta) * reciprocal);
      if (tall) set(c, 1, -u * reciprocal);
      if (wide) set(c, n, (u - 2 * s * s) * reciprocal);
      if (tall && wide) set(c, n + 1, 2 * s * reciprocal);
    }
  }
}

/** w ← (g·k, Ng·k) for each block. With z = table·w, the solution for M = kh' has X'g = `addMixed` of z and h. */
export function pairUp(n: i32, bands: usize, g: usize, k: usize, w: usize): void {
  for (let i = 0; i < n; i++) {
    const g0 = get(g, i);
    const below = get(bands, 3 * i + 1);
    if (below == 0) {
      set(w, i, g0 * get(k, i));
      continue;
    }
    const g1 = get(g, i + 1);
    const h = spread(bands, i);
    set(w, i, g0 * get(k, i) + g1 * get(k, i + 1));
    set(w, i + 1, (h * g0 + get(bands, 3 * i + 2) * g1) * get(k, i) + (below * g0 - h * g1) * get(k, i + 1));
    i++;
  }
}

/** out += factor·(z₀I + z₁N')v for each block. */
export function addMixed(n: i32, bands: usize, factor: f64, z: usize, v: usize, out: usize): void {
  for (let i = 0; i < n; i++) {
    const z0 = factor * get(z, i);
    const v0 = get(v, i);
    const below = get(bands, 3 * i + 1);
    if (below == 0) {
      set(out, i, get(out, i) + z0 * v0);
      continue;
    }
    const z1 = factor * get(z, i + 1);
    const v1 = get(v, i + 1);
    const h = spread(bands, i);
    set(out, i, get(out, i) + z0 * v0 + z1 * (h * v0 + below * v1));
    set(out, i + 1, get(out, i + 1) + z0 * v1 + z1 * (get(bands, 3 * i + 2) * v0 - h * v1));
    i++;
  }
}

/** Overwrites a symmetric M by the X with A'X + XA = M. */
export function solveModalLyapunov(n: i32, bands: usize, table: usize, m: usize): void {
  for (let j = 0; j < n; j += blockSize(bands, j)) {
    // In a block of one, N = 0 and the second row or column is the first again.
    const right = (blockSize(bands, j) - 1) * n;
    const hj = spread(bands, j);
    const belowJ = get(bands, 3 * j + 1);
    const aboveJ = get(bands, 3 * j + 2);
    for (let i = j; i < n; i += blockSize(bands, i)) {
      const down = blockSize(bands, i) - 1;
      const x = at(m, n, i, j);
      const c = at(table, n, i, j);
      const m00 = get(x, 0);
      const m10 = get(x, down);
      const m01 = get(x, right);
      const m11 = get(x, right + down);
      // T = M·N_j; then X = U + N_i'V with U = c₀₀M + c₀₁T and V = c₁₀M + c₁₁T.
      const t00 = m00 * hj + m01 * belowJ;
      const t10 = m10 * hj + m11 * belowJ;
      const t01 = m00 * aboveJ - m01 * hj;
      const t11 = m10 * aboveJ - m11 * hj;
      const c00 = get(c, 0);
      const c10 = get(c, down);
      const c01 = get(c, right);
      const c11 = get(c, right + down);
      const v00 = c10 * m00 + c11 * t00;
      const v10 = c10 * m10 + c11 * t10;
      const v01 = c10 * m01 + c11 * t01;
      const v11 = c10 * m11 + c11 * t11;
      const h = spread(bands, i);
      const below = get(bands, 3 * i + 1);
      const above = get(bands, 3 * i + 2);
      set(x, right + down, c00 * m11 + c01 * t11 + above * v01 - h * v11);
      set(x, right, c00 * m01 + c01 * t01 + h * v01 + below * v11);
      set(x, down, c00 * m10 + c01 * t10 + above * v00 - h * v10);
      set(x, 0, c00 * m00 + c01 * t00 + h * v00 + below * v10);
    }
  }
  for (let j = 0; j < n; j++) for (let i = j + 1; i < n; i++) set(m, j + i * n, get(m, i + j * n));
}

/** The Frobenius norm of A'X + XA − M, from the lower triangle of M. */
export function modalResidual(n: i32, bands: usize, x: usize, m: usize): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < n; j++) {
    const column = at(x, n, 0, j);
    const other = j + partnerStep(bands, j);
    const coupling = couplingOf(bands, j);
    for (let i = j; i < n; i++) {
      const own = (get(bands, 3 * i) + get(bands, 3 * j)) * get(column, i);
      const coupled = couplingOf(bands, i) * get(column, i + partnerStep(bands, i)) + coupling * get(x, i + other * n);
      const entry = own + coupled - get(offset(m, j * n), i);
      sum += (i == j ? 1 : 2) * entry * entry;
    }
  }
  return sqrt(sum);
}

/** From a state to the other one of its block. */
function partnerStep(bands: usize, k: i32): i32 {
  return get(bands, 3 * k + 1) != 0 ? 1 : k > 0 ? -1 : 0;
}

/** The other entry in column k of A. */
function couplingOf(bands: usize, k: i32): f64 {
  return get(bands, 3 * k + 1) != 0 ? get(bands, 3 * k + 1) : k > 0 ? get(bands, 3 * k - 1) : 0;
}
