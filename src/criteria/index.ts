import type { Criterion, CriterionName } from "./criterion.js";
import { gramian } from "./gramian.js";
import { h2 } from "./h2.js";
import { hinf } from "./hinf.js";
import { lqMean } from "./lq-mean.js";
import { lqWorst } from "./lq-worst.js";

export const criteria: Record<CriterionName, Criterion> = {
  hinf,
  "lq-worst": lqWorst,
  "lq-mean": lqMean,
  h2,
  gramian,
};
