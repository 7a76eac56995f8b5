import { type Domain, toArea } from "../geometry/shape.js";
import type { Study } from "./schema/study.js";

/** What is needed to draw a study. */
export interface Scene {
  study: Study;
  domain: Domain;
}

export function sceneOf(study: Study): Scene {
  const { model } = study;
  if ("length" in model) return { study, domain: { dimension: 1, length: model.length } };
  if (model.type === "plate")
    return { study, domain: { dimension: 2, outline: toArea({ rectangle: [0, 0, ...model.size] }), holes: [] } };
  return {
    study,
    domain: { dimension: 2, outline: toArea(model.domain.outline), holes: model.domain.holes.map(toArea) },
  };
}
