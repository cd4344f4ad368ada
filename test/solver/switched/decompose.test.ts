import { describe, expect, it } from "vitest";
import { decompose } from "../../../src/solver/switched/decompose.js";
import { multiply } from "../../../src/solver/switched/rows.js";

function expectClose(actual: number[][], expected: number[][]) {
  expect(actual).toEqual(expected.map((row) => row.map((value) => expect.closeTo(value, 12))));
}

/** Checks M · right · reciprocal = right and left · right = 1, and gives the eigenvalues' reciprocals. */
function reciprocalOf(m: number[][]) {
  const { right, left, reciprocal } = decompose(m, 1e-7);
  const rank = left.length;
  expectClose(multiply(multiply(m, right, rank), reciprocal, rank), right);
  expectClose(
    multiply(left, right, rank),
    left.map((_, i) => left.map((_, j) => Number(i === j))),
  );
  return reciprocal;
}

describe("decompose", () => {
  it("finds the two equal modes of three phases without a neutral", () => {
    const star = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 2 : -1)));
    expectClose(reciprocalOf(star), [
      [1 / 3, 0],
      [0, 1 / 3],
    ]);
  });

  it("gives a complex pair a block, beside a null space", () => {
    // The eigenvalues are 3 ± 4j and 0.
    const [[real, imaginary]] = reciprocalOf([
      [3, -8, 0],
      [2, 3, 0],
      [1, 1, 0],
    ]);
    expect([real, Math.abs(imaginary)]).toEqual([expect.closeTo(3 / 25, 12), expect.closeTo(4 / 25, 12)]);
  });

  it("keeps a mode a million times faster than another, and drops one below the limit", () => {
    // Q · diag(1, 1e-6, 1e-9) · Q for the reflection Q = 1 − 2/3 · ones.
    const q = [0, 1, 2].map((i) => [0, 1, 2].map((j) => Number(i === j) - 2 / 3));
    const scaled = q.map((row) => row.map((value, j) => value * [1, 1e-6, 1e-9][j]));
    const { reciprocal } = decompose(multiply(scaled, q, 3), 1e-7);
    const found = reciprocal.map((row, k) => row[k]).sort((a, b) => a - b);
    expect(found).toEqual([expect.closeTo(1, 12), expect.closeTo(1e6, 2)]);
  });

  it("finds no mode where nothing is stored, or nothing can change", () => {
    expect(decompose([], 1e-7)).toEqual({ right: [], left: [], reciprocal: [] });
    expect(decompose([[0]], 1e-7)).toEqual({ right: [[]], left: [], reciprocal: [] });
  });
});
