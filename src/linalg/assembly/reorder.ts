// Reorders a real Schur form by direct swaps of adjacent blocks (Bai and Demmel, 1993).
import { rotatePlane, splitRealPair } from "./schur";
import { blockSize, smallBlock, solveSmallSylvester } from "./sylvester";
import { at, EPSILON, get, getInt, hypotenuse, offset, rotate, set } from "./vector";

const basis = memory.data(8 * 8, 16);

/** Swaps the p × p block at k with the q × q block after it. False if that cannot be done accurately. */
function swapBlocks(n: i32, t: usize, z: usize, k: i32, p: i32, q: i32): bool {
  const size = p + q;
  let largest: f64 = 0;
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) largest = max(largest, abs(get(t, k + i + (k + j) * n)));
  }
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < p; i++) set(smallBlock, i + p * j, get(t, k + i + (k + p + j) * n));
  }
  solveSmallSylvester(n, at(t, n, k, k), p, false, at(t, n, k + p, k + p), q, -1);
  // [−X; I] spans the second block's invariant subspace. Rotate it onto the leading axes.
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < size; i++) set(basis, i + 4 * j, i < p ? -get(smallBlock, i + p * j) : i - p == j ? 1 : 0);
  }
  for (let j = 0; j < q; j++) {
    for (let i = p + j - 1; i >= j; i--) {
      const entry = offset(basis, i + 4 * j);
      const length = hypotenuse(get(entry, 0), get(entry, 1));
      if (length == 0) continue;
      const c = get(entry, 0) / length;
      const s = get(entry, 1) / length;
      rotate(q - j, entry, entry + 8, 4, c, s);
      rotatePlane(n, t, z, k + i, k, k + size, c, s);
    }
  }
  for (let j = 0; j < q; j++) {
    for (let i = q; i < size; i++) {
      if (!(abs(get(t, k + i + (k + j) * n)) <= 1000 * EPSILON * largest)) return false;
      set(t, k + i + (k + j) * n, 0);
    }
  }
  return true;
}

/** Moves the blocks whose rows are flagged in `selected` to the top, keeping their order. */
export function reorderSchur(n: i32, t: usize, z: usize, selected: usize): bool {
  let placed = 0;
  for (let k = 0; k < n;) {
    const q = blockSize(n, t, k);
    if (getInt(selected, k)) {
      for (let position = k; position > placed;) {
        const p = position - 2 >= placed && blockSize(n, t, position - 2) == 2 ? 2 : 1;
        if (!swapBlocks(n, t, z, position - p, p, q)) return false;
        position -= p;
      }
      placed += q;
    }
    k += q;
  }
  for (let k = 0; k < n - 1; k++) splitRealPair(n, t, z, k);
  return true;
}
