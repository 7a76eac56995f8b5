import { expect, it } from "vitest";
import { fromColumns } from "../../src/linalg/dense.js";
import { factorLu } from "../../src/linalg/factor.js";
import { Analysis } from "../../src/linalg/sparse/analysis.js";
import { sparseCholesky, sparseLu } from "../../src/linalg/sparse/factor.js";
import { nearestModes } from "../../src/linalg/sparse/lanczos.js";
import { apply, densify, onCommonPattern, sparseIdentity, Triplets } from "../../src/linalg/sparse/sparse.js";
import { expectClose, expectSameMatrix, forRandom } from "../support/helpers.js";

function laplacian(side, copies = 1) {
  const n = side * side * copies;
  const entries = new Triplets(n, n);
  for (let k = 0; k < n; k++) {
    entries.add(k, k, 4);
    for (const other of [k % side ? k - 1 : -1, k % (side * side) >= side ? k - side : -1].filter(
      (index) => index >= 0,
    )) {
      entries.add(k, other, -1);
      entries.add(other, k, -1);
    }
  }
  return entries.compress();
}

it.each([
  ["Cholesky", sparseCholesky, true],
  ["LU", sparseLu, false],
])("%s solves on random graphs, with hubs and separate pieces", (_, factor, symmetric) => {
  forRandom(40, ({ whole, random, matrix }) => {
    const n = whole(1, 200);
    const entries = new Triplets(n, n);
    for (let k = whole(0, 3 * n); k > 0; k--) {
      const [i, j, value] = [random() < 0.2 ? 0 : whole(0, n - 1), whole(0, n - 1), random()];
      for (const [row, column] of [
        [i, j],
        [j, i],
      ])
        entries.add(row, column, symmetric ? value : random() - 0.5);
      for (const row of [i, j]) entries.add(row, row, 1);
    }
    const [A] = onCommonPattern([entries.addBlock(sparseIdentity(n), 0, 0).compress()]);
    const [b, factors] = [matrix(n, 1), factor(new Analysis(A), A)];
    expectSameMatrix(fromColumns([apply(A, factors.solve(b.data))]), b, 1e-12);
    expect(factors.logDeterminant()).toBeCloseTo(factorLu(densify(A)).logDeterminant, 9);
  });
});

it("refuses an indefinite matrix", () => {
  const A = laplacian(10);
  expect(
    sparseCholesky(new Analysis(A), { ...A, values: A.values.map((value) => (value > 0 ? 3 : value)) }),
  ).toBeUndefined();
});

it("keeps the fill of a grid near n log n, far below a band's", () => {
  const side = 150;
  expect(new Analysis(laplacian(side)).layout(true).size).toBeLessThan(0.35 * side ** 3);
});

it("finds every copy of an eigenvalue repeated eight times", () => {
  const A = laplacian(12, 4);
  const { values } = nearestModes(sparseCholesky(new Analysis(A), A), sparseIdentity(A.rows), 16, { symmetric: true });
  const exact = (i, j) => 4 - 2 * Math.cos((i * Math.PI) / 13) - 2 * Math.cos((j * Math.PI) / 13);
  values.forEach(({ re }, k) => expectClose(re, k < 4 ? exact(1, 1) : k < 12 ? exact(1, 2) : exact(2, 2), 1e-10));
});
