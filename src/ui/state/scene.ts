// The study as it is drawn, and where its actuators are.
import { computed, effect, signal } from "@preact/signals";
import type { Locations, Point } from "../../geometry/shape.js";
import { domainSize, siteRules } from "../../geometry/site-rules.js";
import { packedPlacement } from "../../search/lattice.js";
import { type Region, repair } from "../../search/region.js";
import { type Scene, sceneOf } from "../../study/scene.js";
import type { Study } from "../../study/schema/study.js";
import type { ModelView } from "../engine/tasks.js";
import { change, edit, opening, parsed, wanted } from "./document.js";

/** The checked study. It keeps its identity while only its name or layout changes. */
const studyJson = computed(
  () =>
    parsed.value.study &&
    JSON.stringify({ ...parsed.value.study, name: undefined, description: undefined, saved: undefined }),
);
export const study = computed(() => (studyJson.value ? (JSON.parse(studyJson.value) as Study) : undefined));
export const modelKey = computed(() => JSON.stringify(study.value?.model));
export const modelView = signal<ModelView | undefined>(undefined);
export const selected = signal(0);

/** While the study has an error, the last good one stays in view. */
const drawn = signal<Study | undefined>(undefined);
let drawnOpening = 0;
effect(() => {
  if (study.value || drawnOpening !== opening.value) drawn.value = study.value;
  if (drawnOpening !== opening.value) selected.value = 0;
  drawnOpening = opening.value;
});

export const scene = computed((): Scene | undefined => drawn.value && sceneOf(drawn.value));

function regionOf({ domain, study: { actuators } }: Scene, fixed: Locations): Region {
  const width = actuators.type === "uniform" ? 0 : (actuators.width ?? 0);
  return {
    rules: siteRules(domain, width),
    size: domainSize(domain),
    width,
    spacing: 0,
    fixed,
    free: actuators.count - fixed.length,
  };
}

/** The wanted places made to fit the study: the right number, the fixed ones first, all inside and apart. */
export function fitted(shown: Scene, places: Locations): Locations {
  const { count } = shown.study.actuators;
  const fixed = shown.study.search.fixed.filter((point) => point.length === shown.domain.dimension).slice(0, count);
  const region = regionOf(shown, fixed);
  const { low, high } = region.rules.box;
  const spread = (k: number): Point =>
    low.map(
      (from, axis) =>
        from + (high[axis] - from) * (axis ? 0.15 + 0.7 * ((0.67 + 0.618 * k) % 1) : (k + 0.8) / (count + 1)),
    );
  const free = Array.from({ length: region.free }, (_, k) => k + fixed.length).map((k) =>
    places[k]?.length === low.length ? places[k] : spread(k),
  );
  return [...fixed, ...(repair(region, free) ?? packedPlacement(region) ?? free)];
}

const placementJson = computed(() => JSON.stringify(scene.value ? fitted(scene.value, wanted.value) : []));
export const placement = computed(() => JSON.parse(placementJson.value) as Locations);
export const moving = computed(() => Math.min(selected.value, placement.value.length - 1));

/** To five digits of the model's size, so that a drag leaves readable numbers. */
export function tidy(point: Point, size: number): Point {
  return point.map((x) => Number(x.toFixed(Math.min(100, Math.max(0, 4 - Math.floor(Math.log10(size)))))));
}

export function moveActuator(index: number, to: Point, group = `actuator ${index}`): void {
  const shown = scene.value;
  if (!shown) return;
  const region = regionOf(shown, placement.value.toSpliced(index, 1));
  const settled = repair(region, [to])?.[0];
  if (!settled) return;
  selected.value = index;
  const moved = { placement: placement.value.with(index, settled) };
  if (index < shown.study.search.fixed.length) edit({ [`search.fixed.${index}`]: settled }, group, moved);
  else change(moved, group);
}

export function setFixed(index: number, isFixed: boolean): void {
  const count = scene.value?.study.search.fixed.length ?? 0;
  const others = placement.value.toSpliced(index, 1);
  const at = isFixed ? count : count - 1;
  const reordered = others.toSpliced(at, 0, placement.value[index]);
  edit({ "search.fixed": reordered.slice(0, isFixed ? count + 1 : count - 1) }, "", { placement: reordered });
  selected.value = at;
}
