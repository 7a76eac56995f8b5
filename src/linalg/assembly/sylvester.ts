// Sylvester and Lyapunov equations in real Schur form (Bartels and Stewart, 1972).
import { at, axpy, clear, dot, EPSILON, get, getInt, set, setInt } from "./vector";

const system = memory.data(16 * 8, 16);
const order = memory.data(4 * 4, 16);
const solved = memory.data(4 * 8, 16);
/** The right side of `solveSmallSylvester`, by columns, and then its solution. */
export const smallBlock = memory.data(4 * 8, 16);

export function blockSize(n: i32, t: usize, k: i32): i32 {
  return k + 1 < n && get(t, k + 1 + k * n) != 0 ? 2 : 1;
}

function exchange(x: usize, i: i32, j: i32): void {
  const value = get(x, i);
  set(x, i, get(x, j));
  set(x, j, value);
}

/** Gaussian elimination with complete pivoting. A pivot at rounding level is raised to that level. */
function solveSystem(size: i32): void {
  let floor: f64 = 1e-290;
  for (let k = 0; k < size; k++) setInt(order, k, k);
  for (let k = 0; k < size; k++) {
    let row = k;
    let column = k;
    let largest: f64 = -1;
    for (let j = k; j < size; j++) {
      for (let i = k; i < size; i++) {
        if (abs(get(system, i + 4 * j)) > largest) {
          largest = abs(get(system, i + 4 * j));
          row = i;
          column = j;
        }
      }
    }
    if (k == 0) floor = max(floor, EPSILON * largest);
    for (let j = 0; j < size; j++) exchange(system, k + 4 * j, row + 4 * j);
    for (let i = 0; i < size; i++) exchange(system, i + 4 * k, i + 4 * column);
    exchange(smallBlock, k, row);
    const unknown = getInt(order, k);
    setInt(order, k, getInt(order, column));
    setInt(order, column, unknown);
    if (largest < floor) set(system, 5 * k, floor);
    for (let i = k + 1; i < size; i++) {
      const factor = get(system, i + 4 * k) / get(system, 5 * k);
      for (let j = k + 1; j < size; j++)
        set(system, i + 4 * j, get(system, i + 4 * j) - factor * get(system, k + 4 * j));
      set(smallBlock, i, get(smallBlock, i) - factor * get(smallBlock, k));
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    let sum = get(smallBlock, k);
    for (let j = k + 1; j < size; j++) sum -= get(system, k + 4 * j) * get(solved, j);
    set(solved, k, sum / get(system, 5 * k));
  }
  for (let k = 0; k < size; k++) set(smallBlock, getInt(order, k), get(solved, k));
}

/** Solves op(A)·X + sign·X·B = smallBlock for blocks A (p × p) and B (q × q) of a matrix of order n. */
export function solveSmallSylvester(n: i32, a: usize, p: i32, transposed: bool, b: usize, q: i32, sign: f64): void {
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < p; i++) {
      for (let l = 0; l < q; l++) {
        for (let k = 0; k < p; k++) {
          const left = j == l ? get(a, transposed ? k + i * n : i + k * n) : 0;
          const right = i == k ? sign * get(b, l + j * n) : 0;
          set(system, i + p * j + 4 * (k + p * l), left + right);
        }
      }
    }
  }
  solveSystem(p * q);
}

function storeBlock(n: i32, target: usize, p: i32, q: i32): void {
  for (let column = 0; column < q; column++) {
    for (let row = 0; row < p; row++) set(target, row + column * n, get(smallBlock, row + p * column));
  }
}

/** Y ← the solution of T'Y + YT = Y, for symmetric Y and T in Schur form. */
export function solveSchurLyapunov(n: i32, t: usize, y: usize): void {
  for (let j = 0; j < n; j += blockSize(n, t, j)) {
    const q = blockSize(n, t, j);
    for (let column = j; column < j + q; column++) {
      for (let k = 0; k < j; k++) {
        const coupling = get(t, k + column * n);
        if (coupling != 0) axpy(n - j, -coupling, at(y, n, j, k), at(y, n, j, column));
        set(y, k + column * n, get(y, column + k * n));
      }
    }
    for (let i = j; i < n; i += blockSize(n, t, i)) {
      const p = blockSize(n, t, i);
      for (let column = 0; column < q; column++) {
        for (let row = 0; row < p; row++) {
          const known = dot(i, at(t, n, 0, i + row), at(y, n, 0, j + column));
          set(smallBlock, row + p * column, get(y, i + row + (j + column) * n) - known);
        }
      }
      solveSmallSylvester(n, at(t, n, i, i), p, true, at(t, n, j, j), q, 1);
      storeBlock(n, at(y, n, i, j), p, q);
    }
  }
}

/** Y ← the solution of T'YT − Y = Y, for T in Schur form. `work` holds n numbers. */
export function solveSchurStein(n: i32, t: usize, y: usize, work: usize): void {
  for (let j = 0; j < n; j += blockSize(n, t, j)) {
    const q = blockSize(n, t, j);
    for (let column = j; column < j + q; column++) {
      clear(n, work);
      for (let k = 0; k < j; k++) axpy(n, get(t, k + column * n), at(y, n, 0, k), work);
      for (let i = 0; i < n; i++)
        set(y, i + column * n, get(y, i + column * n) - dot(min(n, i + 2), at(t, n, 0, i), work));
    }
    for (let i = 0; i < n; i += blockSize(n, t, i)) {
      const p = blockSize(n, t, i);
      for (let column = 0; column < q; column++) {
        for (let row = 0; row < p; row++) {
          let right = get(y, i + row + (j + column) * n);
          for (let l = 0; l < q; l++) {
            const across = get(t, j + l + (j + column) * n);
            right -= across * dot(i, at(t, n, 0, i + row), at(y, n, 0, j + l));
            for (let k = 0; k < p; k++) {
              const own: f64 = k == row && l == column ? 1 : 0;
              set(system, row + p * column + 4 * (k + p * l), get(t, i + k + (i + row) * n) * across - own);
            }
          }
          set(smallBlock, row + p * column, right);
        }
      }
      solveSystem(p * q);
      storeBlock(n, at(y, n, i, j), p, q);
    }
  }
}
