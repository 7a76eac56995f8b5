import { InputError, show } from "../../errors.js";
import { type Domain, type Locations, showPoint, toArea } from "../../geometry/shape.js";
import { domainSize, siteRules, type Zone } from "../../geometry/site-rules.js";
import { packedPlacement } from "../../search/lattice.js";
import { areClear, type Region } from "../../search/region.js";
import { checkInside } from "./loads.js";
import type { Study } from "../schema/study.js";

function zonesOf(study: Study, domain: Domain, key: "allowed" | "keepOut"): Zone[] {
  return study.search[key].map((zone, k) => {
    if (Array.isArray(zone) !== (domain.dimension === 1)) {
      const form =
        domain.dimension === 1 ? "an interval, [from, to]" : 'a shape, such as {"rectangle": [x0, y0, x1, y1]}';
      throw new InputError(`on this model a zone is ${form}.`, `search.${key}.${k}`);
    }
    return Array.isArray(zone) ? zone : toArea(zone);
  });
}

/** Throws unless the actuators lie in the domain and do not overlap. The limits under `search` are not applied. */
export function checkPlacement(
  region: Region,
  domain: Domain,
  locations: Locations,
  keyOf: (index: number) => string,
): void {
  locations.forEach((point, k) => {
    checkInside(domain, point, region.width, keyOf(k));
    const other = locations.slice(0, k).find((earlier) => !areClear({ ...region, spacing: 0 }, point, earlier));
    if (!other) return;
    throw new InputError(
      `the actuators at ${showPoint(other)} and ${showPoint(point)} overlap. Move them at least their width, ${show(region.width)}, apart.`,
      keyOf(k),
    );
  });
}

export function buildRegion(study: Study, domain: Domain): Region {
  const { actuators, search } = study;
  const width = actuators.type === "uniform" ? 0 : (actuators.width ?? 0);
  if (search.fixed.length > actuators.count) {
    throw new InputError(
      `lists ${search.fixed.length} actuators, but actuators.count is ${actuators.count}, and it includes the fixed ones.`,
      "search.fixed",
    );
  }
  const region: Region = {
    rules: siteRules(domain, width, zonesOf(study, domain, "allowed"), zonesOf(study, domain, "keepOut")),
    size: domainSize(domain),
    width,
    spacing: search.minSpacing,
    fixed: search.fixed,
    free: actuators.count - search.fixed.length,
  };
  checkPlacement(region, domain, search.fixed, (k) => `search.fixed.${k}`);
  return region;
}

/** An admissible placement of the free actuators, or the reason why there is none. */
export function requireRoom(study: Study, region: Region): Locations {
  const placement = packedPlacement(region);
  if (placement) return placement;
  const { allowed, keepOut, minSpacing } = study.search;
  const limits = [
    allowed.length && "search.allowed",
    keepOut.length && "search.keepOut",
    minSpacing && "search.minSpacing",
  ].filter(Boolean);
  const oneFits = packedPlacement({ ...region, free: 1 }) !== undefined;
  throw new InputError(
    `no room was found for ${oneFits ? `${study.actuators.count} actuators` : "an actuator"} of width ${show(region.width)}. ` +
      `Use ${oneFits ? "fewer or " : ""}narrower actuators${limits.length ? `, or relax ${limits.join(" or ")}` : ""}.`,
    oneFits ? "actuators.count" : "actuators.width",
  );
}
