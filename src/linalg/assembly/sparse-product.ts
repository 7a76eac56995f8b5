import { get, getInt, set } from "./vector";

/** y ← A'x for A in compressed columns. */
export function applySparse(columns: i32, starts: usize, indices: usize, values: usize, x: usize, y: usize): void {
  for (let j = 0, k = 0; j < columns; j++) {
    let sum: f64 = 0;
    for (const end = getInt(starts, j + 1); k < end; k++) sum += get(values, k) * get(x, getInt(indices, k));
    set(y, j, sum);
  }
}
