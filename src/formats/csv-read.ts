// Delimited text as spreadsheets of any country save it.
import { dsvFormat } from "d3-dsv";
import { type Fail, failing } from "./limits.js";
import { describeBadNumber, parseNumber } from "./text.js";

export interface CsvRow {
  line: number;
  cells: string[];
}

export interface Csv {
  /** Those that hold anything, without empty cells at their ends. */
  rows: CsvRow[];
  /** Whether a cell is meant as a number, even a bad one such as NaN. */
  looksNumeric(cell: string): boolean;
  /** Whether a cell is a word, such as a name or a note. */
  isWord(cell: string | undefined): boolean;
  /** Throws, naming the line, unless the cell is a finite number. */
  numberAt(row: CsvRow, column: number): number;
  fail: Fail;
}

const NUMERIC =
  /^\(?[-+−–]?\s*(?:[.,]?\d[\d\s.,'’]*(?:[ed][-+−]?\d+)?\s*%?|[\d.e+-]+[ij]\)?|nan|n\/?a|null|inf|infinity|#[\w/]+[!?]?)$/i;
const GROUPED = { ",": /^[-+−–]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ".": /^[-+−–]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };

/** The lines that are mostly digits decide, so that a title's punctuation does not. */
function findDelimiter(lines: string[]): string {
  const data = lines
    .slice(0, 200)
    .map((line) => line.replaceAll(/"[^"]*"/g, "0").trim())
    .filter((line) => /\d/.test(line));
  const isCommon = (delimiter: string): boolean =>
    2 * data.filter((line) => line.includes(delimiter)).length > data.length;
  // Between spaces, a comma inside digits is a decimal one.
  const spaced = 2 * data.filter((line) => /\d +[-+]?\d+,\d/.test(line) && !/, /.test(line)).length > data.length;
  return ["\t", ";", "|"].find(isCommon) ?? (isCommon(",") && !spaced ? "," : isCommon(" ") ? " " : ",");
}

function splitRows(text: string): { rows: CsvRow[]; delimiter: string; declared: boolean } {
  const lines = text.split("\n").map((line) => (/^\s*[#%](?![\w/]+[!?]?[,;\t])/.test(line) ? "" : line));
  const declared = /^"?sep=(.)"?[,;]*$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = "";
  const delimiter = declared ?? findDelimiter(lines);
  const source = lines
    .map((line) =>
      delimiter === " " ? line.trim().replaceAll(/\s+/g, " ") : line.replaceAll(/(^|[,;\t|]) +"/g, '$1"'),
    )
    .join("\n");
  let line = 1;
  const rows = dsvFormat(delimiter).parseRows(source, (raw): CsvRow | undefined => {
    // A leading apostrophe, or ="…", is how a spreadsheet marks text.
    const cells = raw.map((cell) =>
      cell
        .replaceAll(/[\u200b\ufeff]/g, "")
        .trim()
        .replace(/^'|^="(.*)"$/, "$1"),
    );
    const row = { line, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) };
    line += raw.join("").split("\n").length;
    return row.cells.length ? row : undefined;
  });
  const margin = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  return {
    rows: rows.map((row) => ({ ...row, cells: row.cells.slice(margin) })),
    delimiter,
    declared: declared !== undefined,
  };
}

/** The decimal mark, from the cells that can be read only one way. */
function findDecimalMark(rows: CsvRow[], delimiter: string, fail: Fail): "." | "," {
  const evidence: Record<string, { line: number; cell: string } | undefined> = {};
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const last = cell[Math.max(cell.lastIndexOf(","), cell.lastIndexOf("."))] as "," | "." | undefined;
      if (last && NUMERIC.test(cell)) evidence[GROUPED[last].test(cell) ? `grouped${last}` : last] ??= { line, cell };
    }
  }
  const [point, comma, doubtful] = [evidence["."], evidence[","], evidence["grouped,"]];
  if (point && comma)
    fail(
      `"${comma.cell}" has a decimal comma, but "${point.cell}" on line ${point.line} has a decimal point. Use one throughout.`,
      comma.line,
    );
  if (point || comma || !doubtful) return comma ? "," : ".";
  if (delimiter === ";" && !evidence["grouped."]) return ",";
  return fail(
    `"${doubtful.cell}" could have a decimal comma or a thousands separator. Write numbers with a decimal point and no separators.`,
    doubtful.line,
  );
}

export function readCsv(text: string, name: string): Csv {
  const fail = failing(name);
  const { rows, delimiter, declared } = splitRows(text);
  const numeric = rows.filter(({ cells }) => NUMERIC.test(cells[0]));
  const couldBeOneColumn =
    numeric.every(({ cells }) => /^-?\d+(,\d+(e[-+]?\d+)?)?$/i.test(cells.join())) &&
    numeric.find(({ cells }) => /^(\d\d|[2-9])/.test(cells[1] ?? ""));
  if (delimiter === "," && !declared && couldBeOneColumn) {
    fail(
      `"${couldBeOneColumn.cells.join()}" could be one number with a decimal comma, or two. Use decimal points, or start the file with the line "sep=,".`,
      couldBeOneColumn.line,
    );
  }
  const mark = findDecimalMark(rows, delimiter, fail);
  const separator = mark === "." ? "," : ".";
  return {
    rows,
    fail,
    isWord: (cell = "") => /^[^-+−.,\d]/.test(cell) && !NUMERIC.test(cell),
    looksNumeric: (cell) => NUMERIC.test(cell),
    numberAt({ line, cells }, column) {
      const cell = cells[column] ?? "";
      if (cell === "") fail(`column ${column + 1} is empty. Write 0 for a zero.`, line);
      const digits = cell.replace(/\s*%$/, "").replaceAll(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");
      const value = parseNumber(
        (GROUPED[separator].test(digits) ? digits.replaceAll(separator, "") : digits).replace(mark, "."),
      );
      if (!Number.isFinite(value)) fail(`in column ${column + 1}, ${describeBadNumber(cell)}`, line);
      return cell.endsWith("%") ? value / 100 : value;
    },
  };
}
