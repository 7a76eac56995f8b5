export type Cell = string | number | boolean | null | undefined;

export interface Table {
  header: string[];
  rows: Cell[][];
}

function formatCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // A leading apostrophe keeps a spreadsheet from running the text as a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function formatCsvRow(cells: readonly Cell[]): string {
  return `${cells.map(formatCell).join(",")}\n`;
}

export function formatCsv({ header, rows }: Table): string {
  return [header, ...rows].map(formatCsvRow).join("");
}
