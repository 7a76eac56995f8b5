// Modal data: one row for each mode, with its frequency, its damping and its shape at named points.
import { type Csv, type CsvRow, readCsv } from "./csv-read.js";
import { foldName } from "./text.js";

export interface ModalData {
  /** In rad/s, ascending. */
  frequencies: number[];
  dampingRatios: number[];
  points: string[];
  /** For each point, each mode's value there, normalized by mass. */
  shapes: Float64Array[];
}

const ROLES = {
  frequency: /^((natural |eigen)?freq(uency)?|fn?|omega|ω)$/,
  damping: /^(damping( ratio| factor)?|zeta|ζ)$/,
  mass: /^(modal|generali[sz]ed) ?mass$/,
  mode: /^(mode( ?(no|number|id|#))?|no|#|)$/,
};

function roleOf(title: string): keyof typeof ROLES | undefined {
  const bare = foldName(title)
    .replaceAll(/[_.-]/g, " ")
    .replace(/\s*(\(.*\)|\[.*\]|%| (in )?(hz|rad[ /]?s|percent|pct|kg))$/, "")
    .replace(/(?<=damping)(?=ratio)/, " ");
  return (Object.keys(ROLES) as (keyof typeof ROLES)[]).find((role) => ROLES[role].test(bare.trim()));
}

interface Layout {
  titles: string[];
  line: number;
  modes: number;
  cell(mode: number, title: number): [CsvRow, number];
}

/** Modes usually run down the rows. With the titles down the first column, they run across. */
function layoutOf({ rows, fail }: Csv): Layout {
  const hasBoth = (titles: string[]): boolean =>
    ["frequency", "damping"].every((role) => titles.some((title) => roleOf(title) === role));
  const top = rows.findIndex(({ cells }) => hasBoth(cells));
  if (top >= 0) {
    const [{ cells: titles, line }, ...data] = rows.slice(top);
    const long = data.find(({ cells }) => cells.length > titles.length);
    if (long) fail(`this row has ${long.cells.length} entries, but the header has ${titles.length}.`, long.line);
    return { titles, line, modes: data.length, cell: (mode, title) => [data[mode], title] };
  }
  const data = rows.slice(
    rows.findIndex(({ cells }) => ["frequency", "damping", "mass"].includes(roleOf(cells[0]) ?? "")),
  );
  const titles = data.map(({ cells }) => cells[0]);
  if (!hasBoth(titles))
    fail('no header was found. It needs "frequency (Hz)" and "damping ratio", and then a name for each point.');
  return {
    titles,
    line: data[0].line,
    modes: data.reduce((most, { cells }) => Math.max(most, cells.length - 1), 0),
    cell: (mode, title) => [data[title], mode + 1],
  };
}

export function readModalCsv(text: string, name: string, frequencyUnit?: "Hz" | "rad/s"): ModalData {
  const csv = readCsv(text, name);
  const { titles, line, modes, cell } = layoutOf(csv);
  const roles = titles.map(roleOf);
  const keys = titles.map((title, k) => roles[k] ?? `point ${foldName(title)}`);
  const seen = new Set<string>();
  const repeated = keys.findIndex((key) => key !== "mode" && seen.size === seen.add(key).size);
  if (repeated >= 0) csv.fail(`"${titles[repeated]}" appears twice. Keep one, or rename it.`, line);
  const isNote = (title: number): boolean => {
    const cells = Array.from({ length: modes }, (_, mode) => cell(mode, title))
      .map(([row, column]) => row.cells[column])
      .filter(Boolean);
    return cells.length > 0 && cells.every(csv.isWord);
  };
  const points = [...titles.keys()].filter((k) => !roles[k] && !isNote(k));
  if (modes === 0 || points.length === 0) csv.fail("it needs at least one mode and one named point.", line);
  const [frequencyTitle, dampingTitle] = [titles[roles.indexOf("frequency")], titles[roles.indexOf("damping")]];
  const written = /hz/i.test(frequencyTitle) ? "Hz" : /rad/i.test(frequencyTitle) ? "rad/s" : undefined;
  const unit = written ?? frequencyUnit;
  if (!unit || /[km]hz/i.test(frequencyTitle) || (frequencyUnit ?? unit) !== unit) {
    csv.fail(
      `the unit of "${frequencyTitle}" is unclear. Write "frequency (Hz)" or "frequency (rad/s)", or set model.frequencyUnit alone.`,
      line,
    );
  }

  const listed = Array.from({ length: modes }, (_, mode) => {
    const valueOf = (role: keyof typeof ROLES, isValid: (value: number) => boolean, rule: string): number => {
      const [row, column] = cell(mode, roles.indexOf(role));
      const inPercent = role === "damping" && /%|percent|pct/i.test(dampingTitle) && !row.cells[column]?.endsWith("%");
      const value = csv.numberAt(row, column) / (inPercent ? 100 : 1);
      return isValid(value) ? value : csv.fail(`the ${role} is ${row.cells[column]}, but ${rule}.`, row.line);
    };
    const mass = roles.includes("mass") ? valueOf("mass", (value) => value > 0, "it must be positive") : 1;
    return {
      frequency:
        valueOf("frequency", (value) => value > 0, "it must be positive; leave rigid-body modes out") *
        (unit === "Hz" ? 2 * Math.PI : 1),
      ratio: valueOf(
        "damping",
        (value) => value >= 0 && value < 1,
        'a ratio lies from 0 up to 1; for percentages, write "damping (%)" in the header',
      ),
      shape: points.map((point) => csv.numberAt(...cell(mode, point)) / Math.sqrt(mass)),
    };
  }).sort((a, b) => a.frequency - b.frequency);
  return {
    frequencies: listed.map(({ frequency }) => frequency),
    dampingRatios: listed.map(({ ratio }) => ratio),
    points: points.map((point) => titles[point]),
    shapes: points.map((_, k) => Float64Array.from(listed, ({ shape }) => shape[k])),
  };
}
