import { antinode, within } from "./measure.js";

export function* large() {
  const million = antinode(["optimize", "models/diffusion-varying.json", "--set", "model.meshSize=0.0042"], {
    runs: 1,
  });
  yield within(`optimize diffusion-varying, ${million.result.unknowns} unknowns`, million, 60, 6000);
  const plate = ["optimize", "models/plate-cantilever.json", "--set", "model.modes=100", "--set", "actuators.count=6"];
  yield within("optimize plate-cantilever, 100 modes, 6 actuators", antinode(plate, { runs: 1 }), 30);
}
