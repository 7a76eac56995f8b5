import type { CriterionName } from "../../criteria/criterion.js";
import { criteria } from "../../criteria/index.js";
import { highestModeThatMatters } from "../../criteria/modes-that-matter.js";
import { NoSolution } from "../../errors.js";
import type { Locations } from "../../geometry/shape.js";
import { seededRandom } from "../../linalg/random.js";
import { type Candidate, type Evaluations, Tally } from "../../search/objective.js";
import { isClearOf, randomPlacement } from "../../search/region.js";
import { search, type SearchOutcome } from "../../search/search.js";
import { requireRoom } from "../build-region.js";
import type { Job } from "../job.js";
import { StudyObjective } from "../pricing.js";
import type { Session } from "../session.js";

export interface Found extends SearchOutcome {
  best: Candidate;
  evaluations: Evaluations;
  objective: StudyObjective;
}

const LOCATION_TOLERANCE = 1e-6;

/** The spacing of the valleys of the cost: that of the nodes of the highest mode that matters. */
function featureSize(session: Session, name: CriterionName, start: Locations): number {
  const { plant, region } = session;
  const random = seededRandom(0);
  const scattered = Array.from(
    { length: 24 },
    () => randomPlacement({ ...region, free: 1, fixed: [] }, random) ?? [],
  ).flat();
  const highest = highestModeThatMatters(criteria[name], session.problemAt([...start, ...scattered]));
  // The gramian cost is infinite on every node of every mode, so all those nodes part its valleys.
  return plant.halfWavelength(highest) / (name === "gramian" && region.free === 1 ? 1 + highest / 3 : 1);
}

function loadPlaces({ study, region }: Session): Locations {
  const places = [...study.disturbances, ...study.outputs].map((footprint) =>
    "at" in footprint ? region.rules.settle(footprint.at) : undefined,
  );
  return places.filter((place) => place !== undefined).filter((place) => isClearOf(region, place, region.fixed));
}

/** Searches for the free actuators' best placement under one criterion. */
export async function findBest(session: Session, name: CriterionName, job: Job): Promise<Found> {
  const { study, region } = session;
  session.requireInputsOf(name);
  const start = requireRoom(study, region);
  const objective = new StudyObjective(session, name, job, start);
  const tally = new Tally(objective, study.search.maxEvaluations, ({ stage, fraction, best }) =>
    job.report({ stage, fraction, best: best && { locations: objective.withFixed(best.placement), cost: best.cost } }),
  );
  const nothingToMove = region.free === 0 || study.actuators.type === "uniform";
  const statement = "There was nothing to move, so this is the only placement.";
  const outcome: SearchOutcome = nothingToMove
    ? {
        best: { placement: start, cost: await tally.cost(start) },
        runnersUp: [],
        established: { kind: "exhaustive", budgetSpent: false, statement },
      }
    : await search(study.search.method, {
        tally,
        region,
        start,
        random: seededRandom(study.search.seed),
        featureSize: featureSize(session, name, start),
        hints: loadPlaces(session),
        tolerance: LOCATION_TOLERANCE * region.size,
        gridPoints: study.search.gridPoints,
      });
  if (outcome.best && outcome.best.cost < Infinity)
    return { ...outcome, best: outcome.best, evaluations: tally.evaluations, objective };
  // Pricing one placement again raises the error that names the mode at fault.
  criteria[name].price(session.problemAt(objective.withFixed(start)));
  throw new NoSolution(
    "None of the placements that were tried has a controller. Raise search.maxEvaluations, or add an actuator.",
  );
}
