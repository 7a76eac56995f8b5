import { InputError } from "../errors.js";
import { kernelsBase64 } from "./kernels.generated.js";

type Kernel = (...args: number[]) => number;

/** The exports of assembly/index.ts. Addresses, sizes and flags are all numbers. */
type Kernels = Record<
  | "applySparse"
  | "diagonalizeTridiagonal"
  | "dot"
  | "scale"
  | "factorCholesky"
  | "factorFronts"
  | "factorLu"
  | "factorQr"
  | "firstFreeAddress"
  | "gemm"
  | "iterateToSchur"
  | "reduceToHessenberg"
  | "reorderSchur"
  | "solveFronts"
  | "solveLower"
  | "solveResolvent"
  | "solveSchurLyapunov"
  | "solveSchurStein"
  | "solveUpper"
  | "leastGainAt"
  | "modalResidual"
  | "solveModalGain"
  | "solveModalLyapunov"
  | "tabulateCauchy"
  | "swapRows",
  Kernel
>;

/** The flags of `gemm`, as in assembly/product.ts. */
export const TRANSPOSE_LEFT = 1;
export const TRANSPOSE_RIGHT = 2;

const PAGE_BYTES = 65_536;
let compiled: WebAssembly.Module | undefined;

function compileKernels(): WebAssembly.Module {
  const text = atob(kernelsBase64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

/** An instance of the kernels, with its own memory handed out as a stack. */
export class Workspace {
  readonly kernels: Kernels;
  private readonly memory: WebAssembly.Memory;
  private readonly bottom: number;
  private top: number;
  private doubleView: Float64Array;

  constructor() {
    compiled ??= compileKernels();
    const { exports } = new WebAssembly.Instance(compiled);
    this.kernels = exports as unknown as Kernels;
    this.memory = exports.memory as WebAssembly.Memory;
    this.top = this.bottom = 16 * Math.ceil(this.kernels.firstFreeAddress() / 16);
    this.doubleView = new Float64Array(this.memory.buffer);
  }

  /** The address of room for `count` doubles, with undefined contents. Earlier views may become invalid. */
  reserve(count: number): number {
    const address = this.top;
    const top = address + 16 * Math.ceil(count / 2);
    const missing = top - this.doubleView.byteLength;
    if (missing > 0) {
      try {
        this.memory.grow(Math.ceil(missing / PAGE_BYTES) + 16);
      } catch {
        throw new InputError("The problem needs more than the 4 GB that one computation may use. Make it smaller.");
      }
      this.doubleView = new Float64Array(this.memory.buffer);
    }
    this.top = top;
    return address;
  }

  zeros(count: number): number {
    const address = this.reserve(count);
    this.doubleView.fill(0, address / 8, address / 8 + count);
    return address;
  }

  put(values: ArrayLike<number>): number {
    const address = this.reserve(values.length);
    this.write(address, values);
    return address;
  }

  putInts(values: ArrayLike<number>): number {
    const address = this.reserve(Math.ceil(values.length / 2));
    this.ints(address, values.length).set(values);
    return address;
  }

  write(address: number, values: ArrayLike<number>): void {
    this.doubleView.set(values, address / 8);
  }

  /** A copy. */
  read(address: number, count: number): Float64Array {
    return this.doubleView.slice(address / 8, address / 8 + count);
  }

  /** A view, valid until the next reservation. */
  doubles(address: number, count: number): Float64Array {
    return this.doubleView.subarray(address / 8, address / 8 + count);
  }

  /** A view, valid until the next reservation. */
  ints(address: number, count: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, count);
  }

  /** Runs `work`, then frees all that it reserved. */
  scoped<T>(work: (space: this) => T): T {
    const top = this.top;
    try {
      return work(this);
    } finally {
      this.top = top;
    }
  }

  freeAll(): void {
    this.top = this.bottom;
  }
}

let shared: Workspace | undefined;

/** Runs `work` in the workspace shared by all operations that keep nothing between calls. */
export function withScratch<T>(work: (space: Workspace) => T): T {
  shared ??= new Workspace();
  return shared.scoped(work);
}
