export interface Sample {
  at: number;
  value: number;
}

const GOLDEN = 0.381966011250105;
const MAX_STEPS = 80;

/**
 * A local maximum of f between `low` and `high`, from a `start` at least as high as both, by parabolic
 * steps with golden sections as the safeguard (after Brent, 1973). It stops when the bracket's ends are
 * within `tolerance` of the peak's height, so that a sharp peak is resolved as well as a broad one.
 */
export function maximize(
  f: (x: number) => number,
  low: Sample,
  start: Sample,
  high: Sample,
  tolerance: number,
): Sample {
  let best = start;
  let [earlierWidth, lastWidth] = [Infinity, Infinity];
  for (let step = 0; step < MAX_STEPS; step++) {
    const [left, right] = [best.at - low.at, high.at - best.at];
    const [leftDrop, rightDrop] = [best.value - low.value, best.value - high.value];
    if (Math.max(leftDrop, rightDrop) <= tolerance * best.value || left + right <= 1e-14 * best.at) break;
    const weight = leftDrop * right + rightDrop * left;
    let move = (0.5 * (leftDrop * right * right - rightDrop * left * left)) / weight;
    // A step shorter than this changes the height by less than the tolerance, and would teach nothing.
    const shortest = 0.5 * Math.sqrt((tolerance * best.value * left * right * (left + right)) / weight);
    if (Math.abs(move) < shortest) move = rightDrop > leftDrop ? shortest : -shortest;
    if (!(move > -left && move < right && move !== 0) || left + right > 0.7 * earlierWidth) {
      move = right > left ? GOLDEN * right : -GOLDEN * left;
    }
    [earlierWidth, lastWidth] = [lastWidth, left + right];
    const trial = { at: best.at + move, value: f(best.at + move) };
    if (trial.value > best.value) {
      if (move > 0) low = best;
      else high = best;
      best = trial;
    } else if (move > 0) high = trial;
    else low = trial;
  }
  return best;
}
