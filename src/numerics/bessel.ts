/** Above this order J(x) is below 1e-10 of its peak. It is even. */
export function highestBesselOrder(x: number): number {
  return 2 * Math.ceil((x + 8 * Math.cbrt(x) + 4) / 2);
}

/**
 * Writes a multiple of J_0(x), J_1(x), … J_top(x) for x > 0 into `values`, by Miller's downward recurrence, and returns
 * the factor that puts them right. `top` is `highestBesselOrder(x)`.
 */
export function unscaledBesselJ(x: number, top: number, values: Float64Array): number {
  const twoOverX = 2 / x;
  let odd = 0;
  let even = 1;
  let evenSum = 0;
  for (let order = top; order > 0; order -= 2) {
    values[order] = even;
    evenSum += even;
    // Two steps from the same pair, so that neither waits for the other.
    const first = order * twoOverX;
    const second = first - twoOverX;
    const nextOdd = first * even - odd;
    even = (first * second - 1) * even - second * odd;
    values[order - 1] = odd = nextOdd;
  }
  values[0] = even;
  // J_0 + 2 (J_2 + J_4 + …) = 1 fixes the scale.
  return 1 / (even + 2 * evenSum);
}
