import { type Dense, scaledBy } from "./dense.js";

const MAX_SWEEPS = 40;

/**
 * Powers of two s such that diag(s)⁻¹·A·diag(s) has rows and columns of like norm (Parlett and Reinsch, 1969).
 * The diagonal counts in the norms, which keeps nearly triangular matrices from being scaled without end
 * (James, Langou and Lowery, 2014).
 */
export function balancingScales(A: Dense): Float64Array {
  const n = A.rows;
  const data = A.data.slice();
  const scales = new Float64Array(n).fill(1);
  for (let sweep = 0, changed = true; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let columnSquares = 0;
      let rowSquares = 0;
      for (let k = 0; k < n; k++) {
        columnSquares += data[k + i * n] * data[k + i * n];
        rowSquares += data[i + k * n] * data[i + k * n];
      }
      const ratio = rowSquares / columnSquares;
      if (!(ratio > 0 && ratio < Infinity) || (ratio > 0.2 && ratio < 5)) continue;
      const factor = 2 ** Math.round(Math.log2(ratio) / 4);
      for (let k = 0; k < n; k++) {
        data[k + i * n] *= factor;
        data[i + k * n] /= factor;
      }
      scales[i] *= factor;
      changed = true;
    }
  }
  return scales;
}

export function reciprocals(scales: Float64Array): Float64Array {
  return scales.map((scale) => 1 / scale);
}

/** diag(scales)⁻¹·A·diag(scales) */
export function applyScales(A: Dense, scales: Float64Array): Dense {
  return scaledBy(reciprocals(scales), A, scales);
}
