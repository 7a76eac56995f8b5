import { NoConvergence } from "../errors.js";
import type { Dense } from "../linalg/dense.js";
import type { Dynamics } from "./dynamics.js";
import { achievedNorm, type Bracket, type HinfMethod, lqSolution } from "./hinf.js";
import { NORM_TOLERANCE } from "./hinf-norm.js";
import { blowUpMeasure, tryGamma } from "./hinf-trial.js";

const MAX_SOLVES = 120;

interface Measured {
  gamma: number;
  measure: number;
}

/** Where the line through two measures crosses zero. Near the optimum they are linear in 1/γ². */
function secant(a: Measured, b: Measured): number {
  const [s, t] = [a.gamma ** -2, b.gamma ** -2];
  return (t - (b.measure * (t - s)) / (b.measure - a.measure)) ** -0.5;
}

function optimum(dynamics: Dynamics, B: Dense, tolerance: number): Bracket {
  const nudge = 1 + 0.9 * tolerance;
  let lower = dynamics.bound().peak(B).value;
  let upper = Infinity;
  /** The highest γ that is infeasible or undecided. Only proof raises `lower`. */
  let floor = lower;
  let gamma = lower * nudge;
  let solves = 0;
  const measured: Measured[] = [];
  const widths: number[] = [];

  while (solves < MAX_SOLVES) {
    const trial = gamma > 0 ? tryGamma(dynamics, B, gamma) : { verdict: "indefinite" as const, P: undefined };
    solves++;
    if (trial.verdict === "feasible") upper = gamma;
    else if (trial.verdict === "bounded") lower = floor = trial.bound;
    else if (trial.verdict === "indefinite") lower = floor = gamma;
    else floor = gamma;
    if (upper <= floor * (1 + tolerance)) return { lower: Math.min(lower, upper), upper, solves };
    if (trial.verdict === "bounded") {
      gamma = floor * nudge;
      continue;
    }
    if (upper === Infinity) {
      upper = achievedNorm(dynamics, B, lqSolution(dynamics, B)).value * (1 + NORM_TOLERANCE);
      if (!(upper < Infinity)) break;
      if (upper <= floor * (1 + tolerance)) return { lower: Math.min(lower, upper), upper, solves };
    }
    if (trial.verdict === "undecided") {
      // Rounding blurs a thin band above a tight bound: leave it in growing steps.
      gamma = Math.min(lower + 4 * (floor - lower), Math.sqrt(floor * upper));
      if (upper - floor < floor - lower) return { lower, upper, solves };
      continue;
    }
    const measure = trial.P && blowUpMeasure(dynamics.D, trial.P, trial.verdict);
    if (measure) measured.push({ gamma, measure });
    widths.push(Math.log(upper / floor));
    const guess = measured.length >= 2 ? secant(measured[measured.length - 2], measured[measured.length - 1]) : NaN;
    const slow = widths.length > 3 && widths[widths.length - 1] > 0.5 * widths[widths.length - 4];
    if (guess > floor / nudge && guess < upper * nudge && !slow) {
      // Aim a little to the side of the guess that has the farther end, so that both ends close in.
      const aim = guess * nudge ** (upper / guess > guess / floor ? 0.45 : -0.45);
      gamma = Math.min(Math.max(aim, floor * nudge), upper / nudge);
    } else {
      gamma = Math.sqrt(Math.max(floor, 1e-4 * upper) * upper);
    }
  }
  throw new NoConvergence(
    "The search for the optimal γ did not close. Add damping, keep fewer modes, or raise the control weight.",
  );
}

/**
 * The frequency bound, then one Riccati solve just above it. Where the bound is not tight, a safeguarded
 * secant closes the bracket. The bracket is wider than the tolerance only where rounding hides the answer.
 */
export const fastMethod: HinfMethod = {
  optimum,
  solveAt(dynamics, B, gamma) {
    const trial = tryGamma(dynamics, B, gamma);
    return trial.verdict === "feasible" ? trial.P : undefined;
  },
};
