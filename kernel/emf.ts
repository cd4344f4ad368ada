// The EMF's space vector over a step as a Taylor series in time. For each harmonic, with x = nθ + φ, put
// u = Λ·(sin x, ±cos x). Its EMF is nθ'·u, and du/dt is that turned by a right angle.
import { RECIPROCALS, SUCCESSORS, expansion } from "./expansion";
import { FACTORS, HARMONIC, HARMONICS, SERIES, drive, motion, now } from "./memory";
import { PAIR, both, mulAdd, pairAt, plus, swapped, times } from "./pairs";
import { phasorAt } from "./phasor";
import { Harmonic } from "./records";

function linkageAt(harmonic: Harmonic, electricalAngle: f64): v128 {
  return times(
    phasorAt(harmonic.order * electricalAngle + harmonic.phase),
    times(harmonic.linkage, both(drive.emfScale)),
  );
}

/** Volts per electrical rad/s. */
export function emfConstantAt(electricalAngle: f64): v128 {
  let sum = both(0);
  for (let at = HARMONICS; changetype<Harmonic>(at).order > 0; at += HARMONIC) {
    const harmonic = changetype<Harmonic>(at);
    sum = mulAdd(both(harmonic.order), linkageAt(harmonic, electricalAngle), sum);
  }
  return sum;
}

/** The step turns through `steadyAngle` at its first speed, and acceleration adds at most `change`; electrical rad. */
export function expandEmf(steadyAngle: f64, change: f64): void {
  const allowed = 2 * now.emfTolerance * steadyAngle;
  if (change * now.emfSlope < allowed) {
    // At the mean speed, the EMF is off by half the change.
    writeSteady(drive.polePairs * (expansion.speed0 + 0.5 * motion.length * expansion.speed1));
  } else if (change * change * (now.emfSlope + now.emfBend * steadyAngle) < allowed) {
    writeSteady(drive.polePairs * expansion.speed0);
    correctForAcceleration();
  } else {
    clear(0, expansion.emfSize);
    for (let at = HARMONICS; changetype<Harmonic>(at).order > 0; at += HARMONIC)
      addAccelerating(changetype<Harmonic>(at));
  }
  clear(expansion.emfSize, expansion.size);
}

function clear(from: usize, to: usize): void {
  for (let at = from; at < to; at += 2 * PAIR) {
    v128.store(at, both(0), SERIES);
    v128.store(at, both(0), SERIES + PAIR);
  }
}

/** At a steady speed, from each harmonic's series in the angle. It takes four coefficients at a time. */
function writeSteady(electricalRate: f64): void {
  let end = HARMONICS;
  do {
    const harmonic = changetype<Harmonic>(end);
    harmonic.start = linkageAt(harmonic, now.electricalAngle);
    harmonic.turned = times(swapped(harmonic.start), harmonic.turn);
  } while (changetype<Harmonic>((end += HARMONIC)).order > 0);
  const rate = both(electricalRate);
  const squared = times(rate, rate);
  const size = expansion.emfSize;
  let power = rate;
  let at: usize = 0;
  do {
    let e0 = both(0), e1 = e0, e2 = e0, e3 = e0; // prettier-ignore
    let address = HARMONICS;
    do {
      const start = changetype<Harmonic>(address).start;
      const turned = changetype<Harmonic>(address).turned;
      const factors = address + (at >> 1);
      e0 = mulAdd(start, v128.load64_splat(factors, FACTORS), e0);
      e1 = mulAdd(turned, v128.load64_splat(factors, FACTORS + 8), e1);
      e2 = mulAdd(start, v128.load64_splat(factors, FACTORS + 16), e2);
      e3 = mulAdd(turned, v128.load64_splat(factors, FACTORS + 24), e3);
    } while ((address += HARMONIC) < end);
    const later = times(power, squared);
    v128.store(at, times(e0, power), SERIES);
    v128.store(at, times(e1, times(power, rate)), SERIES + PAIR);
    v128.store(at, times(e2, later), SERIES + 2 * PAIR);
    v128.store(at, times(e3, times(later, rate)), SERIES + 3 * PAIR);
    power = times(later, squared);
  } while ((at += 4 * PAIR) < size);
}

/** To first order, a shaft that is ahead by the time ε(τ) adds d(ε·e)/dτ to the steady EMF e. */
function correctForAcceleration(): void {
  const inverse = 1 / expansion.speed0;
  const ahead2 = both(0.5 * expansion.speed1 * inverse);
  const ahead3 = both((1.0 / 3) * expansion.speed2 * inverse);
  const ahead4 = both(0.25 * expansion.speed3 * inverse);
  const size = expansion.emfSize;
  // The steady coefficients before this one, newest first.
  let e1 = pairAt(SERIES), e2 = both(0), e3 = e2; // prettier-ignore
  let at = PAIR;
  do {
    const steady = v128.load(at, SERIES);
    const lead = mulAdd(ahead2, e1, mulAdd(ahead3, e2, times(ahead4, e3)));
    v128.store(at, mulAdd(lead, v128.load(at, SUCCESSORS), steady), SERIES);
    e3 = e2;
    e2 = e1;
    e1 = steady;
  } while ((at += PAIR) < size);
}

function addAccelerating(harmonic: Harmonic): void {
  const order = harmonic.order * drive.polePairs;
  const rate0 = both(order * expansion.speed0);
  const rate1 = both(order * expansion.speed1);
  const rate2 = both(order * expansion.speed2);
  const rate3 = both(order * expansion.speed3);
  const turn = harmonic.turn;
  const size = expansion.emfSize;
  // The last four coefficients of u, newest first.
  let u0 = linkageAt(harmonic, now.electricalAngle), u1 = both(0), u2 = u1, u3 = u1; // prettier-ignore
  let at: usize = 0;
  do {
    const even = mulAdd(rate0, u0, mulAdd(rate1, u1, mulAdd(rate2, u2, times(rate3, u3))));
    const next = times(swapped(even), times(turn, v128.load(at, RECIPROCALS)));
    const odd = mulAdd(rate0, next, mulAdd(rate1, u0, mulAdd(rate2, u1, times(rate3, u2))));
    v128.store(at, plus(v128.load(at, SERIES), even), SERIES);
    v128.store(at, plus(v128.load(at, SERIES + PAIR), odd), SERIES + PAIR);
    u3 = u1;
    u2 = u0;
    u1 = next;
    u0 = times(swapped(odd), times(turn, v128.load(at, RECIPROCALS + PAIR)));
  } while ((at += 2 * PAIR) < size);
}
