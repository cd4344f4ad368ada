// A smooth function over one step, known at the five Gauss-Lobatto nodes of [0, 1]. The nodes integrate it to
// degree 7, and the Bernstein coefficients of the quartic through them enclose that quartic.

const NODE_1 = (1 - Math.sqrt(3 / 7)) / 2;
const NODE_3 = 1 - NODE_1;
export const NODES = Float64Array.of(0, NODE_1, 0.5, NODE_3, 1);
const END_WEIGHT = 1 / 20;
const SIDE_WEIGHT = 49 / 180;
const MIDDLE_WEIGHT = 16 / 45;

// From the derivatives of the Lagrange polynomials: b1 = y0 + y'(0) / 4, and the value at 1/2 fixes b2.
const NEAR = (49 + 7 * Math.sqrt(21)) / 24;
const FAR = (49 - 7 * Math.sqrt(21)) / 24;

/** Slots of one function in a Float64Array: five node values, then the inner Bernstein coefficients. */
export const SLOTS = 8;

export const meanOf = (y: Float64Array, at: number): number =>
  END_WEIGHT * (y[at] + y[at + 4]) + SIDE_WEIGHT * (y[at + 1] + y[at + 3]) + MIDDLE_WEIGHT * y[at + 2];

export function meanSquareOf(y: Float64Array, at: number): number {
  const y0 = y[at], y1 = y[at + 1], y2 = y[at + 2], y3 = y[at + 3], y4 = y[at + 4]; // prettier-ignore
  return END_WEIGHT * (y0 * y0 + y4 * y4) + SIDE_WEIGHT * (y1 * y1 + y3 * y3) + MIDDLE_WEIGHT * y2 * y2;
}

/** Works out the rest of the slots at `at` from the node values there. */
export function enclose(slots: Float64Array, at: number): void {
  const y0 = slots[at], y1 = slots[at + 1], y2 = slots[at + 2], y3 = slots[at + 3], y4 = slots[at + 4]; // prettier-ignore
  const b1 = -1.5 * y0 + NEAR * y1 - (4 / 3) * y2 + FAR * y3 - 0.25 * y4;
  const b3 = -1.5 * y4 + NEAR * y3 - (4 / 3) * y2 + FAR * y1 - 0.25 * y0;
  const b2 = (16 * y2 - y0 - y4 - 4 * (b1 + b3)) * (1 / 6);
  slots[at + 5] = b1;
  slots[at + 6] = b2;
  slots[at + 7] = b3;
}

/** The quartic at `x` in [0, 1], after `enclose`. */
export function quarticAt(slots: Float64Array, at: number, x: number): number {
  const u = 1 - x;
  const early = u * u * slots[at] + 4 * u * x * slots[at + 5] + 6 * x * x * slots[at + 6];
  return u * u * early + x * x * x * (4 * u * slots[at + 7] + x * slots[at + 4]);
}

/** Finds where a quartic is highest. The result stays in fields, so that the search allocates nothing. */
export class PeakFinder {
  position = 0;
  value = 0;

  /** The highest point of `sign` times the quartic in `slots` at `at`. */
  find(slots: Float64Array, at: number, sign: number): void {
    const b0 = sign * slots[at];
    const b1 = sign * slots[at + 5];
    const b2 = sign * slots[at + 6];
    const b3 = sign * slots[at + 7];
    const b4 = sign * slots[at + 4];
    this.position = b0 > b4 ? 0 : 1;
    this.value = b0 > b4 ? b0 : b4;
    if (b1 <= this.value && b2 <= this.value && b3 <= this.value) return;

    const c1 = 4 * (b1 - b0);
    const c2 = 6 * (b2 - 2 * b1 + b0);
    const c3 = 4 * (b3 - 3 * (b2 - b1) - b0);
    const c4 = b4 - 4 * (b3 + b1) + 6 * b2 + b0;
    // A peak is where the slope turns from rising to falling; the nodes are close enough to bracket it.
    let left = 0;
    let leftSlope = c1;
    for (let node = 1; node < 5; node++) {
      const right = NODES[node];
      const rightSlope = c1 + right * (2 * c2 + right * (3 * c3 + right * 4 * c4));
      if (leftSlope > 0 && rightSlope <= 0) {
        let x = left + ((right - left) * leftSlope) / (leftSlope - rightSlope);
        const curvature = 2 * c2 + x * (6 * c3 + x * 12 * c4);
        const newton = x - (c1 + x * (2 * c2 + x * (3 * c3 + x * 4 * c4))) / curvature;
        if (newton > left && newton < right) x = newton;
        const value = b0 + x * (c1 + x * (c2 + x * (c3 + x * c4)));
        if (value > this.value) {
          this.value = value;
          this.position = x;
        }
      }
      left = right;
      leftSlope = rightSlope;
    }
  }
}
