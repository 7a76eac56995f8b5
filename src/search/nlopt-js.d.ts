/** The part of nlopt-js that is used here; the package has no typings. */
declare module "nlopt-js" {
  interface Optimizer {
    setLowerBounds(bounds: number[]): void;
    setUpperBounds(bounds: number[]): void;
    setMinObjective(objective: (x: Float64Array) => number, tolerance: number): void;
    setMaxeval(evaluations: number): void;
    optimize(start: number[]): { success: boolean; x: number[]; value: number };
  }
  const nlopt: {
    ready: PromiseLike<unknown>;
    Algorithm: Record<"LN_SBPLX" | "LN_NELDERMEAD" | "GN_DIRECT_L", unknown>;
    Optimize: new (algorithm: unknown, dimension: number) => Optimizer;
    GC: { flush(): void };
  };
  export default nlopt;
}
