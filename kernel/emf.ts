// The EMF's space vector over a step as a Taylor series in time. For each harmonic, with x = nθ + φ, put
// u = Λ·(sin x, ±cos x). Its EMF is nθ'·u, and du/dt is that turned by a right angle.
import { RECIPROCALS, SINE_RATIOS, expansion } from "./expansion";
import { HARMONIC, HARMONICS, SERIES, drive, now } from "./memory";
import { PAIR, both, first, firsts, mulAdd, pairOf, plus, seconds, swapped, times } from "./pairs";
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
  for (let at: usize = 0, size = expansion.size; at < size; at += 2 * PAIR) {
    v128.store(at, both(0), SERIES);
    v128.store(at, both(0), SERIES + PAIR);
  }
  for (let at = HARMONICS; changetype<Harmonic>(at).order > 0; at += HARMONIC) {
    const harmonic = changetype<Harmonic>(at);
    const linkage = linkageAt(harmonic, now.electricalAngle);
    if (harmonic.order * harmonic.weight * change < now.emfTolerance * angle) addSteady(harmonic, linkage, angle);
    else addAccelerating(harmonic, linkage);
  }
}

/** For a harmonic too small to show the step's change in speed. Its series ends where its own terms become negligible. */
function addSteady(harmonic: Harmonic, linkage: v128, angle: f64): void {
  const rate = harmonic.order * drive.polePairs * expansion.speed0;
  const turned = times(swapped(linkage), harmonic.turn);
  const rateSquared = both(rate * rate);
  const angleSquared = harmonic.order * angle * (harmonic.order * angle);
  const negligible = 0.1 * now.emfTolerance;
  let factors = pairOf(rate, rate * rate);
  let share = harmonic.weight;
  for (let at: usize = 0, size = expansion.size; at < size && share > negligible; at += 2 * PAIR) {
    v128.store(at, mulAdd(firsts(factors, factors), linkage, v128.load(at, SERIES)), SERIES);
    v128.store(at, mulAdd(seconds(factors, factors), turned, v128.load(at, SERIES + PAIR)), SERIES + PAIR);
    const ratios = v128.load(at, SINE_RATIOS);
    factors = times(factors, times(rateSquared, ratios));
    share *= -angleSquared * first(ratios);
  }
}

function addAccelerating(harmonic: Harmonic, linkage: v128): void {
  const order = harmonic.order * drive.polePairs;
  const rate0 = both(order * expansion.speed0);
  const rate1 = both(order * expansion.speed1);
  const rate2 = both(order * expansion.speed2);
  const rate3 = both(order * expansion.speed3);
  const turn = harmonic.turn;
  // The last four coefficients of u, newest first.
  let u0 = linkage, u1 = both(0), u2 = u1, u3 = u1; // prettier-ignore
  for (let at: usize = 0, size = expansion.size; at < size; at += 2 * PAIR) {
    const even = mulAdd(rate0, u0, mulAdd(rate1, u1, mulAdd(rate2, u2, times(rate3, u3))));
    const next = times(swapped(even), times(turn, v128.load(at, RECIPROCALS)));
    const odd = mulAdd(rate0, next, mulAdd(rate1, u0, mulAdd(rate2, u1, times(rate3, u2))));
    v128.store(at, plus(v128.load(at, SERIES), even), SERIES);
    v128.store(at, plus(v128.load(at, SERIES + PAIR), odd), SERIES + PAIR);
    u3 = u1;
    u2 = u0;
    u1 = next;
    u0 = times(swapped(odd), times(turn, v128.load(at, RECIPROCALS + PAIR)));
  }
}
