// Splits a pattern into waves that each cross the layers on their own: radial slices in the quasi-3-D model, and
// Bessel functions, which are exact for flat layers of any radius, in the 3-D one.
import { highestBesselOrder, unscaledBesselJ } from "../../numerics/bessel.js";
import { type Quadrature, gaussLegendre, piecewiseGauss } from "../../numerics/quadrature.js";
import { refuse } from "../../schema/errors.js";
import type { Pattern } from "./patterns.js";
import type { Kernel } from "./stack.js";

/** The waves of one angular order. Two patterns split by one basis share wavenumbers and weights. */
export interface Waves {
  order: number;
  /** 1/m */
  wavenumbers: readonly number[];
  weights: readonly number[];
  amplitudes: Float64Array;
}

export interface Expansion {
  byOrder: Waves[];
  /** c_m at a radius, by order, of the pattern once each wave is scaled by `kernel`. */
  at(radius: number, kernel: Kernel): number[];
}

export interface Basis {
  expand(pattern: Pattern, orders: readonly number[]): Expansion;
}

export function wavesOf({ byOrder }: Expansion, order: number): Waves {
  return byOrder.find((waves) => waves.order === order)!;
}

/** ∬ a · b dA over the whole disc for one order, with each wave scaled by `kernel`. */
export function overlap(a: Waves, b: Waves, kernel: Kernel): number {
  let sum = 0;
  for (let i = 0; i < a.weights.length; i++) {
    const product = a.amplitudes[i] * b.amplitudes[i];
    if (product !== 0) sum += a.weights[i] * product * kernel(a.wavenumbers[i]);
  }
  return (a.order === 0 ? Math.PI / 2 : Math.PI) * sum;
}

/** Independent two-dimensional slices, in which order m has wavenumber m / r. Orders must be above 0. */
export function sliceBasis(from: number, to: number, count = to > 2 * from ? 20 : 12): Basis {
  const { nodes: radii, weights: widths } = gaussLegendre(count, from, to);
  const weights = radii.map((radius, i) => radius * widths[i]);
  return {
    expand(pattern, orders) {
      const slices = radii.map((radius) => pattern.coefficients(radius, orders));
      return {
        byOrder: orders.map((order, o) => ({
          order,
          wavenumbers: radii.map((radius) => order / radius),
          weights,
          amplitudes: new Float64Array(slices.map((slice) => slice[o])),
        })),
        at: (radius, kernel) => pattern.coefficients(radius, orders).map((c, o) => c * kernel(orders[o] / radius)),
      };
    },
  };
}

/**
 * For ∫ f(k) k dk. A product of two transforms oscillates no faster than cos(2 k · radius), so equal steps below
 * π / radius integrate it exactly. They shrink smoothly towards k = 0, where the range ends.
 */
function wavenumberGrid(radius: number, highestWavenumber: number): Quadrature {
  const step = (0.75 * Math.PI) / radius;
  const grid: Quadrature = { nodes: [], weights: [] };
  for (let t = -10; t * step < highestWavenumber; t++) {
    const wavenumber = step * (t + 2 * Math.log1p(Math.exp(-t / 2)));
    grid.nodes.push(wavenumber);
    grid.weights.push((wavenumber * step) / (1 + Math.exp(-t / 2)));
  }
  return grid;
}

/** Sums of Bessel functions of some orders, which must rise. */
class BesselSums {
  readonly sums: Float64Array;
  private readonly orders: Int32Array;
  private readonly bessel: Float64Array;

  constructor(orders: readonly number[], greatestArgument: number) {
    this.sums = new Float64Array(orders.length);
    this.orders = new Int32Array(orders);
    this.bessel = new Float64Array(highestBesselOrder(greatestArgument) + 1);
  }

  /** Adds gain · factors[from + o] · J(x) to the sum of each order o. */
  add(x: number, gain: number, factors: Float64Array, from: number): void {
    const { sums, orders, bessel } = this;
    const top = highestBesselOrder(x);
    const scale = gain * unscaledBesselJ(x, top, bessel);
    for (let o = 0; o < orders.length && orders[o] <= top; o++)
      sums[o] += scale * factors[from + o] * bessel[orders[o]];
  }
}

