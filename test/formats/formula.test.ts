import { expect, it } from "vitest";
import { coefficient, parseFormula } from "../../src/formats/formula.js";

it.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["2^-1 * 4", 2],
  ["2^3^2", 512],
  ["x - y - 1", 0],
  ["12 / x / y", 2],
  ["1.5e1 + .5 + x**2", 24.5],
  ["if(x < 4, max(x, y), 0) * Cos(PI)", -3],
])("%s is %d at (3, 2)", (source, value) => {
  expect(parseFormula(source, 2, "key")(3, 2)).toBe(value);
});

it.each([
  ["2x", /character 2.*product with \*/],
  ["sinn(x)", /character 1.*Did you mean "sin"/],
  ["(1 + x", /at the end.*"\)" is expected/],
  ["y", /only x/],
  ["0 < x < 1", /cannot be chained/],
  ["min(x)", /takes 2 arguments/],
  ["constructor(1)", /not known/],
  ["", /value is missing/],
  ["(".repeat(5000), /nesting/],
])("refuses %.20s", (source, message) => {
  expect(() => parseFormula(source, 1, "key")).toThrow(message);
});

it("names the place where a value is out of range", () => {
  expect(() => coefficient("1 - x", 2, "model.diffusivity", "positive")(2, 5)).toThrow(
    /diffusivity: must be positive.*-1 at \(2, 5\)/,
  );
  expect(() => coefficient("sqrt(x)", 1, "key")(-1, 0)).toThrow(/undefined at x = -1/);
});
