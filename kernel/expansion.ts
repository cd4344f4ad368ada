// What the parts of the series solution share during one step.
import { MAX_DEGREE, drive, now } from "./memory";
import { PAIR, both, mulAdd, setPair } from "./pairs";

@unmanaged
class Expansion {
  /** The mechanical speed as a cubic in τ. */
  speed0!: f64;
  speed1!: f64;
  speed2!: f64;
  speed3!: f64;
  /** Bytes of a long series. Its degree is odd, so that loops take two coefficients at a time. */
  size!: usize;
  /** The EMF's may be shorter, with zeros after it. */
  emfSize!: usize;
  /** The pairs of modes that have a transient, as bits. */
  transients!: i32;
}

export const expansion = changetype<Expansion>(memory.data(i32(offsetof<Expansion>()), 16));
/** Bytes of a short series: the dc inputs are at most parabolas. */
export const SHORT: usize = 4 * PAIR;

/** By the offset of coefficient k: k + 1 and its inverse, in both lanes. */
export const SUCCESSORS: usize = memory.data(16 * (MAX_DEGREE + 1), 16);
export const RECIPROCALS: usize = memory.data(16 * (MAX_DEGREE + 1), 16);

for (let k = 0; k <= MAX_DEGREE; k++) {
  const next = f64(k + 1);
  setPair(SUCCESSORS + PAIR * k, both(next));
  setPair(RECIPROCALS + PAIR * k, both(1 / next));
}

export function speedsAt(times: v128): v128 {
  const bend = mulAdd(both(expansion.speed3), times, both(expansion.speed2));
  return mulAdd(mulAdd(bend, times, both(expansion.speed1)), times, both(expansion.speed0));
}

export function seriesAngleAt(time: f64): f64 {
  const bend = 0.5 * expansion.speed1 + time * ((1.0 / 3) * expansion.speed2 + time * 0.25 * expansion.speed3);
  return now.electricalAngle + drive.polePairs * (time * (expansion.speed0 + time * bend));
}
