// Eigenvalues of a symmetric tridiagonal matrix by the implicit QR iteration with Wilkinson's shift.
import { at, EPSILON, get, hypotenuse, rotate, set } from "./vector";

/** `d` is the diagonal and receives the eigenvalues; Z ← Z·Q unless z is 0. False at the step limit. */
export function diagonalizeTridiagonal(n: i32, d: usize, e: usize, z: usize): bool {
  let high = n - 1;
  for (let step = 0; step < 40 * n + 40; step++) {
    if (high < 1) return true;
    let low = high;
    while (low > 0 && abs(get(e, low - 1)) > EPSILON * (abs(get(d, low - 1)) + abs(get(d, low))) + 1e-290) low--;
    if (low == high) {
      high--;
      continue;
    }
    const half = 0.5 * (get(d, high - 1) - get(d, high));
    const last = get(e, high - 1);
    let x = get(d, low) - get(d, high) + last * (last / (half + copysign(hypotenuse(half, last), half)));
    let bulge = get(e, low);
    for (let k = low; k < high; k++) {
      const length = hypotenuse(x, bulge);
      const c = length > 0 ? x / length : 1;
      const s = length > 0 ? bulge / length : 0;
      if (k > low) set(e, k - 1, length);
      const mixed = s * (get(d, k + 1) - get(d, k)) + 2 * c * get(e, k);
      set(d, k, get(d, k) + s * mixed);
      set(d, k + 1, get(d, k + 1) - s * mixed);
      x = c * mixed - get(e, k);
      set(e, k, x);
      if (k + 1 < high) {
        bulge = s * get(e, k + 1);
        set(e, k + 1, c * get(e, k + 1));
      }
      if (z) rotate(n, at(z, n, 0, k), at(z, n, 0, k + 1), 1, c, s);
    }
  }
  return false;
}
