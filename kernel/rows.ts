import { PAIR, firsts, mulAdd, pairAt, plus, seconds, setPair, total } from "./pairs";

/** A row of `pairs` weights and a constant, times a vector. */
export function dot(row: usize, vector: usize, pairs: usize): f64 {
  let sum = pairAt(row + PAIR * pairs);
  for (let at: usize = 0; at < PAIR * pairs; at += PAIR) sum = mulAdd(pairAt(row + at), pairAt(vector + at), sum);
  return total(sum);
}

/** Writes `rowPairs` pairs of such rows times a vector to `product`. */
export function multiply(rows: usize, rowPairs: usize, vector: usize, pairs: usize, product: usize): void {
  const width = PAIR * pairs;
  for (const end = product + PAIR * rowPairs; product < end; product += PAIR) {
    const next = rows + width + PAIR;
    let upper = pairAt(rows + width);
    let lower = pairAt(next + width);
    for (let at: usize = 0; at < width; at += PAIR) {
      const values = pairAt(vector + at);
      upper = mulAdd(pairAt(rows + at), values, upper);
      lower = mulAdd(pairAt(next + at), values, lower);
    }
    setPair(product, plus(firsts(upper, lower), seconds(upper, lower)));
    rows = next + width + PAIR;
  }
}
