export { AntinodeError, Cancelled, InputError, NoConvergence, NoSolution } from "./errors.js";
export { hinfNorm, solveLyapunov, solveRiccati } from "./library/equations.js";
export { compare, converge, evaluate, modes, optimize, sweep } from "./library/jobs.js";
export { closedLoopPoles, frequencyResponse, modeShapes, timeResponse } from "./library/jobs.js";
export { parseStudy } from "./study/parse.js";

export type { CriterionName } from "./criteria/criterion.js";
export type { Locations } from "./geometry/shape.js";
export type { MatrixInput } from "./library/matrix-input.js";
export type { JobOptions, Progress } from "./study/job.js";
export type { Comparison } from "./study/jobs/compare.js";
export type { Convergence } from "./study/jobs/converge.js";
export type { Controller, Evaluation } from "./study/jobs/evaluate.js";
export type { FrequencyResponse, ModeShapes, Poles } from "./study/jobs/evidence.js";
export type { ModeList } from "./study/jobs/modes.js";
export type { Optimum } from "./study/jobs/optimize.js";
export type { Sweep } from "./study/jobs/sweep.js";
export type { TimeResponse, TimeResponseOptions } from "./study/jobs/time-response.js";
export type { Study, StudyInput } from "./study/schema/study.js";
