// Looks over a step for the first valve that has to switch. A guard goes by its address, and 0 stands for none.
import { gates } from "./gates";
import { FINAL, NODES, NODES_STRIDE, SCAN, motion, now } from "./memory";
import { cutAtCrossing, evaluate, fillNodes } from "./motion";
import { PAIR, lesser, mulAdd, pairAt, plus, total } from "./pairs";
import { B1, B2, B3, findPeak, nodePosition, peak } from "./quartic";
import { Tap, Topology } from "./records";
import { REVERSE_BIAS, TAP, lowerBound, read, tapAt, tapOf } from "./taps";
import { exactly, fillChannels } from "./waveforms";

/** A guard fails when it is negative by this share of the current or voltage scale: hysteresis against chatter. */
const HYSTERESIS: f64 = 1e-9;
const ROUNDING: f64 = 2e-14;

@unmanaged
class Scan {
  /** Turns in a row without headway. Many mean that rounding decides the guards, which then get more room. */
  stalls!: f64;
  leniency!: f64;
  /** As bits: the guards that may fail within the step, and the pairs of channels that have been filled. */
  suspects!: i32;
  filled!: i32;
}

export const scan = changetype<Scan>(SCAN);

export function stall(weight: f64): void {
  scan.stalls += weight;
  if (scan.stalls > 10 && scan.leniency < 1e12) scan.leniency *= 1 + 3 * weight;
}

export function madeHeadway(): void {
  scan.stalls = 0;
  scan.leniency = 1;
}

/** Where a guard's valves switch: off at zero current exactly, on just beyond their threshold. */
export function switchingLevel(guard: Tap): f64 {
  return guard.isCurrent ? 0 : -HYSTERESIS * scan.leniency * now.voltageScale;
}

export function mayFail(guard: Tap): bool {
  return guard.isCurrent || (guard.target & ~gates.mask) === 0;
}

function fill(topology: Topology, guard: Tap): void {
  if ((guard.pairBit & ~scan.filled) === 0) return;
  scan.filled |= guard.pairBit;
  const pair = usize(ctz(guard.pairBit));
  fillChannels(topology, pair, pair + 1);
}

/** A valve's current starts flat, and the quartic then undershoots in its first Bernstein coefficient alone. */
function onlyStartsFlat(guard: Tap): bool {
  const early = tapAt(guard, 1);
  const staysUp = tapAt(guard, B2) > 0 && tapAt(guard, B3) > 0 && tapAt(guard, 4) > 0;
  return staysUp && tapAt(guard, B1) > -0.002 * early && tapAt(guard, 0) > -1e-6 * early;
}

/** Fills the channels over the motion's length. Gives true if no guard comes near failing, as is usual. */
export function survey(topology: Topology): bool {
  fillNodes(topology);
  fillChannels(topology, 0, topology.surveyedPairs);
  scan.filled = (1 << i32(topology.surveyedPairs)) - 1;
  const end = lowerBound(tapOf(topology, REVERSE_BIAS)) > 0 ? topology.screenedGuards : topology.guardsEnd;
  let suspects = 0;
  for (let at = topology.guards, bit = 1; at < end; at += TAP, bit <<= 1) {
    const guard = changetype<Tap>(at);
    if (guard.isCurrent) {
      if (lowerBound(guard) >= -HYSTERESIS * now.dcCurrentScale || onlyStartsFlat(guard)) continue;
    } else {
      if (!mayFail(guard)) continue;
      fill(topology, guard);
      if (lowerBound(guard) >= -1.5 * HYSTERESIS * now.voltageScale) continue;
    }
    suspects |= bit;
  }
  scan.suspects = suspects;
  return suspects === 0;
}

function toleranceOf(topology: Topology, guard: Tap): f64 {
  let terms = f64x2.abs(pairAt(guard.row + PAIR * topology.basisPairs));
  terms = plus(terms, terms);
  for (let pair: usize = 0; pair < topology.basisPairs; pair++) {
    const nodes = NODES + NODES_STRIDE * pair;
    const sizes = plus(f64x2.abs(pairAt(nodes)), f64x2.abs(pairAt(nodes + 2 * PAIR)));
    terms = mulAdd(f64x2.abs(pairAt(guard.row + PAIR * pair)), sizes, terms);
  }
  const scale = guard.isCurrent ? now.dcCurrentScale : now.voltageScale;
  return scan.leniency * (HYSTERESIS * scale + ROUNDING * abs(guard.gain) * total(terms) + 1e-100);
}

