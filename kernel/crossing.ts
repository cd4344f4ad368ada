import { SERIES, SERIES_STRIDE, motion } from "./memory";
import { rateOf } from "./modes";
import { PAIR, both, mulAdd, pairAt, plus, total } from "./pairs";
import { Tap, Topology } from "./records";
import { sizeOf } from "./series";
import { hasTransient, modesAt, transientAt } from "./transients";

/** The last step to a switching instant, over the time to it. Convergence is cubic, so about its cube is left. */
const ROOT_TOLERANCE: f64 = 2e-4;

/** Halley's method, kept inside the bracket. If the guard is not below `level` at `to`, the step is left whole. */
export function cutSeriesAtCrossing(topology: Topology, guard: Tap, level: f64, from: f64, to: f64, guess: f64): bool {
  let time = guess;
  let low = from;
  let high = to;
  let bracketed = false;
  for (let pass = 0; pass < 200; pass++) {
    const t = both(time);
    let values = pairAt(guard.row + PAIR * topology.basisPairs);
    let slopes = both(0);
    let bends = both(0);
    for (let pair: usize = 0; pair < topology.basisPairs; pair++) {
      const weights = pairAt(guard.row + PAIR * pair);
      if (!v128.any_true(weights)) continue;
      const series = SERIES + SERIES_STRIDE * pair;
      let at = series + sizeOf(topology, pair) - 2 * PAIR;
      // The value, the slope and half the second derivative.
      let y1 = pairAt(at + PAIR);
      let y0 = mulAdd(y1, t, pairAt(at));
      let y2 = both(0);
      do {
        at -= 2 * PAIR;
        y2 = mulAdd(y2, t, y1);
        y1 = mulAdd(y1, t, y0);
        y0 = mulAdd(y0, t, pairAt(at + PAIR));
        y2 = mulAdd(y2, t, y1);
        y1 = mulAdd(y1, t, y0);
        y0 = mulAdd(y0, t, pairAt(at));
      } while (at > series);
      if (hasTransient(pair)) {
        const transient = transientAt(topology, pair, time);
        const rate = rateOf(modesAt(topology, pair), transient);
        y0 = plus(y0, transient);
        y1 = plus(y1, rate);
        y2 = mulAdd(both(0.5), rateOf(modesAt(topology, pair), rate), y2);
      }
      values = mulAdd(weights, y0, values);
      slopes = mulAdd(weights, y1, slopes);
      bends = mulAdd(weights, y2, bends);
    }
    const y = guard.gain * total(values) + (guard.offset - level);
    const slope = guard.gain * total(slopes);
    const correction = y * guard.gain * total(bends);
    if (y > 0) low = time;
    else {
      high = time;
      bracketed = true;
    }
    const squared = slope * slope;
    const next = abs(correction) < 0.5 * squared ? time - (y * slope) / (squared - correction) : time - y / slope;
    const inside = slope < 0 && next >= low && next <= high;
    if (inside && abs(next - time) <= ROOT_TOLERANCE * next && abs(correction) <= ROOT_TOLERANCE * squared) {
      motion.length = next;
      return true;
    }
    if (high - low <= 1e-15 * high) break;
    time = inside ? next : bracketed ? 0.5 * (low + high) : high;
  }
  if (bracketed) motion.length = high;
  return bracketed;
}
