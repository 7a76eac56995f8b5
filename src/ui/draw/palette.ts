import { computed } from "@preact/signals";
import { isDark } from "../state/view.js";

const NAMES = [
  "surface",
  "ink",
  "muted",
  "line",
  "grid",
  "body",
  "accent",
  "second",
  "actuator",
  "disturbance",
  "output",
] as const;

export type Palette = Record<(typeof NAMES)[number], string>;

export const FONT_FAMILY = '"Inter Variable", system-ui, sans-serif';

/** The theme's colours, for canvases. */
export const palette = computed((): Palette => {
  document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()])) as Palette;
});
