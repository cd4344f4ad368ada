// Small matrices as plain arrays, which cost far less to make than typed ones.
//
// V8 stores an array of whole numbers, one of doubles and one made by `with` or `map` in different ways, and compiles
// a function again for each kind that it meets. So every row starts as a copy of one array of doubles.

export type Row = number[];

/** Longer than the basis and than the list of branches. */
const ZEROS: Row = Array.from({ length: 32 }, () => 0.5).fill(0);

export const zeros = (length: number): Row => ZEROS.slice(0, length);

/** A row that is `value` at one place. */
export function unitRow(length: number, place: number, value: number): Row {
  const row = zeros(length);
  row[place] = value;
  return row;
}

/** Adds gain · `row` to the head of `sum`, and returns that. */
export function addTo(sum: Row, row: Row, gain: number): Row {
  if (gain !== 0) for (let i = 0; i < row.length; i++) sum[i] += gain * row[i];
  return sum;
}

/** a + gain · b */
export const addRows = (a: Row, b: Row, gain: number): Row => addTo(a.slice(), b, gain);

export const scaled = (row: Row, gain: number): Row => addTo(zeros(row.length), row, gain);

export function dotRows(a: Row, b: Row): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Σ weights[k] · rows[k] */
export function combine(weights: Row, rows: readonly Row[], width: number): Row {
  const sum = zeros(width);
  for (let k = 0; k < rows.length; k++) addTo(sum, rows[k], weights[k]);
  return sum;
}

export function multiply(a: readonly Row[], b: readonly Row[], width: number): Row[] {
  const product: Row[] = [];
  for (let i = 0; i < a.length; i++) product.push(combine(a[i], b, width));
  return product;
}

export function transpose(rows: readonly Row[], width: number): Row[] {
  const columns: Row[] = [];
  for (let j = 0; j < width; j++) {
    const column = zeros(rows.length);
    for (let i = 0; i < rows.length; i++) column[i] = rows[i][j];
    columns.push(column);
  }
  return columns;
}

/** Replaces `b` with a⁻¹ · b, and spoils `a`. That must be symmetric and positive definite, so needs no pivoting. */
export function solveDefinite(a: Row[], b: Row[]): void {
  for (let k = 0; k < a.length; k++) {
    for (let i = k + 1; i < a.length; i++) {
      const gain = -a[i][k] / a[k][k];
      addTo(a[i], a[k], gain);
      addTo(b[i], b[k], gain);
    }
  }
  for (let k = a.length - 1; k >= 0; k--) {
    for (let i = k + 1; i < a.length; i++) addTo(b[k], b[i], -a[k][i]);
    for (let j = 0; j < b[k].length; j++) b[k][j] /= a[k][k];
  }
}
