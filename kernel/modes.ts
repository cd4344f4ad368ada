// Inputs are Taylor series in time, so each mode has an exact response: its own Taylor series if it is slow on the
// scale of the step, or else a polynomial plus a decaying exponential. Stiffness costs nothing.
// Both follow from (k + 1)·q[k + 1] = λ·q[k] + f[k]: upwards from the state, or downwards from the top.
import { RECIPROCALS, SUCCESSORS, expansion } from "./expansion";
import { MODAL, SERIES, SERIES_STRIDE, motion } from "./memory";
import { LANE, PAIR, both, bothAt, first, minus, mulAdd, pairAt, setPair, swapped, times } from "./pairs";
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
    const fastLanes = i64x2.bitmask(isFast);
    setDirectForcing(topology, modes);
    // With constant arguments, each call is inlined as a loop of its own.
    if (first(modes.imaginary) !== 0) {
      if (fastLanes === 0) rise(modes, series, state, true);
      else fall(modes, series, true);
    } else if (fastLanes === 0) rise(modes, series, state, false);
    else if (fastLanes === 3) fall(modes, series, false);
    else riseAndFall(modes, series, state, isFast);
    if (fastLanes !== 0) addTransients(topology, pair, v128.and(minus(state, pairAt(series)), isFast));
  }
}

/** The series of the forcing by the constant and the dc inputs. All but its first three coefficients stay zero. */
const DIRECT: usize = memory.data(i32(SERIES_STRIDE), 16);

function setDirectForcing(topology: Topology, modes: ModePair): void {
  if (topology.inputPairs === 0) {
    setPair(DIRECT, modes.byOne);
    setPair(DIRECT + PAIR, both(0));
    setPair(DIRECT + 2 * PAIR, both(0));
    return;
  }
  const inputs = SERIES + SERIES_STRIDE * topology.longPairs;
  let constant = modes.byOne;
  for (let at: usize = 0; at < 3 * PAIR; at += PAIR) {
    let sum = mulAdd(modes.byLoad, bothAt(inputs + at), mulAdd(modes.byBattery, bothAt(inputs + at + LANE), constant));
    if (topology.inputPairs > 1) sum = mulAdd(modes.byConverter, bothAt(inputs + at + SERIES_STRIDE), sum);
    v128.store(at, sum, DIRECT);
    constant = both(0);
  }
}

/** The coefficient of the forcing at offset `at`. */
function forcingAt(byAlpha: v128, byBeta: v128, at: usize): v128 {
  const partial = mulAdd(byAlpha, v128.load64_splat(at, SERIES), v128.load(at, DIRECT));
  return mulAdd(byBeta, v128.load64_splat(at, SERIES + LANE), partial);
}

// In these two, what does not depend on q is multiplied first: each coefficient has to wait for the one before.
function rise(modes: ModePair, series: usize, state: v128, isComplex: bool): void {
  const byAlpha = modes.byAlpha, byBeta = modes.byBeta, real = modes.real, imaginary = modes.imaginary; // prettier-ignore
  const last = expansion.size - PAIR;
  let q = state;
  let at: usize = 0;
  do {
    setPair(series + at, q);
    const share = v128.load(at, RECIPROCALS);
    const next = mulAdd(times(real, share), q, times(forcingAt(byAlpha, byBeta, at), share));
    q = isComplex ? mulAdd(times(imaginary, share), swapped(q), next) : next;
  } while ((at += PAIR) < last);
  setPair(series + last, q);
}

function fall(modes: ModePair, series: usize, isComplex: bool): void {
  const byAlpha = modes.byAlpha, byBeta = modes.byBeta; // prettier-ignore
  const real = modes.inverseReal, imaginary = modes.inverseImaginary; // prettier-ignore
  let q = both(0);
  let at = expansion.size;
  do {
    at -= PAIR;
    const forcing = forcingAt(byAlpha, byBeta, at);
    const successor = v128.load(at, SUCCESSORS);
    if (isComplex) {
      const rate = minus(times(successor, q), forcing);
      q = mulAdd(real, rate, times(imaginary, swapped(rate)));
    } else q = minus(times(times(real, successor), q), times(real, forcing));
    setPair(series + at, q);
  } while (at > 0);
}

/** For two real modes of which one is fast. */
function riseAndFall(modes: ModePair, series: usize, state: v128, isFast: v128): void {
  const real = v128.andnot(modes.real, isFast);
  const inverse = v128.and(modes.inverseReal, isFast);
  let q = state;
  for (let at: usize = 0, size = expansion.size; at < size; at += PAIR) {
    const forcing = forcingAt(modes.byAlpha, modes.byBeta, at);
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
