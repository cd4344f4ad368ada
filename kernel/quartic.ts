// A smooth function over one step, known at the five Gauss-Lobatto nodes of [0, 1]. The nodes integrate it to
// degree 7, and the Bernstein coefficients of the quartic through them enclose that quartic.
import { PAIR, both, first, minus, mulAdd, pairOf, plus, second, times } from "./pairs";

/** (1 − √(3/7)) / 2 */
export const NODE_1: f64 = 0.1726731646460114;
export const NODE_3: f64 = 1 - NODE_1;
const NODE_POSITIONS = memory.data<f64>([0, NODE_1, 0.5, NODE_3, 1]);
export const END_WEIGHT: f64 = 1.0 / 20;
export const SIDE_WEIGHT: f64 = 49.0 / 180;
export const MIDDLE_WEIGHT: f64 = 16.0 / 45;

/** Two such functions: node values, the inner Bernstein coefficients, and bounds. */
@unmanaged
export class Quartic {
  y0!: v128;
  y1!: v128;
  y2!: v128;
  y3!: v128;
  y4!: v128;
  b1!: v128;
  b2!: v128;
  b3!: v128;
  lower!: v128;
  upper!: v128;
}

/** With room to spare, so that the tally's records fit at the same offsets in their own list. */
export const QUARTIC: usize = 12 * PAIR;
export const LOWER_BOUND: usize = offsetof<Quartic>("lower");
export const UPPER_BOUND: usize = offsetof<Quartic>("upper");
/** For `valueAt`, after the nodes 0 to 4. */
export const B1: i32 = 5;
export const B2: i32 = 6;
export const B3: i32 = 7;

export function nodePosition(node: i32): f64 {
  return load<f64>(8 * node, NODE_POSITIONS);
}

/** `at` is the address of one lane of a Quartic. */
export function valueAt(at: usize, node: i32): f64 {
  return load<f64>(at + PAIR * node);
}

export function meanOf(y0: f64, y1: f64, y2: f64, y3: f64, y4: f64): f64 {
  return END_WEIGHT * (y0 + y4) + SIDE_WEIGHT * (y1 + y3) + MIDDLE_WEIGHT * y2;
}

/** V8 takes three instructions to make a constant pair, and one to load it. */
@unmanaged
class Weights {
  sides!: v128;
  ends!: v128;
  middle!: v128;
  oddSides!: v128;
  oddEnds!: v128;
  sixth!: v128;
}

const weights = changetype<Weights>(memory.data(i32(offsetof<Weights>()), 16));
weights.sides = both(49.0 / 24);
weights.ends = both(-0.875);
weights.middle = both(-4.0 / 3);
weights.oddSides = both((7 * Math.sqrt(21)) / 24);
weights.oddEnds = both(-0.625);
weights.sixth = both(-1.0 / 6);

/** Works out the rest of a Quartic from its node values. */
export function enclose(quartic: Quartic, y0: v128, y1: v128, y2: v128, y3: v128, y4: v128): void {
  // From the derivatives of the Lagrange polynomials: b1 = y0 + y'(0) / 4, and the value at 1/2 fixes b2.
  const ends = plus(y0, y4);
  const even = mulAdd(weights.sides, plus(y1, y3), mulAdd(weights.ends, ends, times(weights.middle, y2)));
  const odd = mulAdd(weights.oddSides, minus(y1, y3), times(weights.oddEnds, minus(y0, y4)));
  const b1 = plus(even, odd);
  const b3 = minus(even, odd);
  const b2 = mulAdd(weights.middle, minus(even, plus(y2, y2)), times(weights.sixth, ends));
  quartic.b1 = b1;
  quartic.b2 = b2;
  quartic.b3 = b3;
  quartic.lower = f64x2.pmin(f64x2.pmin(f64x2.pmin(y0, y4), f64x2.pmin(b1, b3)), b2);
  quartic.upper = f64x2.pmax(f64x2.pmax(f64x2.pmax(y0, y4), f64x2.pmax(b1, b3)), b2);
}

@unmanaged
class Peak {
  position!: f64;
  value!: f64;
}

export const peak = changetype<Peak>(memory.data(16, 16));

/**
 * Sets `peak` from a `position` close to it, by one step of Newton's method. False if that is not close enough, or if
 * the quartic may have a second hump. A peak comes back at much the same place from period to period.
 */
export function followPeak(at: usize, sign: f64, position: f64): bool {
  // De Casteljau's scheme, on two neighbours at a time.
  const x = both(position);
  const b1 = valueAt(at, B1);
  const b2 = valueAt(at, B2);
  const b3 = valueAt(at, B3);
  if (sign * (b1 - b2) > 0 && sign * (b3 - b2) > 0) return false;
  const inner = pairOf(b1, b3);
  const even = between(pairOf(valueAt(at, 0), b2), inner, x);
  const odd = between(inner, pairOf(b2, valueAt(at, 4)), x);
  const outer = between(even, odd, x);
  const middle = first(odd) + position * (second(even) - first(odd));
  const before = middle - first(outer);
  const bend = second(outer) - middle - before;
  // The slope over 4; the second derivative is 12 · bend.
  const slope = before + position * bend;
  const move = slope / (-3 * bend);
  peak.position = position + move;
  peak.value = sign * (first(outer) + position * (before + slope) + 2 * slope * move);
  return sign * bend < 0 && abs(move) < 0.01 && abs(peak.position - 0.5) < 0.5;
}

function between(from: v128, to: v128, x: v128): v128 {
  return mulAdd(minus(to, from), x, from);
}

/** Sets `peak` to the highest point of `sign` times the quartic at `at`. */
export function findPeak(at: usize, sign: f64): void {
  const b0 = sign * valueAt(at, 0);
  const b1 = sign * valueAt(at, B1);
  const b2 = sign * valueAt(at, B2);
  const b3 = sign * valueAt(at, B3);
  const b4 = sign * valueAt(at, 4);
  const higherEnd = b0 > b4 ? b0 : b4;
  peak.position = b0 > b4 ? 0 : 1;
  peak.value = higherEnd;
  if (b1 <= higherEnd && b2 <= higherEnd && b3 <= higherEnd) return;

  const c1 = 4 * (b1 - b0);
  const c2 = 6 * (b2 - 2 * b1 + b0);
  const c3 = 4 * (b3 - 3 * (b2 - b1) - b0);
  const c4 = b4 - 4 * (b3 + b1) + 6 * b2 + b0;
  // A peak is where the slope turns from rising to falling; the nodes are close enough to bracket it.
  let left: f64 = 0;
  let leftSlope = c1;
  for (let node = 1; node < 5; node++) {
    const right = nodePosition(node);
    const rightSlope = c1 + right * (2 * c2 + right * (3 * c3 + right * (4 * c4)));
    if (leftSlope > 0 && rightSlope <= 0) {
      let x = left + ((right - left) * leftSlope) / (leftSlope - rightSlope);
      const curvature = 2 * c2 + x * (6 * c3 + x * (12 * c4));
      const newton = x - (c1 + x * (2 * c2 + x * (3 * c3 + x * (4 * c4)))) / curvature;
      if (newton > left && newton < right) x = newton;
      const value = b0 + x * (c1 + x * (c2 + x * (c3 + x * c4)));
      if (value > peak.value) {
        peak.value = value;
        peak.position = x;
      }
    }
    left = right;
    leftSlope = rightSlope;
  }
}
