// Triangular solves, LU and Cholesky, recursive so that the work is in matrix products.
import { gemm, LOWER_ONLY, TRANSPOSE_LEFT, TRANSPOSE_RIGHT } from "./product";
import { at, axpy, get, getInt, offset, scale, set, setInt } from "./vector";

const LEAF = 8;

function firstHalf(n: i32): i32 {
  return ((n >> 1) + 3) & ~3;
}

/** B ← L⁻¹B for lower triangular L of order n; `unit` takes its diagonal as ones. */
export function solveLower(n: i32, columns: i32, l: usize, ldl: i32, b: usize, ldb: i32, unit: bool): void {
  if (n > LEAF) {
    const h = firstHalf(n);
    solveLower(h, columns, l, ldl, b, ldb, unit);
    gemm(0, n - h, columns, h, -1, offset(l, h), ldl, b, ldb, offset(b, h), ldb);
    solveLower(n - h, columns, at(l, ldl, h, h), ldl, offset(b, h), ldb, unit);
    return;
  }
  for (let i = 0; i < n; i++) {
    const reciprocal = unit ? 1 : 1 / get(l, i + i * ldl);
    for (let j = 0, x = b; j < columns; j++, x = offset(x, ldb)) {
      let sum = get(x, i);
      for (let k = 0; k < i; k++) sum -= get(l, i + k * ldl) * get(x, k);
      set(x, i, sum * reciprocal);
    }
  }
}

/** B ← U⁻¹B, where U is the upper triangle of `u`, or with `transposed` the transpose of its lower one. */
export function solveUpper(n: i32, columns: i32, u: usize, ldu: i32, b: usize, ldb: i32, transposed: bool): void {
  const row = transposed ? ldu : 1;
  const column = transposed ? 1 : ldu;
  if (n > LEAF) {
    const h = firstHalf(n);
    solveUpper(n - h, columns, at(u, ldu, h, h), ldu, offset(b, h), ldb, transposed);
    gemm(transposed ? TRANSPOSE_LEFT : 0, h, columns, n - h, -1, offset(u, h * column), ldu, offset(b, h), ldb, b, ldb);
    solveUpper(h, columns, u, ldu, b, ldb, transposed);
    return;
  }
  for (let i = n - 1; i >= 0; i--) {
    const reciprocal = 1 / get(u, i + i * ldu);
    for (let j = 0, x = b; j < columns; j++, x = offset(x, ldb)) {
      let sum = get(x, i);
      for (let k = i + 1; k < n; k++) sum -= get(u, i * row + k * column) * get(x, k);
      set(x, i, sum * reciprocal);
    }
  }
}

/** B ← B·U⁻¹, with U as in `solveUpper`. */
export function solveRight(rows: i32, n: i32, u: usize, ldu: i32, b: usize, ldb: i32, transposed: bool): void {
  const row = transposed ? ldu : 1;
  const column = transposed ? 1 : ldu;
  if (n > LEAF) {
    const h = firstHalf(n);
    const rest = at(b, ldb, 0, h);
    solveRight(rows, h, u, ldu, b, ldb, transposed);
    gemm(transposed ? TRANSPOSE_RIGHT : 0, rows, n - h, h, -1, b, ldb, offset(u, h * column), ldu, rest, ldb);
    solveRight(rows, n - h, at(u, ldu, h, h), ldu, rest, ldb, transposed);
    return;
  }
  for (let j = 0; j < n; j++) {
    for (let k = 0; k < j; k++) axpy(rows, -get(u, k * row + j * column), at(b, ldb, 0, k), at(b, ldb, 0, j));
    scale(rows, 1 / get(u, j + j * ldu), at(b, ldb, 0, j));
  }
}

/** Exchanges rows i and pivots[i] for i from `first` up to `end`. */
export function swapRows(columns: i32, a: usize, ld: i32, pivots: usize, first: i32, end: i32): void {
  for (let j = 0; j < columns; j++, a = offset(a, ld)) {
    for (let i = first; i < end; i++) {
      const other = getInt(pivots, i);
      const value = get(a, i);
      set(a, i, get(a, other));
      set(a, other, value);
    }
  }
}

/** LU with row pivoting of an m × n panel, m ≥ n, in place. False if a pivot is zero or not finite. */
export function factorLu(m: i32, n: i32, a: usize, ld: i32, pivots: usize): bool {
  if (n > LEAF) {
    const h = firstHalf(n);
    const right = at(a, ld, 0, h);
    if (!factorLu(m, h, a, ld, pivots)) return false;
    swapRows(n - h, right, ld, pivots, 0, h);
    solveLower(h, n - h, a, ld, right, ld, true);
    gemm(0, m - h, n - h, h, -1, offset(a, h), ld, right, ld, offset(right, h), ld);
    if (!factorLu(m - h, n - h, offset(right, h), ld, pivots + 4 * h)) return false;
    for (let i = h; i < n; i++) setInt(pivots, i, getInt(pivots, i) + h);
    swapRows(h, a, ld, pivots, h, n);
    return true;
  }
  for (let j = 0; j < n; j++) {
    const column = at(a, ld, 0, j);
    let pivotRow = j;
    let largest = abs(get(column, j));
    for (let i = j + 1; i < m; i++) {
      if (abs(get(column, i)) > largest) {
        largest = abs(get(column, i));
        pivotRow = i;
      }
    }
    if (!(largest > 0 && largest < Infinity)) return false;
    setInt(pivots, j, pivotRow);
    swapRows(n, a, ld, pivots, j, j + 1);
    scale(m - j - 1, 1 / get(column, j), offset(column, j + 1));
    for (let k = j + 1; k < n; k++) axpy(m - j - 1, -get(a, j + k * ld), offset(column, j + 1), at(a, ld, j + 1, k));
  }
  return true;
}

/** A = LL' in the lower triangle; the upper one is left undefined. False unless A is positive definite. */
export function factorCholesky(n: i32, a: usize, ld: i32): bool {
  if (n > LEAF) {
    const h = firstHalf(n);
    const below = offset(a, h);
    if (!factorCholesky(h, a, ld)) return false;
    solveRight(n - h, h, a, ld, below, ld, true);
    gemm(TRANSPOSE_RIGHT | LOWER_ONLY, n - h, n - h, h, -1, below, ld, below, ld, at(a, ld, h, h), ld);
    return factorCholesky(n - h, at(a, ld, h, h), ld);
  }
  for (let j = 0; j < n; j++) {
    const column = at(a, ld, j, j);
    for (let k = 0; k < j; k++) axpy(n - j, -get(a, j + k * ld), at(a, ld, j, k), column);
    const pivot = load<f64>(column);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    scale(n - j, 1 / sqrt(pivot), column);
  }
  return true;
}
