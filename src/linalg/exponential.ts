import { NoConvergence } from "../errors.js";
import { add, type Dense, identity, norm, scaled, times } from "./dense.js";
import { factorLu } from "./factor.js";

const DEGREE = 7;

/** e^A by a Padé approximant with scaling and squaring (Moler and Van Loan, 2003). */
export function exponential(A: Dense): Dense {
  const squarings = Math.max(0, Math.ceil(Math.log2(norm(A))) + 1);
  if (!(squarings < 200)) throw new NoConvergence("The time step is too long for this model. Use a shorter one.");
  const small = scaled(A, 2 ** -squarings);
  let [power, numerator, denominator] = [identity(A.rows), identity(A.rows), identity(A.rows)];
  for (let k = 1, weight = 1; k <= DEGREE; k++) {
    weight *= (DEGREE - k + 1) / (k * (2 * DEGREE - k + 1));
    power = times(small, power);
    numerator = add(numerator, power, weight);
    denominator = add(denominator, power, k % 2 ? -weight : weight);
  }
  let result = factorLu(denominator)?.solve(numerator) ?? numerator;
  for (let k = 0; k < squarings; k++) result = times(result, result);
  return result;
}
