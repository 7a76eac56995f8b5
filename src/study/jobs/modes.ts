import type { Session } from "../session.js";

export interface ModeList {
  /** Of a structure: the undamped natural frequencies in rad/s, ascending. */
  frequencies?: number[];
  dampingRatios?: number[];
  unknowns: number;
  warnings: string[];
}

export function modes({ plant }: Session): ModeList {
  return { ...plant.spectrum(), unknowns: plant.unknowns, warnings: [] };
}
