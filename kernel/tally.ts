// Integrals and extremes of the probes, the torque, the dc power and the speed, from the solution itself. Steps add to
// the records of their conduction state's few channels, which are spread over the many probes only when read.
import { FIRST_MET, INTEGRALS, MAXIMA, MINIMA, NODE_SPEEDS, PLACES, POWER, SPEED } from "./memory";
import { SQUARE_INTEGRALS, motion } from "./memory";
import { evaluate } from "./motion";
import { LANE, PAIR, addToPair, both, bothAt, firsts, greater, lesser, mulAdd } from "./pairs";
import { pairAt, plus, setPair, times } from "./pairs";
import {
  END_WEIGHT,
  MIDDLE_WEIGHT,
  QUARTIC,
  Quartic,
  SIDE_WEIGHT,
  findPeak,
  followPeak,
  peak,
  valueAt,
} from "./quartic";
import { Tap, Topology } from "./records";
import { TAP, TORQUE_AT } from "./taps";
import { NODE_POWERS, exactly } from "./waveforms";

/** For a pair of channels. */
@unmanaged
class Records {
  integral!: v128;
  squareIntegral!: v128;
  /** The highest value found in the solution, and the greatest that a quartic has claimed between its ends; where. */
  high!: v128;
  highClaim!: v128;
  highPosition!: v128;
  /** The claim that was last held against the solution, and what it lacked. */
  highChecked!: v128;
  highCorrection!: v128;
  /** The same for the negated lowest. */
  low!: v128;
  lowClaim!: v128;
  lowPosition!: v128;
  lowChecked!: v128;
  lowCorrection!: v128;
}

const HIGH = offsetof<Records>("high");
const LOW = offsetof<Records>("low");
/** From either of those. */
const CLAIM = offsetof<Records>("highClaim") - HIGH;
const POSITION = offsetof<Records>("highPosition") - HIGH;
const CHECKED = offsetof<Records>("highChecked") - HIGH;
const CORRECTION = offsetof<Records>("highCorrection") - HIGH;

export function addStep(topology: Topology): void {
  const length = motion.length;
  if (!topology.isMet) meet(topology);
  topology.talliedTime += length;
  const ends = both(END_WEIGHT * length);
  const sides = both(SIDE_WEIGHT * length);
  const middle = both(MIDDLE_WEIGHT * length);
  addSpeed(ends, sides, middle);
  // As bits, the channels whose bounds pass the highest value so far, and those that pass the lowest.
  let highs: u64 = 0;
  let lows: u64 = 0;
  let at = QUARTIC * (topology.talliedPairs + 1);
  const list = topology.records;
  do {
    at -= QUARTIC;
    const quartic = changetype<Quartic>(TORQUE_AT + at);
    const records = changetype<Records>(list + at);
    const y0 = quartic.y0, y1 = quartic.y1, y2 = quartic.y2, y3 = quartic.y3, y4 = quartic.y4; // prettier-ignore
    records.integral = plus(records.integral, weigh(ends, sides, middle, y0, y1, y2, y3, y4));
    records.squareIntegral = plus(records.squareIntegral, weighSquares(ends, sides, middle, y0, y1, y2, y3, y4));
    const high = (records.high = f64x2.pmax(records.high, f64x2.pmax(y0, y4)));
    const low = (records.low = f64x2.pmax(records.low, f64x2.neg(f64x2.pmin(y0, y4))));
    const higher = f64x2.gt(quartic.upper, f64x2.pmax(high, records.highClaim));
    const lower = f64x2.gt(f64x2.neg(quartic.lower), f64x2.pmax(low, records.lowClaim));
    highs = (highs << 2) | u64(u32(i64x2.bitmask(higher)));
    lows = (lows << 2) | u64(u32(i64x2.bitmask(lower)));
  } while (at > 0);
  for (; highs !== 0; highs &= highs - 1) addPeak(topology, usize(ctz(highs)), HIGH, 1);
  for (; lows !== 0; lows &= lows - 1) addPeak(topology, usize(ctz(lows)), LOW, -1);
}

