import * as z from "zod";
import { choice, nonNegative, oneOfTypes, positive, section, whole } from "./fields.js";

export const MAX_MODES = 400;

const damping = {
  viscousDamping: nonNegative.default(0).describe("c_v: damping force per unit length or area, and per unit velocity."),
  kelvinVoigtDamping: nonNegative.default(0).describe("c_d, in seconds: damping in proportion to stiffness."),
  dampingRatio: nonNegative.default(0).describe("The fraction of critical damping added to every mode."),
};

export const SUPPORTS = [
  "pinned-pinned",
  "clamped-free",
  "free-clamped",
  "clamped-clamped",
  "clamped-pinned",
  "pinned-clamped",
  "pinned-free",
  "free-pinned",
  "free-free",
] as const;

const beam = section({
  type: z.literal("beam"),
  supports: choice(SUPPORTS).describe("The left end, then the right."),
  length: positive,
  bendingStiffness: positive.describe("EI."),
  massPerLength: positive.describe("ρA."),
  modes: whole(1, MAX_MODES).default(20).describe("How many of the lowest modes to keep."),
  ...damping,
});

export const model = oneOfTypes([beam]);

export type Model = z.output<typeof model>;
export type BeamModel = z.output<typeof beam>;
