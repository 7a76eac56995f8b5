import { describe, expect, it } from "vitest";
import * as dense from "../../src/linalg/dense.js";
import { cholesky, factorLu, factorQr, solveTriangular } from "../../src/linalg/factor.js";
import { eigenvalues, orderSchur, realSchur } from "../../src/linalg/schur.js";
import { symmetricEigen } from "../../src/linalg/symmetric-eigen.js";
import { expectClose, expectSameMatrix, forRandom } from "../support/helpers.js";

const { build, entry, identity, times, timesTranspose, transpose, transposeTimes } = dense;

describe("products", () => {
  it("agree with the definition at every edge of the tiling", () => {
    forRandom(40, ({ whole, matrix }) => {
      const [m, k, n] = [whole(1, 110), whole(1, 210), whole(1, 11)];
      const [A, B] = [matrix(m, k), matrix(k, n)];
      const rows = dense.toRows(A);
      const expected = build(m, n, (i, j) => dense.dot(rows[i], dense.column(B, j)));
      expectSameMatrix(times(A, B), expected, 1e-13);
      expectSameMatrix(transposeTimes(transpose(A), B), expected, 1e-13);
      expectSameMatrix(timesTranspose(A, transpose(B)), expected, 1e-13);
    });
  });
});

describe("factorizations", () => {
  it("reproduce their matrices", () => {
    forRandom(30, ({ whole, matrix }) => {
      const n = whole(1, 120);
      const [A, B] = [matrix(n, n), matrix(n, whole(1, 9))];
      expectSameMatrix(times(A, factorLu(A).solve(B)), B, 1e-9);
      const P = dense.shifted(timesTranspose(A, A), 1);
      const L = cholesky(P);
      expectSameMatrix(timesTranspose(L, L), P, 1e-14);
      expectSameMatrix(times(P, solveTriangular(L, solveTriangular(L, B), "transposed")), B, 1e-11);
      const { Q, R } = factorQr(B);
      expectSameMatrix(times(Q, R), B, 1e-14);
      const { values, vectors } = symmetricEigen(P);
      expectSameMatrix(dense.congruence(vectors, P), dense.diagonal(values), 1e-13);
    });
  });

  it("refuse singular and indefinite matrices", () => {
    expect(factorLu(build(3, 3, () => 1))).toBeUndefined();
    expect(cholesky(dense.diagonal([1, -1]))).toBeUndefined();
  });
});

describe("the real Schur form", () => {
  function expectOrdered(A) {
    const { T, Z, eigenvalues: values } = orderSchur(realSchur(A), ({ re }) => re < -1e-9);
    expectSameMatrix(timesTranspose(times(Z, T), Z), A, 1e-13);
    expectSameMatrix(transposeTimes(Z, Z), identity(A.rows), 1e-13);
    expect(dense.norm(build(A.rows, A.rows, (i, j) => (i > j + 1 ? entry(T, i, j) : 0)))).toBe(0);
    const stable = values.map(({ re }) => Number(re < -1e-9));
    expect(stable).toEqual(stable.toSorted().reverse());
  }

  it("is orthogonal, quasi-triangular and ordered", () => {
    forRandom(60, ({ whole, matrix }) => {
      const n = whole(1, 45);
      expectOrdered(matrix(n, n));
    });
  });

  it("converges on cyclic, nilpotent and zero matrices", () => {
    expectOrdered(build(8, 8, (i, j) => Number(i === (j + 1) % 8)));
    expectOrdered(build(9, 9, (i, j) => Number(i === j + 1)));
    expectOrdered(dense.zeros(4, 4));
  });

  it("keeps the eigenvalues of a matrix scaled over 20 decades, by balancing", () => {
    const n = 6;
    const A = build(n, n, (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -(10 ** (4 * (i - j))) : 0));
    const values = eigenvalues(A).map(({ re }) => re);
    values
      .sort((a, b) => a - b)
      .forEach((value, k) => expectClose(value, 2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)), 1e-13));
  });

  it("reports a matrix with NaN instead of looping", () => {
    expect(() => realSchur(build(5, 5, (i, j) => (i === j ? NaN : 1)))).toThrow(/did not converge/);
  });
});
