// Inputs are Taylor series in time, so each mode has an exact response: its own Taylor series if it is slow on the
// scale of the step, or else a polynomial plus a decaying exponential. Stiffness costs nothing.
// Both follow from (k + 1)·q[k + 1] = λ·q[k] + f[k]: upwards from the state, or downwards from the top.
import { RECIPROCALS, SUCCESSORS, expansion } from "./expansion";
import { MODAL, SERIES, SERIES_STRIDE, motion } from "./memory";
import { LANE, PAIR, both, bothAt, minus, mulAdd, pairAt, plus, setPair, swapped, times } from "./pairs";
import { ModePair, Topology } from "./records";
import { addTransients, modesAt } from "./transients";

/** A mode is slow while |λ| · length is at most this. */
export const SLOW: f64 = 2.6;

/** λ · q */
export function rateOf(modes: ModePair, q: v128): v128 {
  return mulAdd(modes.real, q, times(modes.imaginary, swapped(q)));
}

export function expandModes(topology: Topology): void {
  const length = both(motion.length);
  expansion.transients = 0;
  motion.currentSlack = motion.voltageSlack = 0;
  for (let pair: usize = 1; pair <= topology.modePairs; pair++) {
    const modes = modesAt(topology, pair);
    const series = SERIES + SERIES_STRIDE * pair;
    const state = pairAt(MODAL - PAIR + PAIR * pair);
    const isFast = f64x2.gt(times(modes.rate, length), both(SLOW));
    force(topology, modes, series);
    const fastLanes = i64x2.bitmask(isFast);
    if (fastLanes === 0) rise(modes, series, state);
    else {
      if (fastLanes === 3) fall(modes, series);
      else riseAndFall(modes, series, state, isFast);
      addTransients(topology, pair, v128.and(minus(state, pairAt(series)), isFast));
    }
  }
}

/** Writes the series of the forcing in the modes' place. */
function force(topology: Topology, modes: ModePair, series: usize): void {
  const byAlpha = modes.byAlpha;
  const byBeta = modes.byBeta;
  for (let at: usize = 0, size = expansion.size; at < size; at += 2 * PAIR) {
    const even = times(byAlpha, v128.load64_splat(at, SERIES));
    const odd = times(byAlpha, v128.load64_splat(at, SERIES + PAIR));
    setPair(series + at, mulAdd(byBeta, v128.load64_splat(at, SERIES + LANE), even));
    setPair(series + at + PAIR, mulAdd(byBeta, v128.load64_splat(at, SERIES + PAIR + LANE), odd));
  }
  setPair(series, plus(pairAt(series), modes.byOne));
  if (topology.inputPairs === 0) return;
  const inputs = SERIES + SERIES_STRIDE * topology.longPairs;
  for (let at: usize = 0; at < 3 * PAIR; at += PAIR) {
    let sum = mulAdd(modes.byLoad, bothAt(inputs + at), times(modes.byBattery, bothAt(inputs + at + LANE)));
    if (topology.inputPairs > 1) sum = mulAdd(modes.byConverter, bothAt(inputs + at + SERIES_STRIDE), sum);
    setPair(series + at, plus(pairAt(series + at), sum));
  }
}

function rise(modes: ModePair, series: usize, state: v128): void {
  const real = modes.real;
  const imaginary = modes.imaginary;
  let q = state;
  for (let at: usize = 0, size = expansion.size; at < size; at += 2 * PAIR) {
    const even = pairAt(series + at);
    const odd = pairAt(series + at + PAIR);
    setPair(series + at, q);
    q = times(mulAdd(imaginary, swapped(q), mulAdd(real, q, even)), v128.load(at, RECIPROCALS));
    setPair(series + at + PAIR, q);
    q = times(mulAdd(imaginary, swapped(q), mulAdd(real, q, odd)), v128.load(at, RECIPROCALS + PAIR));
  }
}

function fall(modes: ModePair, series: usize): void {
  const real = modes.inverseReal;
  const imaginary = modes.inverseImaginary;
  let q = both(0);
  for (let at = expansion.size; at > 0;) {
    at -= PAIR;
    const rate = minus(times(v128.load(at, SUCCESSORS), q), pairAt(series + at));
    q = mulAdd(real, rate, times(imaginary, swapped(rate)));
    setPair(series + at, q);
  }
}

/** For two real modes of which one is fast. */
function riseAndFall(modes: ModePair, series: usize, state: v128, isFast: v128): void {
  const real = v128.andnot(modes.real, isFast);
  const inverse = v128.and(modes.inverseReal, isFast);
  let q = state;
  for (let at: usize = 0, size = expansion.size; at < size; at += PAIR) {
    const forcing = pairAt(series + at);
    setPair(series + at, v128.bitselect(forcing, q, isFast));
    q = times(mulAdd(real, q, forcing), v128.load(at, RECIPROCALS));
  }
  q = both(0);
  for (let at = expansion.size; at > 0;) {
    at -= PAIR;
    const forcing = pairAt(series + at);
    q = times(minus(times(v128.load(at, SUCCESSORS), q), forcing), inverse);
    setPair(series + at, v128.bitselect(q, forcing, isFast));
  }
}