/** ∫ c_m(r) J_m(k r) r dr, in a row of all wavenumbers for each order. */
function hankelTransform(
  pattern: Pattern,
  orders: readonly number[],
  rings: Quadrature,
  wavenumbers: readonly number[],
): Float64Array {
  const { nodes: radii, weights } = rings;
  const coefficients = new Float64Array(radii.length * orders.length);
  for (let i = 0; i < radii.length; i++) coefficients.set(pattern.coefficients(radii[i], orders), i * orders.length);
  const transform = new Float64Array(orders.length * wavenumbers.length);
  const total = new BesselSums(orders, Math.max(...pattern.breaks) * wavenumbers[wavenumbers.length - 1]);
  for (let j = 0; j < wavenumbers.length; j++) {
    total.sums.fill(0);
    for (let i = 0; i < radii.length; i++)
      total.add(wavenumbers[j] * radii[i], radii[i] * weights[i], coefficients, i * orders.length);
    for (let o = 0; o < orders.length; o++) transform[o * wavenumbers.length + j] = total.sums[o];
  }
  return transform;
}

/** A transform's work over the cube of its highest wavenumber, in m³. */
function workPerWavenumberCubed(breaks: readonly number[]): number {
  const outerRadius = Math.max(...breaks);
  return outerRadius ** 2 * (outerRadius - Math.min(...breaks));
}

/** These take about 0.1 s and 10 s. */
const USUAL_WORK = 4e7;
const MOST_WORK = 4e9;

/** Waves J_m(k r) cos(m θ) up to a wavenumber, for patterns that lie among the radii `breaks`. */
export function besselBasis(breaks: readonly number[], highestWavenumber: number): Basis {
  if (workPerWavenumberCubed(breaks) * highestWavenumber ** 3 > MOST_WORK) {
    refuse("polePairs", "makes the poles too narrow, beside the machine's radii, for the 3-D solution; check them all");
  }
  const outerRadius = Math.max(...breaks);
  const { nodes: wavenumbers, weights } = wavenumberGrid(outerRadius, highestWavenumber);
  const count = wavenumbers.length;

  function synthesise(byOrder: Waves[], orders: readonly number[], radius: number, kernel: Kernel): number[] {
    const total = new BesselSums(orders, radius * wavenumbers[count - 1]);
    const amplitudes = new Float64Array(orders.length);
    for (let j = 0; j < count; j++) {
      for (let o = 0; o < orders.length; o++) amplitudes[o] = byOrder[o].amplitudes[j];
      total.add(wavenumbers[j] * radius, weights[j] * kernel(wavenumbers[j]), amplitudes, 0);
    }
    return Array.from(total.sums);
  }

  return {
    expand(pattern, orders) {
      const rings = piecewiseGauss(pattern.breaks, (width) => 6 + 0.4 * highestWavenumber * width);
      const transform = hankelTransform(pattern, orders, rings, wavenumbers);
      const byOrder = orders.map((order, o) => ({
        order,
        wavenumbers,
        weights,
        amplitudes: transform.subarray(o * count, (o + 1) * count),
      }));
      return { byOrder, at: (radius, kernel) => synthesise(byOrder, orders, radius, kernel) };
    },
  };
}

/** EMF harmonics are found up to this order, where the waves resolve them. */
export const HIGHEST_HARMONIC = 25;

/** Where to end a sum over waves, in 1/m, and the highest EMF harmonic that this resolves. */
export function resolution(
  machine: { polePairs: number; meanRadius: number; narrowestBand: number },
  breaks: readonly number[],
): { highestWavenumber: number; highestHarmonic: number; outerRadius: number } {
  const outerRadius = Math.max(...breaks);
  const fundamental = machine.polePairs / machine.meanRadius;
  const wanted = Math.max(18 * fundamental, (6 * Math.PI) / machine.narrowestBand, 80 / outerRadius);
  const affordable = Math.cbrt(USUAL_WORK / workPerWavenumberCubed(breaks));
  const highestWavenumber = Math.max(10 * fundamental, Math.min(wanted, affordable));
  const highestHarmonic = Math.min(HIGHEST_HARMONIC, (0.75 * highestWavenumber) / fundamental);
  return { highestWavenumber, highestHarmonic, outerRadius };
}
