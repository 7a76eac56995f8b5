import { build } from "../linalg/dense.js";
import { readCsv } from "./csv-read.js";
import type { AnyMatrix } from "./variables.js";

/** Rows of numbers. Titles and a header above them, and columns of names or notes beside them, are recognized. */
export function readMatrixCsv(text: string, name: string): AnyMatrix {
  const { rows, isWord, looksNumeric, numberAt, fail } = readCsv(text, name);
  // pandas writes an empty corner, then numbers its columns and rows from 0.
  const isPandasHeader = (cells: string[]): boolean =>
    cells[0] === "" && cells.slice(1).every((cell, k) => cell === String(k));
  const first = rows.findIndex(({ cells }) => cells.some(looksNumeric) && !isPandasHeader(cells));
  if (first < 0) fail("there are no numbers in it.");
  const [header, data] = [rows[first - 1]?.cells, rows.slice(first)];
  const width = data[0].cells.length;
  const ragged = data.find(({ cells }) => cells.length !== width);
  if (ragged)
    fail(
      `this row has ${ragged.cells.length} entries, but line ${data[0].line} has ${width}. Every row needs the same number.`,
      ragged.line,
    );
  if (header?.length === width + 1 && width > 1)
    fail(`the column "${header[width]}" is empty. Write 0 for a zero, or remove it.`, data[0].line);
  const names = header?.length === width && width > 1 ? header : undefined;
  // Words are row names or notes if they come first or have a heading; in any other column they are a mistake.
  const isAside = (j: number): boolean =>
    (j === 0 && names?.[0] === "") || ((j === 0 || names !== undefined) && data.every(({ cells }) => isWord(cells[j])));
  const columns = [...data[0].cells.keys()].filter((j) => !isAside(j));
  const matrix = build(data.length, columns.length, (i, j) => numberAt(data[i], columns[j]));
  return names && !isPandasHeader(names) ? { ...matrix, labels: columns.map((j) => names[j]) } : matrix;
}
