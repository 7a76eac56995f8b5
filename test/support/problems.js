// Published Riccati problems, as rows of numbers. The tests and the accuracy benchmark share them.

export const rows = (count, columns, entry) =>
  Array.from({ length: count }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
const eye = (n) => rows(n, n, (i, j) => Number(i === j));

export function vehicles(count) {
  const n = 2 * count - 1;
  return {
    A: rows(n, n, (i, j) => (i % 2 ? Number(j === i - 1) - Number(j === i + 1) : -Number(i === j))),
    B: rows(n, count, (i, j) => Number(i === 2 * j)),
    Q: rows(n, n, (i, j) => (i === j && i % 2 ? 10 : 0)),
  };
}

export function tape(d) {
  return {
    A: [
      [0, 0.4, 0, 0],
      [0, 0, 0.345, 0],
      [0, -0.524 / d, -0.465 / d, 0.262 / d],
      [0, 0, 0, -1 / d],
    ],
    B: [[0], [0], [0], [1 / d]],
    C: [
      [1, 0, 0, 0],
      [0, 0, 1, 0],
    ],
  };
}

/** An insulated rod with a flux at one end and its mean as the output, on linear elements. */
export function heat(n) {
  const h = 1 / (n - 1);
  const banded = (beside, on) =>
    rows(n, n, (i, j) => (i === j ? (i % (n - 1) ? on : on / 2) : Math.abs(i - j) === 1 ? beside : 0));
  const E = banded(h / 6, (2 * h) / 3);
  return {
    E,
    A: banded(1 / h, -2 / h),
    B: rows(n, 1, (i) => Number(i === 0)),
    C: [E.map((row) => row.reduce((sum, value) => sum + value))],
  };
}

export function springChain(q) {
  const stiffness = (i, j) => (i === j ? (i % (q - 1) ? 2 : 1) : -Number(Math.abs(i - j) === 1));
  return {
    A: rows(2 * q, 2 * q, (j, i) =>
      i < q ? (j < q ? 0 : -stiffness(i, j - q) / 4) : Number(j === i - q) - Number(j === i),
    ),
    B: rows(2 * q, 2, (i, j) => Number(i === (j ? 2 * q - 1 : q)) / 4),
    Q: eye(2 * q),
  };
}

export function pinnedBeam(modes) {
  const omega = (k) => Math.sqrt(40) * ((k + 1) * Math.PI) ** 2;
  const force = (beta) => (100 * Math.SQRT2 * (Math.cos(0.545 * beta) - Math.cos(0.555 * beta))) / beta;
  return {
    A: rows(2 * modes, 2 * modes, (i, j) =>
      j === i + modes ? omega(i) : i === j + modes ? -omega(j) : -Number(i === j && i >= modes),
    ),
    B: rows(2 * modes, 1, (i) => (i < modes ? 0 : force((i - modes + 1) * Math.PI))),
    Q: eye(2 * modes),
  };
}

export function integrators(n) {
  return {
    A: rows(n, n, (i, j) => Number(j === i + 1)),
    B: rows(n, 1, (i) => Number(i === n - 1)),
    D: rows(n, 1, (i) => 0.01 * Number(i === n - 2)),
    C: rows(1, n, (_, j) => Number(j === 0)),
  };
}
