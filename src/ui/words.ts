import type { CriterionName } from "../criteria/criterion.js";

export const CRITERION_TITLES: Record<CriterionName, { short: string; long: string; unit: string }> = {
  hinf: { short: "H∞", long: "Worst disturbance (H∞)", unit: "output / disturbance" },
  "lq-worst": { short: "LQ worst", long: "Worst initial state (LQ)", unit: "output²·s / state²" },
  "lq-mean": { short: "LQ mean", long: "Random initial state (LQ)", unit: "output²·s / state²" },
  h2: { short: "H₂", long: "Random noise (H₂)", unit: "rms output / noise" },
  gramian: { short: "Gramian", long: "Grip on all modes (Gramian)", unit: "1 / Gramian²" },
};

export function costLabel(criterion: CriterionName): string {
  const { short, unit } = CRITERION_TITLES[criterion];
  return `${short} cost (${unit})`;
}

/** The engine's sentences name commands and keys; in the window they name tabs. */
export function inAppWords(text: string): string {
  return text.replace("Check with `antinode converge`", "Check under Evidence, Convergence").replaceAll("`", "");
}

/** A failure's message without its key, as a sentence to stand beside the field. */
export function besideField({ message, key }: { message: string; key?: string }): string {
  const rest = inAppWords(key && message.startsWith(`${key}: `) ? message.slice(key.length + 2) : message);
  return /^(is|must|cannot|may|needs|gives|lists|lies|crosses|overlaps|would|names|leaves|applies|holds) /.test(rest)
    ? `This ${rest}`
    : rest[0].toUpperCase() + rest.slice(1);
}
