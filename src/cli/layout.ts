import { show } from "../errors.js";
import type { Cell, Table } from "../formats/csv-write.js";

const LINE_WIDTH = 100;

/** Text from a user's file, without the control characters that could drive the terminal. */
export function printable(text: string): string {
  return text.replaceAll(/[^\P{Cc}\n]/gu, " ");
}

function cellText(cell: Cell): string {
  return typeof cell === "number" ? show(cell, Number.isInteger(cell) ? 10 : 7) : String(cell ?? "-");
}

export function columns({ header, rows }: Table, indent = ""): string {
  const lines = [header, ...rows].filter((line) => line.length).map((line) => line.map(cellText));
  const widths = lines[0].map((_, k) => lines.reduce((widest, line) => Math.max(widest, line[k].length), 0));
  return lines.map((line) => (indent + line.map((text, k) => text.padEnd(widths[k])).join("   ")).trimEnd()).join("\n");
}

/** Breaks text into lines; those after the first start with `hanging` spaces. */
export function wrap(text: string, hanging = 0): string {
  const lines = [""];
  for (const word of text.split(" ")) {
    const last = lines[lines.length - 1];
    if (last && hanging + last.length + word.length >= LINE_WIDTH) lines.push(word);
    else lines[lines.length - 1] = last ? `${last} ${word}` : word;
  }
  return lines.join(`\n${" ".repeat(hanging)}`);
}

/** Labelled lines; those without a value are left out. */
export function facts(entries: [label: string, value: string | undefined | false | null][]): string {
  const hanging = 14;
  return entries.flatMap(([label, value]) => (value ? [label.padEnd(hanging) + wrap(value, hanging)] : [])).join("\n");
}

export function paragraphs(...parts: (string | undefined | false)[]): string {
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
