import { antinode, atLeast, requireAgreement, round, scipy, within } from "./measure.js";

/** The peer prices every `stride`th location; its start-up is left out, and ours is counted. */
function sweepAgainstPeer(name, criterion, points, stride, target) {
  const path = `models/${name}.json`;
  const ours = antinode(["sweep", path, "--criterion", criterion, "--points", String(points)]);
  const shared = ours.result.samples.filter((_, k) => k % stride === stride / 2);
  const peer = scipy("sweep", path, criterion, JSON.stringify(shared.map(({ locations }) => locations[0][0]))).result;
  shared.forEach(({ cost }, k) => requireAgreement(cost, peer.costs[k], 1e-5));
  const [each, peerEach] = [(1000 * ours.seconds) / points, (1000 * peer.seconds) / shared.length];
  return atLeast(
    `sweep ${criterion}, ${name}, ${points} points`,
    peerEach / each,
    target,
    `${round(each)} ms against ${round(peerEach)} ms a location`,
  );
}

export function* beams() {
  yield sweepAgainstPeer("beam-one-load", "hinf", 2000, 20, 8);
  yield within("optimize beam-one-load", antinode(["optimize", "models/beam-one-load.json"]), 1, 200);
  yield within("optimize beam-uneven-loads", antinode(["optimize", "models/beam-uneven-loads.json"]), 3, 200);
}