function speedAndPowerAt(node: i32): v128 {
  return firsts(bothAt(NODE_SPEEDS + 8 * node), bothAt(NODE_POWERS + 8 * node));
}

function addSpeed(ends: v128, sides: v128, middle: v128): void {
  if (POWER !== SPEED + 1) ERROR("speed and power are tallied as a pair");
  const y0 = speedAndPowerAt(0), y1 = speedAndPowerAt(1), y2 = speedAndPowerAt(2); // prettier-ignore
  const y3 = speedAndPowerAt(3), y4 = speedAndPowerAt(4); // prettier-ignore
  const at = 8 * SPEED;
  addToPair(INTEGRALS + at, weigh(ends, sides, middle, y0, y1, y2, y3, y4));
  addToPair(SQUARE_INTEGRALS + at, weighSquares(ends, sides, middle, y0, y1, y2, y3, y4));
  setPair(MINIMA + at, f64x2.pmin(f64x2.pmin(y0, y2), f64x2.pmin(y4, pairAt(MINIMA + at))));
  setPair(MAXIMA + at, f64x2.pmax(f64x2.pmax(y0, y2), f64x2.pmax(y4, pairAt(MAXIMA + at))));
}

function weigh(ends: v128, sides: v128, middle: v128, y0: v128, y1: v128, y2: v128, y3: v128, y4: v128): v128 {
  return mulAdd(ends, plus(y0, y4), mulAdd(sides, plus(y1, y3), times(middle, y2)));
}

function weighSquares(ends: v128, sides: v128, middle: v128, y0: v128, y1: v128, y2: v128, y3: v128, y4: v128): v128 {
  return weigh(ends, sides, middle, times(y0, y0), times(y1, y1), times(y2, y2), times(y3, y3), times(y4, y4));
}

/** The quartic says where a peak is and whether it is a record; its height is then taken from the solution. */
function addPeak(topology: Topology, channel: usize, side: usize, sign: f64): void {
  const lane = QUARTIC * (channel >> 1) + LANE * (channel & 1);
  const at = TORQUE_AT + lane;
  const best = topology.records + lane + side;
  if (!followPeak(at, sign, load<f64>(best, POSITION))) findPeak(at, sign);
  const value = peak.value;
  store<f64>(best, peak.position, POSITION);
  if (value <= load<f64>(best, CLAIM)) return;
  store<f64>(best, value, CLAIM);
  if (peak.position === 0 || peak.position === 1) return;
  // While a peak creeps up from period to period, the quartic's error stays the same.
  if (value - load<f64>(best, CHECKED) > 1e-3 * abs(value)) checkPeak(topology, at, best, sign);
  store<f64>(best, greater(load<f64>(best), value + load<f64>(best, CORRECTION)));
}

function checkPeak(topology: Topology, at: usize, best: usize, sign: f64): void {
  const time = peak.position * motion.length;
  evaluate(topology, time);
  store<f64>(best, peak.value, CHECKED);
  store<f64>(best, sign * exactly(topology, at, time) - peak.value, CORRECTION);
}

function meet(topology: Topology): void {
  if (offsetof<Records>() > QUARTIC) ERROR("records lie at the offsets of their quartics");
  topology.isMet = true;
  topology.nextMet = load<usize>(FIRST_MET);
  store<usize>(FIRST_MET, changetype<usize>(topology));
  for (let at: usize = 0; at <= QUARTIC * topology.talliedPairs; at += QUARTIC)
    for (let field = HIGH; field < offsetof<Records>(); field += PAIR)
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
      include(tap.target, tap.gain * load<f64>(records + HIGH) + tap.offset);
      include(tap.target, -tap.gain * load<f64>(records + LOW) + tap.offset);
    }
    for (let at = topology.probesEnd; at < topology.guards; at += TAP) include(changetype<Tap>(at).target, 0);
  }
  store<usize>(FIRST_MET, 0);
}
