import { expect, it } from "vitest";
import { highestBesselOrder, unscaledBesselJ } from "../../src/numerics/bessel.js";

// From scipy.special.jv.
it.each([
  [0, 1e-6, 0.9999999999997],
  [1, 0.01, 0.00499993750026],
  [0, 1, 0.765197686558],
  [3, 2.5, 0.2166003910391],
  [0, 30, -0.08636798358104],
  [42, 40, 0.06664911061347],
  [60, 40, 1.309267138298e-7],
  [7, 250.5, 0.05034499006077],
  [1200, 1250, -0.03059377800328],
])("gives J_%d(%d)", (order, x, expected) => {
  const values = new Float64Array(2000);
  const scale = unscaledBesselJ(x, highestBesselOrder(x), values);
  expect(scale * values[order]).toBeCloseTo(expected, 9);
});