/** Whether the step ends with this guard falling to where it switches. */
export function isAtLevel(topology: Topology, guard: Tap): bool {
  fill(topology, guard);
  const end = tapAt(guard, 4);
  const miss = abs(end - switchingLevel(guard));
  let tolerance = HYSTERESIS * (guard.isCurrent ? now.dcCurrentScale : now.voltageScale);
  if (miss > tolerance) tolerance = toleranceOf(topology, guard);
  return miss <= tolerance && tapAt(guard, 3) - end > 10 * tolerance;
}

/** The guard that has failed from the start. Reverse current comes first, and then the greatest forward voltage. */
export function failedAtStart(topology: Topology): usize {
  let worst: usize = 0;
  let least: f64 = 0;
  for (let rest = scan.suspects; rest !== 0; rest &= rest - 1) {
    const at = topology.guards + TAP * ctz(rest);
    const guard = changetype<Tap>(at);
    const value = tapAt(guard, 0);
    if (value >= 0) continue;
    const slack = guard.isCurrent ? motion.currentSlack : motion.voltageSlack;
    if (value >= -2 * (toleranceOf(topology, guard) + slack)) continue;
    // Where valves go on and off at one instant, the state to keep is the one whose guards are recovering.
    if (scan.stalls > 3 && tapAt(guard, 1) > 0) continue;
    // Least-index pivoting cannot cycle, so fall back on it once the greedy choice has stalled.
    if (guard.isCurrent || scan.leniency > 1) return at;
    if (value < least) {
      worst = at;
      least = value;
    }
  }
  return worst;
}

/** The guard that fails as the gates open, at the end of a step. */
export function fired(topology: Topology): usize {
  for (let at = topology.guards; at < topology.guardsEnd; at += TAP) {
    const guard = changetype<Tap>(at);
    if (!guard.isCurrent && mayFail(guard) && read(topology, guard, FINAL) < 2 * switchingLevel(guard)) return at;
  }
  return 0;
}

/** Cuts the step at a guard's failure and gives that guard, if any fails before the end. `ending` fails at the end. */
export function cutAtFailure(topology: Topology, ending: usize): usize {
  const length = motion.length;
  let earliest: usize = 0;
  for (let rest = scan.suspects; rest !== 0; rest &= rest - 1) {
    const at = topology.guards + TAP * ctz(rest);
    const shortest = motion.length;
    const fails = cut(topology, changetype<Tap>(at), length, at === ending ? 4 : 5);
    if (fails && (earliest === 0 || motion.length < shortest)) earliest = at;
    else motion.length = shortest;
  }
  return earliest;
}

function cut(topology: Topology, guard: Tap, length: f64, nodeCount: i32): bool {
  const start = tapAt(guard, 0);
  const failing = lesser(start, 0) - toleranceOf(topology, guard);
  let below = 1;
  while (below < nodeCount && tapAt(guard, below) >= failing) below++;
  let to = below < nodeCount ? nodePosition(below) * length : 0;
  if (to === 0) {
    // It may dip below and return between two nodes.
    findPeak(guard.at, guard.gain > 0 ? -1 : 1);
    if (peak.position === 0 || peak.position === 1 || guard.offset - abs(guard.gain) * peak.value >= failing)
      return false;
    to = peak.position * length;
    evaluate(topology, to);
    if (guard.gain * exactly(topology, guard.at, to) + guard.offset >= failing) return false;
    for (below = 1; nodePosition(below) < peak.position;) below++;
  }
  const level = guard.isCurrent && tapAt(guard, below - 1) > start - failing ? 0 : failing;
  // Rounding may hide the crossing from the root finder, though the nodes show it.
  if (!cutAtCrossing(topology, guard, level, nodePosition(below - 1) * length, to, to)) motion.length = to;
  return true;
}
