import type { Domain, Locations, Point } from "../geometry/shape.js";
import type { Dense } from "../linalg/dense.js";
import type { Dynamics } from "../riccati/dynamics.js";

/** A load or a measurement that has a shape in space. */
export type Field =
  { type: "patch" | "piezo"; at: Point; width: number; gain: number } | { type: "uniform"; gain: number };

export type Footprint = (Field | { type: "state"; gain: number }) & { quantity?: "displacement" | "velocity" };

export type ActuatorFootprint =
  { type: "patch" | "piezo"; width: number; gain: number } | { type: "uniform"; gain: number };

/** What acts on a model and what is measured on it. */
export interface Loads {
  actuator: ActuatorFootprint;
  disturbances: Footprint[];
  outputs: Footprint[];
}

/** z' = Az + Bu + Dv in coordinates where the physical norm is Euclidean. B is not weighted. */
export interface System {
  dynamics: Dynamics;
  B: Dense;
}

export type Spectrum = { frequencies: number[]; dampingRatios: number[] };

/** A model made small, once for a study. Only B depends on where the actuators are. */
export interface Plant {
  domain: Domain;
  /** The number of states of the unreduced model. */
  unknowns: number;
  /** What the entries of z mean, in a sentence. */
  coordinates: string;
  systemAt(locations: Locations): System;
  spectrum(): Spectrum;
  /** The distance between the nodes of a mode, counted from 0. */
  halfWavelength(mode: number): number;
}

export function actuatorAt(actuator: ActuatorFootprint, at: Point): Field {
  return actuator.type === "uniform"
    ? actuator
    : { type: actuator.type, at, width: actuator.width, gain: actuator.gain };
}

/** The combined gain of all `state` footprints: stacking g₁I and g₂I acts as one sqrt(g₁² + g₂²)·I. */
export function stateGainOf(footprints: readonly Footprint[]): number {
  return Math.hypot(...footprints.filter(({ type }) => type === "state").map(({ gain }) => gain));
}

export function fieldsOf(footprints: readonly Footprint[]): (Field & Footprint)[] {
  return footprints.filter((footprint) => footprint.type !== "state");
}
