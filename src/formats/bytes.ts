import { CUT_SHORT, type Fail } from "./limits.js";

export type NumberType = "i1" | "u1" | "i2" | "u2" | "i4" | "u4" | "i8" | "u8" | "f4" | "f8";

const READERS: Record<NumberType, (view: DataView, at: number, little: boolean) => number> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export function isNumberType(type: string): type is NumberType {
  return Object.hasOwn(READERS, type);
}

/** Reads forwards through bytes. Reading past the end fails as a damaged file, before anything is allocated. */
export class ByteReader {
  position = 0;
  private readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    public little: boolean,
    readonly fail: Fail,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  private advance(count: number): number {
    if (!(count >= 0 && count <= this.remaining && this.position >= 0)) this.fail(CUT_SHORT);
    return (this.position += count) - count;
  }

  at(position: number): this {
    this.position = position;
    return this;
  }

  take(count: number): Uint8Array {
    const start = this.advance(count);
    return this.bytes.subarray(start, start + count);
  }

  text(count: number): string {
    return new TextDecoder().decode(this.take(count));
  }

  number(type: NumberType): number {
    return READERS[type](this.view, this.advance(Number(type[1])), this.little);
  }

  numbers(type: NumberType, count: number): Float64Array {
    const [size, read] = [Number(type[1]), READERS[type]];
    const start = this.advance(Number.isInteger(count) ? size * count : -1);
    const values = new Float64Array(count);
    for (let k = 0; k < count; k++) values[k] = read(this.view, start + size * k, this.little);
    return values;
  }
}

export function startsWith(bytes: Uint8Array, text: string, at = 0): boolean {
  return [...text].every((letter, k) => bytes[at + k] === letter.charCodeAt(0));
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** The bytes of a typed array. Files are written little-endian, as every platform with WebAssembly stores them. */
export function bytesOf(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}
