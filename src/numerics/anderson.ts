import { dot } from "./series.js";

/** An earlier residual whose part outside the span of the newer ones is below this share adds only noise. */
const INDEPENDENCE = 1e-3;

function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] - b[i];
  return result;
}

/**
 * Anderson's acceleration of the iteration x → g(x): the next x mixes the recent values of g so that the same mix of
 * their residuals is least. Linear constraints that those values meet hold for the mix too.
 */
export class Anderson {
  private history: { image: Float64Array; residual: Float64Array }[] = [];

  constructor(private readonly depth: number) {}

  forget(): void {
    this.history = [];
  }

  /** `image` is g(x) and `residual` is g(x) − x. Both are kept. */
  next(image: Float64Array, residual: Float64Array): Float64Array {
    const mix = image.slice();
    const basis: typeof this.history = [];
    for (const earlier of this.history) {
      const change = difference(residual, earlier.residual);
      const move = difference(image, earlier.image);
      const whole = dot(change, change);
      for (const other of basis) {
        const share = dot(change, other.residual) / dot(other.residual, other.residual);
        for (let i = 0; i < mix.length; i++) {
          change[i] -= share * other.residual[i];
          move[i] -= share * other.image[i];
        }
      }
      const left = dot(change, change);
      if (!(left > INDEPENDENCE ** 2 * whole)) break;
      basis.push({ image: move, residual: change });
      const weight = dot(residual, change) / left;
      for (let i = 0; i < mix.length; i++) mix[i] -= weight * move[i];
    }
    if (this.history.unshift({ image, residual }) > this.depth) this.history.pop();
    return mix;
  }
}
