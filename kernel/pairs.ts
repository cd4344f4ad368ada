// Two doubles at a time. The kernel keeps basis functions, modes and channels in pairs, one to a lane.

/** Bytes. */
export const PAIR: usize = 16;
export const LANE: usize = 8;

export function pairAt(address: usize): v128 {
  return v128.load(address);
}

export function setPair(address: usize, value: v128): void {
  v128.store(address, value);
}

export function addToPair(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** The double at `address`, in both lanes. */
export function bothAt(address: usize): v128 {
  return v128.load64_splat(address);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function pairOf(first: f64, second: f64): v128 {
  return firsts(both(first), both(second));
}

export function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function second(pair: v128): f64 {
  return first(swapped(pair));
}

export function total(pair: v128): f64 {
  return first(plus(pair, swapped(pair)));
}

export function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a · b + c */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return plus(times(a, b), c);
}

/** WebAssembly's own min and max take several instructions to treat NaN and −0, which never matter here. */
export function lesser(a: f64, b: f64): f64 {
  return b < a ? b : a;
}

export function greater(a: f64, b: f64): f64 {
  return b > a ? b : a;
}
