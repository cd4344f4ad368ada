// The EMF's space vector over a step as a Taylor series in time. For each harmonic, with x = nθ + φ, put
// u = Λ·(sin x, ±cos x). Its EMF is nθ'·u, and du/dt is that turned by a right angle.
import { RECIPROCALS, SINE_RATIOS, expansion } from "./expansion";
import { HARMONIC, HARMONICS, SERIES, drive, motion, now } from "./memory";
import { PAIR, both, first, firsts, mulAdd, plus, seconds, swapped, times } from "./pairs";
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

/** The step turns through at most `angle`, of which `change` is due to acceleration; electrical rad. */
export function expandEmf(angle: f64, change: f64): void {
  // At its mean speed, a harmonic is off by half the change.
  const unnoticed = (2 * now.emfTolerance * angle) / change;
  const meanRate = drive.polePairs * (expansion.speed0 + 0.5 * motion.length * expansion.speed1);
  // The first harmonic sets the series, and the others add to it.
  const fundamental = changetype<Harmonic>(HARMONICS);
  if (fundamental.order * fundamental.weight < unnoticed) writeSteady(fundamental, meanRate, angle, false);
  else writeAccelerating(fundamental, false);
  for (let at = HARMONICS + HARMONIC; changetype<Harmonic>(at).order > 0; at += HARMONIC) {
    const harmonic = changetype<Harmonic>(at);
    if (harmonic.order * harmonic.weight < unnoticed) writeSteady(harmonic, meanRate, angle, true);
    else writeAccelerating(harmonic, true);
  }
  for (let at = expansion.emfSize, size = expansion.size; at < size; at += 2 * PAIR) write(at, both(0), both(0), false);
}

function write(at: usize, even: v128, odd: v128, adds: bool): void {
  v128.store(at, adds ? plus(v128.load(at, SERIES), even) : even, SERIES);
  v128.store(at, adds ? plus(v128.load(at, SERIES + PAIR), odd) : odd, SERIES + PAIR);
}

/** For a harmonic too small to show the step's change in speed. One that adds ends where its terms become negligible. */
function writeSteady(harmonic: Harmonic, electricalRate: f64, angle: f64, adds: bool): void {
  const linkage = linkageAt(harmonic, now.electricalAngle);
  const turned = times(swapped(linkage), harmonic.turn);
  const rate = harmonic.order * electricalRate;
  const rateSquared = both(rate * rate);
  const shrinkage = -(harmonic.order * angle) * (harmonic.order * angle);
  const negligible = 0.1 * now.emfTolerance;
  const size = expansion.emfSize;
  let factors = firsts(both(rate), rateSquared);
  let share = harmonic.weight;
  let at: usize = 0;
  do {
    write(at, times(firsts(factors, factors), linkage), times(seconds(factors, factors), turned), adds);
    const ratios = v128.load(at, SINE_RATIOS);
    factors = times(factors, times(rateSquared, ratios));
    if (adds && (share *= shrinkage * first(ratios)) < negligible) break;
  } while ((at += 2 * PAIR) < size);
}

function writeAccelerating(harmonic: Harmonic, adds: bool): void {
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
    write(at, even, odd, adds);
    u3 = u1;
    u2 = u0;
    u1 = next;
    u0 = times(swapped(odd), times(turn, v128.load(at, RECIPROCALS + PAIR)));
  } while ((at += 2 * PAIR) < size);
}
