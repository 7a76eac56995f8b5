import { MAX_MODES } from "./schema/models.js";
import type { Study } from "./schema/study.js";

export interface Refinement {
  /** The key of `model` that sets its size. */
  key: string;
  /** Its values, from coarse to fine. */
  sizes: number[];
}

/** `count` sizes of the model, each twice as fine as the last. The study's own is the second where it can be. */
export function refinementOf({ model }: Study, count: number): Refinement {
  const finest = Math.min(MAX_MODES, Math.max(model.modes * 2 ** Math.max(1, count - 2), 2 ** (count - 1)));
  return {
    key: "modes",
    sizes: [...new Set(Array.from({ length: count }, (_, k) => Math.ceil(finest / 2 ** (count - 1 - k))))],
  };
}
