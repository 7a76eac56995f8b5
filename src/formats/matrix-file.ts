import { suggest } from "../suggest.js";
import { startsWith } from "./bytes.js";
import { failing } from "./limits.js";
import { readMat } from "./mat/read.js";
import { readMatrixCsv } from "./matrix-csv.js";
import { readMatrixMarket } from "./matrix-market.js";
import { NUMPY_MAGIC, readNpy, readNpz } from "./numpy.js";
import { decodeText, matchName } from "./text.js";
import type { AnyMatrix, Variables } from "./variables.js";

/** The variables of a matrix file. Its contents decide the format where they can, and otherwise its extension. */
export function readVariables(bytes: Uint8Array, name: string): Variables {
  const fail = failing(name);
  const only = (read: () => AnyMatrix): Variables => new Map([["", read]]);
  if (bytes.length === 0) fail("the file is empty.");
  if (startsWith(bytes, "PK") || /\.npz$/i.test(name)) return readNpz(bytes, name);
  if (startsWith(bytes, NUMPY_MAGIC) || /\.npy$/i.test(name)) return only(() => readNpy(bytes, fail));
  if (startsWith(bytes, "MATLAB") || /\.mat$/i.test(name)) return readMat(bytes, name);
  if (startsWith(bytes, "\x1f\x8b")) fail("it is compressed with gzip. Unpack it first.");
  const text = decodeText(bytes, name);
  return only(() =>
    (/^\s*%+\s*MatrixMarket/i.test(text.slice(0, 1000)) || /\.(mtx|mm)$/i.test(name)
      ? readMatrixMarket
      : readMatrixCsv)(text, name),
  );
}

/** The named variable; without a name, the only one, or the one with the first of the `usual` names that is there. */
export function pickVariable(
  variables: Variables,
  file: string,
  wanted: string | undefined,
  usual: readonly string[],
): AnyMatrix {
  const names = [...variables.keys()];
  const fallback = names.length === 1 ? names[0] : usual.map((name) => matchName(name, names)).find(Boolean);
  const read = variables.get((wanted ? matchName(wanted, names) : fallback) ?? "\0");
  if (read) return read();
  if (names.length === 0 || names[0] === "")
    return failing(file)(
      names.length ? `it holds one matrix without a name. Leave out "#${wanted}".` : "it holds no variables.",
    );
  return failing(file)(
    wanted
      ? `it has no variable "${wanted}". ${suggest(wanted, names)}`
      : `it holds several variables: ${names.slice(0, 20).join(", ")}. Name one, as in ${file}#${names[0]}.`,
  );
}
