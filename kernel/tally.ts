// Integrals and extremes of the probes, the torque, the dc power and the speed, from the solution itself. Steps add to
// the records of their conduction state's few channels, which are spread over the many probes only when read.
import { FIRST_MET, INTEGRALS, MAXIMA, MINIMA, NODE_SPEEDS, PLACES, POWER, SPEED } from "./memory";
import { SQUARE_INTEGRALS, motion } from "./memory";
import { evaluate } from "./motion";
import { LANE, PAIR, both, first, greater, lesser, mulAdd, pairOf, plus, times } from "./pairs";
import { END_WEIGHT, MIDDLE_WEIGHT, QUARTIC, Quartic, SIDE_WEIGHT, findPeak, peak, valueAt } from "./quartic";
import { Tap, Topology } from "./records";
import { TAP, TORQUE_AT } from "./taps";
import { NODE_POWERS, exactly } from "./waveforms";

/** For a pair of channels. It has the size of a Quartic, so both lie at the same offset in their lists. */
@unmanaged
class Records {
  integral!: v128;
  squareIntegral!: v128;
  /** For the highest value: the greatest that a quartic has claimed, the best value found in the solution, … */
  highClaim!: v128;
  high!: v128;
  /** … and the claim that was last held against the solution, with what it lacked. */
  highChecked!: v128;
  highCorrection!: v128;
  /** The same for the negated lowest. */
  lowClaim!: v128;
  low!: v128;
  lowChecked!: v128;
  lowCorrection!: v128;
}

const HIGH_CLAIM = offsetof<Records>("highClaim");
const LOW_CLAIM = offsetof<Records>("lowClaim");
/** From either claim. */
const BEST = PAIR;
const CHECKED = 2 * PAIR;
const CORRECTION = 3 * PAIR;

function speedAndPowerAt(node: i32): v128 {
  return pairOf(load<f64>(NODE_SPEEDS + 8 * node), load<f64>(NODE_POWERS + 8 * node));
}

export function addStep(topology: Topology): void {
  const length = motion.length;
  if (!topology.isMet) meet(topology);
  topology.talliedTime += length;
  const ends = both(END_WEIGHT * length);
  const sides = both(SIDE_WEIGHT * length);
  const middle = both(MIDDLE_WEIGHT * length);
  let passed = false;
  for (let at: usize = 0, last = QUARTIC * topology.talliedPairs; at <= last; at += QUARTIC) {
    const quartic = changetype<Quartic>(TORQUE_AT + at);
    const records = changetype<Records>(topology.records + at);
    const y0 = quartic.y0, y1 = quartic.y1, y2 = quartic.y2, y3 = quartic.y3, y4 = quartic.y4; // prettier-ignore
    records.integral = plus(records.integral, weigh(ends, sides, middle, y0, y1, y2, y3, y4));
    records.squareIntegral = plus(records.squareIntegral, weighSquares(ends, sides, middle, y0, y1, y2, y3, y4));
    const high = f64x2.pmax(y0, y4);
    const low = f64x2.neg(f64x2.pmin(y0, y4));
    records.high = f64x2.pmax(records.high, high);
    records.low = f64x2.pmax(records.low, low);
    records.highClaim = f64x2.pmax(records.highClaim, high);
    records.lowClaim = f64x2.pmax(records.lowClaim, low);
    if (claimsOf(quartic, records) !== 0) passed = true;
  }

  const y0 = speedAndPowerAt(0), y1 = speedAndPowerAt(1), y2 = speedAndPowerAt(2); // prettier-ignore
  const y3 = speedAndPowerAt(3), y4 = speedAndPowerAt(4); // prettier-ignore
  if (POWER !== SPEED + 1) ERROR("speed and power are tallied as a pair");
  const speeds = 8 * SPEED;
  v128.store(INTEGRALS + speeds, plus(v128.load(INTEGRALS + speeds), weigh(ends, sides, middle, y0, y1, y2, y3, y4)));
  addTo(SQUARE_INTEGRALS + speeds, first(weighSquares(ends, sides, middle, y0, y1, y2, y3, y4)));
  v128.store64_lane(
    MINIMA + speeds,
    f64x2.pmin(f64x2.pmin(y0, y2), f64x2.pmin(y4, v128.load64_zero(MINIMA + speeds))),
    0,
  );
  v128.store64_lane(
    MAXIMA + speeds,
    f64x2.pmax(f64x2.pmax(y0, y2), f64x2.pmax(y4, v128.load64_zero(MAXIMA + speeds))),
    0,
  );
  if (passed) addPeaks(topology);
}

function weigh(ends: v128, sides: v128, middle: v128, y0: v128, y1: v128, y2: v128, y3: v128, y4: v128): v128 {
  return mulAdd(ends, plus(y0, y4), mulAdd(sides, plus(y1, y3), times(middle, y2)));
}

function weighSquares(ends: v128, sides: v128, middle: v128, y0: v128, y1: v128, y2: v128, y3: v128, y4: v128): v128 {
  return weigh(ends, sides, middle, times(y0, y0), times(y1, y1), times(y2, y2), times(y3, y3), times(y4, y4));
}

