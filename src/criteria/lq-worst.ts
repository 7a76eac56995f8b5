import { symmetricNorm } from "../linalg/symmetric-eigen.js";
import type { Criterion } from "./criterion.js";
import { loneModeCost, measuringPi } from "./lq-criterion.js";

/** ‖Π‖ */
export const lqWorst: Criterion = {
  summary: "The output and control energy spent recovering from the worst initial state of unit size.",
  needsDisturbances: false,
  ...measuringPi(symmetricNorm),
  perMode: { combined: "worst", cost: loneModeCost },
};
