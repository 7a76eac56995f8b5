import { trace } from "../linalg/dense.js";
import type { Criterion } from "./criterion.js";
import { loneModeCost, measuringPi } from "./lq-criterion.js";

/** trace Π */
export const lqMean: Criterion = {
  summary: "The output and control energy spent, on average, recovering from a random initial state.",
  needsDisturbances: false,
  ...measuringPi(trace),
  perMode: { combined: "sum", cost: loneModeCost },
};
