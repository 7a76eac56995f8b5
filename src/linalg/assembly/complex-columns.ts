// Complex columns, each stored as `rows` real parts and then `rows` imaginary ones; `rows` is even.
import { diagonalizeTridiagonal } from "./tridiagonal";
import { addProduct, axpy, clear, dot, get, offset, scale, set, subtractProduct, sumLanes } from "./vector";

const LANCZOS_STEPS = 32;
const bands = memory.data(2 * LANCZOS_STEPS * 8, 16);
const ritz = memory.data(2 * LANCZOS_STEPS * 8, 16);

let innerRe: f64 = 0;
let innerIm: f64 = 0;

/** x*y into (innerRe, innerIm). */
function innerProduct(rows: i32, x: usize, y: usize): void {
  const gap = (<usize>rows) << 3;
  let re = f64x2.splat(0);
  let im = re;
  for (let i = 0; i < rows; i += 2, x += 16, y += 16) {
    const xRe = v128.load(x);
    const xIm = v128.load(x + gap);
    const yRe = v128.load(y);
    const yIm = v128.load(y + gap);
    re = f64x2.add(re, addProduct(f64x2.mul(xRe, yRe), xIm, yIm));
    im = f64x2.add(im, subtractProduct(f64x2.mul(xRe, yIm), xIm, yRe));
  }
  innerRe = sumLanes(re);
  innerIm = sumLanes(im);
}

/** y += (factorRe + i·factorIm)·x */
function addMultiple(rows: i32, factorRe: f64, factorIm: f64, x: usize, y: usize): void {
  const gap = (<usize>rows) << 3;
  const re = f64x2.splat(factorRe);
  const im = f64x2.splat(factorIm);
  for (let i = 0; i < rows; i += 2, x += 16, y += 16) {
    const xRe = v128.load(x);
    const xIm = v128.load(x + gap);
    v128.store(y, subtractProduct(addProduct(v128.load(y), re, xRe), im, xIm));
    v128.store(y + gap, addProduct(addProduct(v128.load(y + gap), re, xIm), im, xRe));
  }
}

/** y −= x·(x*y)/‖x‖² */
export function projectOut(rows: i32, x: usize, squaredNorm: f64, y: usize): void {
  innerProduct(rows, x, y);
  addMultiple(rows, -innerRe / squaredNorm, -innerIm / squaredNorm, x, y);
}

function largestRitzValue(steps: i32): f64 {
  memory.copy(ritz, bands, 2 * LANCZOS_STEPS * 8);
  if (!diagonalizeTridiagonal(steps, ritz, offset(ritz, LANCZOS_STEPS), 0)) return 0;
  let largest: f64 = 0;
  for (let i = 0; i < steps; i++) largest = max(largest, get(ritz, i));
  return largest;
}

/** λmax(ZZ*) from below, by the Lanczos iteration. */
function lanczosEstimate(rows: i32, q: i32, z: usize, work: usize): f64 {
  const size = 2 * rows;
  let current = work;
  let next = offset(work, size);
  clear(2 * size, work);
  // Irregular weights keep the start from missing the top direction by symmetry.
  for (let j = 0; j < q; j++)
    addMultiple(rows, 1 + <f64>((j * 7) % 11) / 13, <f64>((j * 5) % 7) / 9, offset(z, size * j), current);
  let beta = sqrt(dot(size, current, current));
  let estimate: f64 = 0;
  const steps = min(q, LANCZOS_STEPS);
  for (let k = 0; k < steps && beta > 0; k++) {
    scale(size, 1 / beta, current);
    scale(size, -beta, next);
    for (let j = 0; j < q; j++) {
      innerProduct(rows, offset(z, size * j), current);
      addMultiple(rows, innerRe, innerIm, offset(z, size * j), next);
    }
    const alpha = dot(size, current, next);
    axpy(size, -alpha, current, next);
    beta = sqrt(dot(size, next, next));
    set(bands, k, alpha);
    set(bands, LANCZOS_STEPS + k, beta);
    const exhausted = k == steps - 1 || beta <= 1e-12 * get(bands, 0);
    if (exhausted || k % 3 == 2) {
      const previous = estimate;
      estimate = largestRitzValue(k + 1);
      if (exhausted || estimate <= previous * (1 + 1e-11)) break;
    }
    const spare = current;
    current = next;
    next = spare;
  }
  return estimate;
}

/** The largest singular value of q columns, never overestimated. `work` holds two more columns. */
export function largestSingularValue(rows: i32, q: i32, z: usize, work: usize): f64 {
  if (q > 2) return sqrt(lanczosEstimate(rows, q, z, work));
  const first = dot(2 * rows, z, z);
  if (q == 1) return sqrt(first);
  const other = offset(z, 2 * rows);
  const second = dot(2 * rows, other, other);
  innerProduct(rows, z, other);
  const half = 0.5 * (first - second);
  return sqrt(0.5 * (first + second) + sqrt(half * half + innerRe * innerRe + innerIm * innerIm));
}