/** The lanes whose bounds pass the highest claim, and two bits up those that pass the lowest. */
function claimsOf(quartic: Quartic, records: Records): i32 {
  const higher = i64x2.bitmask(f64x2.gt(quartic.upper, records.highClaim));
  return higher | (i64x2.bitmask(f64x2.gt(f64x2.neg(quartic.lower), records.lowClaim)) << 2);
}

function addPeaks(topology: Topology): void {
  for (let at: usize = 0, last = QUARTIC * topology.talliedPairs; at <= last; at += QUARTIC) {
    const records = topology.records + at;
    let claims = claimsOf(changetype<Quartic>(TORQUE_AT + at), changetype<Records>(records));
    for (; claims !== 0; claims &= claims - 1) {
      const lane = LANE * (ctz(claims) & 1);
      const isHigh = ctz(claims) < 2;
      addPeak(topology, TORQUE_AT + at + lane, records + lane + (isHigh ? HIGH_CLAIM : LOW_CLAIM), isHigh ? 1 : -1);
    }
  }
}

/** The quartic says where a peak is and whether it is a record; its height is then taken from the solution. */
function addPeak(topology: Topology, at: usize, claim: usize, sign: f64): void {
  findPeak(at, sign);
  const value = peak.value;
  if (value <= load<f64>(claim)) return;
  store<f64>(claim, value);
  // While a peak creeps up from period to period, the quartic's error stays the same.
  if (value - load<f64>(claim + CHECKED) > 1e-3 * abs(value)) {
    const time = peak.position * motion.length;
    evaluate(topology, time);
    store<f64>(claim + CHECKED, value);
    store<f64>(claim + CORRECTION, sign * exactly(topology, at, time) - value);
  }
  store<f64>(claim + BEST, greater(load<f64>(claim + BEST), value + load<f64>(claim + CORRECTION)));
}

function meet(topology: Topology): void {
  topology.isMet = true;
  topology.nextMet = load<usize>(FIRST_MET);
  store<usize>(FIRST_MET, changetype<usize>(topology));
  for (let at: usize = 0; at <= QUARTIC * topology.talliedPairs; at += QUARTIC)
    for (let field = HIGH_CLAIM; field < QUARTIC; field += PAIR)
      v128.store(topology.records + at + field, both(-Infinity));
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

export function spreadIntegrals(): void {
  for (let met = load<usize>(FIRST_MET); met !== 0; met = changetype<Topology>(met).nextMet) {
    const topology = changetype<Topology>(met);
    const time = topology.talliedTime;
    if (time === 0) continue;
    const records = topology.records - TORQUE_AT;
    for (let at = topology.probes, end = topology.probesEnd; at < end; at += TAP) {
      const tap = changetype<Tap>(at);
      const gain = tap.gain;
      const scaled = gain * valueAt(records + tap.at, 0);
      const whole = scaled + tap.offset * time;
      const squares = gain * gain * valueAt(records + tap.at, 1) + tap.offset * (scaled + whole);
      addTo(INTEGRALS + 8 * tap.target, whole);
      addTo(SQUARE_INTEGRALS + 8 * tap.target, squares);
    }
    topology.talliedTime = 0;
    for (let at: usize = 0; at <= QUARTIC * topology.talliedPairs; at += QUARTIC) {
      const cleared = changetype<Records>(topology.records + at);
      cleared.integral = cleared.squareIntegral = both(0);
    }
  }
}

export function clearIntegrals(): void {
  spreadIntegrals();
  for (let at: usize = 0; at < 8 * usize(PLACES); at += PAIR) {
    v128.store(at, both(0), INTEGRALS);
    v128.store(at, both(0), SQUARE_INTEGRALS);
  }
}

export function clearExtremes(): void {
  spreadIntegrals();
  for (let met = load<usize>(FIRST_MET); met !== 0; met = changetype<Topology>(met).nextMet)
    changetype<Topology>(met).isMet = false;
  store<usize>(FIRST_MET, 0);
  for (let at: usize = 0; at < 8 * usize(PLACES); at += PAIR) {
    v128.store(at, both(Infinity), MINIMA);
    v128.store(at, both(-Infinity), MAXIMA);
  }
}

function include(place: i32, value: f64): void {
  store<f64>(MINIMA + 8 * place, lesser(load<f64>(MINIMA + 8 * place), value));
  store<f64>(MAXIMA + 8 * place, greater(load<f64>(MAXIMA + 8 * place), value));
}

export function spreadExtremes(): void {
  spreadIntegrals();
  for (let met = load<usize>(FIRST_MET); met !== 0; met = changetype<Topology>(met).nextMet) {
    const topology = changetype<Topology>(met);
    topology.isMet = false;
    for (let at = topology.probes; at < topology.probesEnd; at += TAP) {
      const tap = changetype<Tap>(at);
      const records = topology.records + tap.at - TORQUE_AT;
      include(tap.target, tap.gain * load<f64>(records + HIGH_CLAIM + BEST) + tap.offset);
      include(tap.target, -tap.gain * load<f64>(records + LOW_CLAIM + BEST) + tap.offset);
    }
    for (let at = topology.probesEnd; at < topology.guards; at += TAP) include(changetype<Tap>(at).target, 0);
  }
  store<usize>(FIRST_MET, 0);
}
