import beam100Modes from "../../models/beam-100-modes.json" with { type: "json" };
import beamOneLoad from "../../models/beam-one-load.json" with { type: "json" };
import beamPiezoCantilever from "../../models/beam-piezo-cantilever.json" with { type: "json" };
import beamTwoActuators from "../../models/beam-two-actuators.json" with { type: "json" };
import beamTwoLoads from "../../models/beam-two-loads.json" with { type: "json" };
import beamUnevenLoads from "../../models/beam-uneven-loads.json" with { type: "json" };
import beamViscous from "../../models/beam-viscous.json" with { type: "json" };

/** The studies in models/, by file name. */
export const examples: Record<string, { name: string; description: string }> = {
  "beam-one-load": beamOneLoad,
  "beam-two-loads": beamTwoLoads,
  "beam-two-actuators": beamTwoActuators,
  "beam-uneven-loads": beamUnevenLoads,
  "beam-piezo-cantilever": beamPiezoCantilever,
  "beam-viscous": beamViscous,
  "beam-100-modes": beam100Modes,
};
