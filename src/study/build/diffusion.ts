import { InputError, show } from "../../errors.js";
import { coefficient } from "../../formats/formula.js";
import { type Area, type Domain, type Shape, toArea } from "../../geometry/shape.js";
import type { Coefficients } from "../../plants/diffusion/assemble.js";
import { diffusionPlant, discretize } from "../../plants/diffusion/diffusion-plant.js";
import { lineMesh, type Mesh } from "../../plants/mesh/mesh.js";
import { checkOutline, enclosedArea, perimeter } from "../../plants/mesh/outline.js";
import { triangulate } from "../../plants/mesh/triangulate.js";
import type { Plant } from "../../plants/plant.js";
import type { Memo } from "../memo.js";
import { type DiffusionModel, MAX_UNKNOWNS, type RodModel } from "../schema/models.js";
import type { Study } from "../schema/study.js";
import { type EdgeCondition, outlineConditions, rodConditions } from "./boundary.js";
import { loadsOf } from "./loads.js";

function coefficientsOf(model: RodModel | DiffusionModel, dimension: 1 | 2, conditions: EdgeCondition[]): Coefficients {
  const flow = [model.advection ?? 0].flat();
  const transfers = conditions.map(({ condition, key }) =>
    coefficient(
      typeof condition === "string" ? 0 : condition.convective,
      dimension,
      `${key}.convective`,
      "not negative",
    ),
  );
  return {
    diffusivity: coefficient(model.diffusivity, dimension, "model.diffusivity", "positive"),
    capacity: coefficient(model.heatCapacity, dimension, "model.heatCapacity", "positive"),
    reaction: coefficient(model.reaction, dimension, "model.reaction"),
    velocity: flow.some((part) => part !== 0)
      ? flow.map((part, axis) => coefficient(part, dimension, `model.advection${dimension > 1 ? `.${axis}` : ""}`))
      : undefined,
    transfer: (x, y, tag) => transfers[tag](x, y),
  };
}

function refuseStructuralLoads({ actuators, disturbances, outputs }: Study): void {
  const keyed = [
    ["actuators", actuators] as const,
    ...disturbances.map((item, k) => [`disturbances.${k}`, item] as const),
    ...outputs.map((item, k) => [`outputs.${k}`, item] as const),
  ];
  for (const [key, footprint] of keyed) {
    if (footprint.type === "piezo")
      throw new InputError(
        'a piezo bends a beam or plate, and has no meaning in diffusion. Use "patch".',
        `${key}.type`,
      );
    if ("quantity" in footprint && footprint.quantity)
      throw new InputError("applies to beams and plates only. Remove it.", `${key}.quantity`);
  }
}

/** The mesh is made last, once everything that is cheap to check has passed. */
function meshedPlant(
  study: Study,
  model: RodModel | DiffusionModel,
  domain: Domain,
  conditions: EdgeCondition[],
  memo: Memo,
  makeMesh: () => Mesh,
): Plant {
  refuseStructuralLoads(study);
  const loads = loadsOf(study, domain);
  const problem = {
    ...coefficientsOf(model, domain.dimension, conditions),
    domain,
    isFixed: (tag: number) => conditions[tag].condition === "fixed",
    meshKey: model.type === "rod" ? "model.elements" : "model.meshSize",
    modes: model.modes,
    tolerance: model.reductionTolerance,
  };
  return diffusionPlant(
    memo.recall(model, () => discretize({ ...problem, mesh: makeMesh() })),
    loads,
  );
}

export function buildRod(study: Study, rod: RodModel, memo: Memo): Plant {
  return meshedPlant(study, rod, { dimension: 1, length: rod.length }, rodConditions(rod), memo, () =>
    lineMesh(rod.length, rod.elements),
  );
}

/** A last corner that repeats the first, as many drawing programs write it, is dropped. */
function opened(shape: Shape): Shape {
  const closed =
    "polygon" in shape && shape.polygon.length > 3 && shape.polygon[0].join() === shape.polygon.at(-1)?.join();
  return closed ? { polygon: shape.polygon.slice(0, -1) } : shape;
}

const DEFAULT_UNKNOWNS = 8000;

/** The mesh size in force, and the finest that stays within the limit on unknowns. */
export function meshSizes(given: number | undefined, outline: Area, holes: Area[]): { size: number; finest: number } {
  const area =
    Math.max(
      0,
      holes.reduce((rest, hole) => rest - enclosedArea(hole), enclosedArea(outline)),
    ) /
    (Math.sqrt(3) / 2);
  const edge = holes.reduce((sum, hole) => sum + perimeter(hole), perimeter(outline));
  // Solves area/h² + edge/h = unknowns for h.
  const sizeFor = (unknowns: number): number => (edge + Math.sqrt(edge * edge + 4 * area * unknowns)) / (2 * unknowns);
  return { size: given ?? Number(sizeFor(DEFAULT_UNKNOWNS).toPrecision(2)), finest: sizeFor(MAX_UNKNOWNS) };
}

export function buildDiffusion(study: Study, model: DiffusionModel, memo: Memo): Plant {
  const [outerShape, ...holeShapes] = [model.domain.outline, ...model.domain.holes].map(opened);
  const [outline, holes] = [toArea(outerShape), holeShapes.map(toArea)];
  checkOutline(outline, holes, "model.domain");
  const { size, finest } = meshSizes(model.meshSize, outline, holes);
  if (size < finest) {
    throw new InputError(
      `${show(size)} would give more than the limit of ${MAX_UNKNOWNS} unknowns. Use ${show(1.01 * finest, 3)} or more.`,
      "model.meshSize",
    );
  }
  const conditions = outlineConditions(model.boundary, outerShape, holeShapes);
  return meshedPlant(study, model, { dimension: 2, outline, holes }, conditions, memo, () =>
    triangulate(outline, holes, size),
  );
}
