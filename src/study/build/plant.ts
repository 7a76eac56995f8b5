import type { Plant } from "../../plants/plant.js";
import type { Study } from "../schema/study.js";
import { buildDiffusion, buildRod } from "./diffusion.js";
import { buildBeam, buildPlate } from "./structures.js";

export function buildPlant(study: Study): Plant {
  const { model } = study;
  switch (model.type) {
    case "beam":
      return buildBeam(study, model);
    case "plate":
      return buildPlate(study, model);
    case "rod":
      return buildRod(study, model);
    case "diffusion":
      return buildDiffusion(study, model);
  }
}
