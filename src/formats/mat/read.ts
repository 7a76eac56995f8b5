// MAT versions 5 to 7, after MathWorks' "MAT-File Format".
import { ByteReader, type NumberType, startsWith } from "../bytes.js";
import { adler32, inflate, TOO_LARGE } from "../compression.js";
import { checkShape, CUT_SHORT, type Fail, failing, MAX_BYTES, MAX_NESTING } from "../limits.js";
import {
  type AnyMatrix,
  checkedDense,
  checkedSparse,
  COMPLEX,
  groupsFromStarts,
  type Variables,
} from "../variables.js";
import { readMatV4 } from "./read-v4.js";

const STORAGE: Record<number, NumberType> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
};
export const ELEMENT = { int8: 1, uint16: 4, int32: 5, uint32: 6, double: 9, matrix: 14, compressed: 15 };
export const CLASS = { cell: 1, struct: 2, object: 3, text: 4, sparse: 5, double: 6, lastNumeric: 15 };
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
const HDF5 = "\x89HDF";

interface Element {
  type: number;
  body: ByteReader;
}

function nextElement(reader: ByteReader): Element {
  const first = reader.number("u4");
  // Up to four bytes of data are packed in with their tag.
  const small = first >>> 16;
  const [type, size] = small ? [first & 0xffff, small] : [first, reader.number("u4")];
  const body = new ByteReader(reader.take(size), reader.little, reader.fail);
  if (type !== ELEMENT.compressed) reader.take(Math.min(reader.remaining, (small ? 4 - size : -size) & 7));
  return { type, body };
}

/** Whatever its class, an array may be stored in any type that holds its values. */
function nextNumbers(reader: ByteReader): Float64Array {
  const { type, body } = nextElement(reader);
  const storage = STORAGE[type] ?? reader.fail(CUT_SHORT);
  return body.numbers(storage, body.remaining / Number(storage[1]));
}

function readSparse(
  reader: ByteReader,
  rows: number,
  columns: number,
  logical: boolean,
  refuse: (problem: string) => never,
): AnyMatrix {
  const indices = nextNumbers(reader);
  const columnOf = groupsFromStarts(nextNumbers(reader), columns, indices.length, refuse);
  const values = logical ? new Float64Array(columnOf.length).fill(1) : nextNumbers(reader).subarray(0, columnOf.length);
  return values.length < columnOf.length
    ? refuse(CUT_SHORT)
    : checkedSparse(rows, columns, [indices, columnOf, values], refuse);
}

/** Lists one array. A struct is listed by its fields, as `struct.field`. */
function listArray(reader: ByteReader, variables: Variables, field: string | undefined, depth: number): void {
  const { fail } = reader;
  if (reader.remaining === 0) return;
  if (depth > MAX_NESTING) fail(`its structs are nested deeper than ${MAX_NESTING}.`);
  const [flags] = nextNumbers(reader);
  const kind = flags & 0xff;
  const nextText = (): string => new TextDecoder().decode(nextElement(reader).body.bytes);
  const sizes = kind <= CLASS.lastNumeric + 1 ? nextNumbers(reader) : new Float64Array(2);
  const own = nextText();
  const name = field ?? own;
  const refuse = (problem: string): never => fail(problem, name);
  if (name === "") return;
  if ((kind === CLASS.struct || kind === CLASS.object) && sizes.every((size) => size === 1)) {
    if (kind === CLASS.object) nextText();
    const [width] = nextNumbers(reader);
    const names = nextElement(reader).body;
    while (names.remaining > 0) {
      const fieldName = names.text(width || -1).replace(/\0.*/s, "");
      listArray(nextElement(reader).body, variables, `${name}.${fieldName}`, depth + 1);
    }
    return;
  }
  const start = reader.position;
  variables.set(name, () => {
    if (kind < CLASS.sparse || kind > CLASS.lastNumeric) {
      refuse(
        `it is ${kind === CLASS.text ? "text" : "a cell array, struct array or object"}, not a matrix. Save each matrix as a variable of its own.`,
      );
    }
    if (flags & COMPLEX_FLAG) refuse(COMPLEX);
    const [rows, columns] = sizes;
    if (sizes.slice(2).some((size) => size !== 1)) refuse(`it has ${sizes.length} dimensions, and a matrix has two.`);
    checkShape(rows, columns, kind === CLASS.sparse ? 0 : rows * columns, refuse);
    reader.at(start);
    return kind === CLASS.sparse
      ? readSparse(reader, rows, columns, (flags & LOGICAL_FLAG) !== 0, refuse)
      : checkedDense(rows, columns, nextNumbers(reader), refuse);
  });
}

/** A zlib stream holding one element, whose own tag says how large it is. */
function unpack({ bytes, little }: ByteReader, room: number, fail: Fail): ByteReader {
  const packed = bytes.subarray(2, -4);
  const size = 8 + new ByteReader(inflate(packed, 8, fail), little, fail).at(4).number("u4");
  if (size > room) fail(TOO_LARGE);
  const contents = inflate(packed, size + 8, fail);
  if (adler32(contents) !== new ByteReader(bytes, false, fail).at(bytes.length - 4).number("u4")) fail(CUT_SHORT);
  return new ByteReader(contents, little, fail);
}

export function readMat(bytes: Uint8Array, name: string): Variables {
  const fail = failing(name);
  if (startsWith(bytes, HDF5) || startsWith(bytes, HDF5, 512)) {
    fail(
      "this is a MAT v7.3 (HDF5) file, which Antinode does not read. In MATLAB, load it and save it again with: save(filename, '-v7')",
    );
  }
  if (!startsWith(bytes, "IM", 126) && !startsWith(bytes, "MI", 126))
    return startsWith(bytes, "MATLAB") ? fail(CUT_SHORT) : readMatV4(bytes, fail);
  const reader = new ByteReader(bytes, startsWith(bytes, "IM", 126), fail).at(128);
  const variables: Variables = new Map();
  for (let room = MAX_BYTES; reader.remaining > 0;) {
    let element = nextElement(reader);
    if (element.type === ELEMENT.compressed) element = nextElement(unpack(element.body, room, fail));
    if (element.type !== ELEMENT.matrix) fail(CUT_SHORT);
    room -= element.body.remaining;
    listArray(element.body, variables, undefined, 0);
  }
  return variables;
}
