// Householder reflections I − τvv' with v₀ = 1: Hessenberg form and QR.
import { at, axpy, clear, dot, get, offset, scale, set } from "./vector";

/** Turns x into (β, v₁, v₂, …) and returns τ. */
function makeReflector(n: i32, x: usize): f64 {
  let largest: f64 = 0;
  for (let i = 1; i < n; i++) largest = max(largest, abs(get(x, i)));
  if (largest < 1e-290) {
    clear(n - 1, x + 8);
    return 0;
  }
  largest = max(largest, abs(load<f64>(x)));
  scale(n, 1 / largest, x);
  const head = load<f64>(x);
  const beta = -copysign(sqrt(dot(n, x, x)), head);
  scale(n - 1, 1 / (head - beta), x + 8);
  store<f64>(x, beta * largest);
  return (beta - head) / beta;
}

function reflectColumns(n: i32, v: usize, tau: f64, columns: i32, a: usize, ld: i32): void {
  if (tau == 0) return;
  for (let j = 0; j < columns; j++, a = offset(a, ld)) {
    const weight = tau * (load<f64>(a) + dot(n - 1, v + 8, a + 8));
    store<f64>(a, load<f64>(a) - weight);
    axpy(n - 1, -weight, v + 8, a + 8);
  }
}

/** A ← Q'AQ, upper Hessenberg. `q` receives Q unless it is 0; `work` holds 2n numbers. */
export function reduceToHessenberg(n: i32, a: usize, q: usize, work: usize): void {
  const taus = offset(work, n);
  for (let k = 0; k < n - 2; k++) {
    const length = n - k - 1;
    const v = at(a, n, k + 1, k);
    const tau = makeReflector(length, v);
    set(taus, k, tau);
    if (tau == 0) continue;
    clear(n, work);
    for (let j = 0; j < length; j++) axpy(n, j ? get(v, j) : 1, at(a, n, 0, k + 1 + j), work);
    for (let j = 0; j < length; j++) {
      const column = at(a, n, 0, k + 1 + j);
      axpy(n, -tau * (j ? get(v, j) : 1), work, column);
      reflectColumns(length, v, tau, 1, offset(column, k + 1), n);
    }
  }
  if (q) {
    clear(n * n, q);
    for (let i = 0; i < n; i++) set(q, i + i * n, 1);
    for (let k = n - 3; k >= 0; k--) {
      reflectColumns(n - k - 1, at(a, n, k + 1, k), get(taus, k), n - k - 1, at(q, n, k + 1, k + 1), n);
    }
  }
  for (let k = 0; k < n - 2; k++) clear(n - k - 2, at(a, n, k + 2, k));
}

/** A ← R of A = QR (m × n). `q` receives the first `kept` columns of Q; `taus` holds n numbers. */
export function factorQr(m: i32, n: i32, a: usize, q: usize, kept: i32, taus: usize): void {
  const steps = min(m, n);
  for (let k = 0; k < steps; k++) {
    const v = at(a, m, k, k);
    set(taus, k, makeReflector(m - k, v));
    reflectColumns(m - k, v, get(taus, k), n - k - 1, at(a, m, k, k + 1), m);
  }
  clear(m * kept, q);
  for (let i = 0; i < kept; i++) set(q, i + i * m, 1);
  for (let k = steps - 1; k >= 0; k--) {
    reflectColumns(m - k, at(a, m, k, k), get(taus, k), kept - k, at(q, m, k, k), m);
    clear(m - k - 1, at(a, m, k + 1, k));
  }
}
