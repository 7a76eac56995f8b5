import { InputError } from "../errors.js";
import { type End, uniformBeamModes } from "../plants/beam/closed-form.js";
import type { Plant } from "../plants/plant.js";
import { structurePlant } from "../plants/structure.js";
import { loadsOf } from "./loads.js";
import type { BeamModel } from "./schema/models.js";
import type { Study } from "./schema/study.js";

function beamPlant(study: Study, beam: BeamModel): Plant {
  const [left, right] = beam.supports.split("-") as End[];
  if (beam.supports.includes("free") && !beam.supports.includes("clamped")) {
    throw new InputError(
      `a ${beam.supports} beam can move as a rigid body. Clamp one end, or pin both.`,
      "model.supports",
    );
  }
  const loads = loadsOf(study, { dimension: 1, length: beam.length });
  return structurePlant(uniformBeamModes({ ...beam, left, right }), beam, loads);
}

export function buildPlant(study: Study): Plant {
  return beamPlant(study, study.model);
}
