/** `term(0)` to `term(count - 1)`. */
export function tabulate<T>(count: number, term: (i: number) => T): T[] {
  const terms: T[] = [];
  for (let i = 0; i < count; i++) terms.push(term(i));
  return terms;
}

export function sum(count: number, term: (i: number) => number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += term(i);
  return total;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The point that lies a `share` of the way from one vector to another. */
export function between(from: Float64Array, to: Float64Array, share: number): Float64Array {
  const point = new Float64Array(from.length);
  for (let i = 0; i < point.length; i++) point[i] = from[i] + share * (to[i] - from[i]);
  return point;
}

export const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);

/** Σ amplitudes[i] · wave((2i + 1) · angle), where `wave` is Math.sin or Math.cos. */
export function oddSeries(amplitudes: readonly number[], wave: (x: number) => number, angle: number): number {
  return sum(amplitudes.length, (i) => amplitudes[i] * wave((2 * i + 1) * angle));
}

/** The largest magnitude of such a series, whose quarter period holds every value. */
export function oddSeriesPeak(amplitudes: readonly number[], wave: (x: number) => number): number {
  const steps = 45;
  return Math.max(...tabulate(steps + 1, (i) => Math.abs(oddSeries(amplitudes, wave, (i * Math.PI) / (2 * steps)))));
}
