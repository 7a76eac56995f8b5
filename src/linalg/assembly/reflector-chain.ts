// Applies a run of 3 × 3 reflectors, each one place further along than the last, while the
// two overlapping entries stay in registers. A reflector is stored as (v₁, v₂, τ, τv₁, τv₂).
import { addProduct, get, offset, set, subtractProduct } from "./vector";

export const REFLECTOR_BYTES: usize = 40;

/** Applies the chain to one line whose entries lie `along` apart. */
export function reflectLine(chain: usize, length: i32, x: usize, along: i32): void {
  let first = get(x, 0);
  let second = get(x, along);
  for (let k = 0; k < length; k++, chain += REFLECTOR_BYTES, x = offset(x, along)) {
    const third = get(x, 2 * along);
    const sum = first + get(chain, 0) * second + get(chain, 1) * third;
    set(x, 0, first - sum * get(chain, 2));
    first = second - sum * get(chain, 3);
    second = third - sum * get(chain, 4);
  }
  set(x, 0, first);
  set(x, along, second);
}

function loadPair(x: usize, gap: usize): v128 {
  return v128.load64_lane(x + gap, v128.load64_zero(x), 1);
}

function storePair(x: usize, gap: usize, pair: v128): void {
  v128.store64_lane(x, pair, 0);
  v128.store64_lane(x + gap, pair, 1);
}

/** Applies the chain to `count` lines that start `across` apart, four at a time. */
export function reflectLines(chain: usize, length: i32, x: usize, along: i32, across: i32, count: i32): void {
  const step = (<usize>along) << 3;
  const gap = (<usize>across) << 3;
  for (; count >= 4; count -= 4, x += 4 * gap) {
    let a = x;
    let b = x + 2 * gap;
    let firstA = loadPair(a, gap);
    let firstB = loadPair(b, gap);
    let secondA = loadPair(a + step, gap);
    let secondB = loadPair(b + step, gap);
    for (let k = 0, r = chain; k < length; k++, r += REFLECTOR_BYTES, a += step, b += step) {
      const thirdA = across == 1 ? v128.load(a + 2 * step) : loadPair(a + 2 * step, gap);
      const thirdB = across == 1 ? v128.load(b + 2 * step) : loadPair(b + 2 * step, gap);
      const v1 = v128.load64_splat(r);
      const v2 = v128.load64_splat(r, 8);
      const sumA = addProduct(addProduct(firstA, v2, thirdA), v1, secondA);
      const sumB = addProduct(addProduct(firstB, v2, thirdB), v1, secondB);
      let factor = v128.load64_splat(r, 16);
      if (across == 1) {
        v128.store(a, subtractProduct(firstA, factor, sumA));
        v128.store(b, subtractProduct(firstB, factor, sumB));
      } else {
        storePair(a, gap, subtractProduct(firstA, factor, sumA));
        storePair(b, gap, subtractProduct(firstB, factor, sumB));
      }
      factor = v128.load64_splat(r, 24);
      firstA = subtractProduct(secondA, factor, sumA);
      firstB = subtractProduct(secondB, factor, sumB);
      factor = v128.load64_splat(r, 32);
      secondA = subtractProduct(thirdA, factor, sumA);
      secondB = subtractProduct(thirdB, factor, sumB);
    }
    storePair(a, gap, firstA);
    storePair(b, gap, firstB);
    storePair(a + step, gap, secondA);
    storePair(b + step, gap, secondB);
  }
  for (; count > 0; count--, x += gap) reflectLine(chain, length, x, along);
}
