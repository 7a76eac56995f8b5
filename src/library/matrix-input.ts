import { Matrix } from "ml-matrix";
import { InputError } from "../errors.js";
import { build, type Dense, toRows } from "../linalg/dense.js";

/** An ml-matrix matrix, or an array of rows. */
export type MatrixInput =
  { rows: number; columns: number; get(row: number, column: number): number } | readonly (readonly number[])[];

export function toDense(input: MatrixInput, name: string): Dense {
  const isMatrix = typeof (input as Matrix | undefined)?.get === "function";
  const rows = isMatrix ? [] : (input as number[][]);
  if (
    !isMatrix &&
    !(
      Array.isArray(rows) &&
      rows.length > 0 &&
      rows.every((row) => Array.isArray(row) && row.length === rows[0].length)
    )
  ) {
    throw new InputError(`${name} must be a Matrix, or an array of rows of equal length.`);
  }
  const matrix = isMatrix
    ? (input as Matrix)
    : { rows: rows.length, columns: rows[0].length, get: (i: number, j: number) => rows[i][j] };
  return build(matrix.rows, matrix.columns, (i, j) => {
    const value = matrix.get(i, j);
    if (!Number.isFinite(value))
      throw new InputError(
        `${name} has ${String(value)} in row ${i + 1}, column ${j + 1}. Every entry must be a finite number.`,
      );
    return value;
  });
}

/** Converts the named matrices that are present. */
export function toDenseAll<Input extends Partial<Record<Name, MatrixInput>>, Name extends string>(
  input: Input,
  names: readonly Name[],
): Partial<Record<Name, Dense>> {
  return Object.fromEntries(
    names.flatMap((name) => (input?.[name] === undefined ? [] : [[name, toDense(input[name], name)]])),
  ) as Partial<Record<Name, Dense>>;
}

export function toMatrix(A: Dense): Matrix {
  return A.data.length ? new Matrix(toRows(A)) : new Matrix(A.rows, A.columns);
}
