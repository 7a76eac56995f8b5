import { build, columnsOf, identity } from "../linalg/dense.js";
import { factorQr } from "../linalg/factor.js";
import { normal } from "../linalg/random.js";

/** An orthonormal basis: the axes, or with `random` a fresh rotation of them, which does not stall on a diagonal kink. */
export function orthonormalBasis(dimension: number, random?: () => number): number[][] {
  const basis = random ? factorQr(build(dimension, dimension, () => normal(random))).Q : identity(dimension);
  return columnsOf(basis).map((direction) => [...direction]);
}

/** from + length·direction */
export function stepFrom(from: readonly number[], direction: readonly number[], length: number): number[] {
  return from.map((x, k) => x + length * direction[k]);
}
