// Steps machine, bridge and bus from one switching instant to the next under a given drive.
import { abandonTrends, distrustTrends, finishTrends, isConsistent, loadCurrentAt } from "./coupling";
import { emfConstantAt } from "./emf";
import { cutAtEdge, gates, limitToEdge, moveGates } from "./gates";
import { cutAtFailure, failedAtStart, fired, isAtLevel, madeHeadway, mayFail } from "./guards";
import { scan, stall, survey, switchingLevel } from "./guards";
import { derive, takeSamples } from "./host";
import { BRIDGE, FINAL, MODAL, NODES, NODES_STRIDE, STEPPING, STORED, checkRoom, drive, motion, now } from "./memory";
import { angleAt, cutAtCrossing, expand } from "./motion";
import { PAIR, both, lesser, pairOf, setPair, times } from "./pairs";
import { valueAt } from "./quartic";
import { Drive, Instant, Tap, Topology } from "./records";
import { multiply } from "./rows";
import { addStep } from "./tally";
import { BUS_VOLTAGE, CURRENT_A, CURRENT_B, DC_CURRENT, TORQUE_AT, tapAt, tapOf } from "./taps";
import { fillProducts, isTooCurved } from "./waveforms";

const TURN: f64 = 2 * Math.PI;
/** Electrical rad. Steps this short make no headway, and their coupling is accepted as it is. */
const TINY_ANGLE: f64 = 1e-7;
/** A conduction state is expected to last up to this many times as long as at the last visit. */
const VISIT_MARGIN: f64 = 1.04;
/** After this many turns at one instant, the stepper moves on in whatever state it is. */
const MOST_STALLS: f64 = 60;

/** How `run` ends. */
const FINISHED: i32 = 0;
export const PAUSED: i32 = 1;
/** The bus fell below the collapse voltage, or no voltage gives a power load its power. */
export const COLLAPSED: i32 = 2;

@unmanaged
class Stepping {
  /** The step that the coupling to shaft and load allows. */
  couplingStep!: f64;
  topology!: Topology;
  /** The conduction state of the last step taken. */
  stepped!: Topology;
  /** What ends the step under way: a guard, or a gate edge by the sectors that it moves. */
  exit!: usize;
  edge!: i32;
}

export const stepping = changetype<Stepping>(STEPPING);

/** For a STATE region full of zeros. */
export function reset(): void {
  checkRoom<Instant>();
  checkRoom<Drive>();
  stepping.couplingStep = motion.nextSample = Infinity;
  drive.emfScale = 1;
  madeHeadway();
}

/** Takes up STORED in a conduction state. What that leaves no path for jumps, as flux conservation has it. */
export function connect(conducting: i32): void {
  enter(conducting);
  const topology = (stepping.stepped = stepping.topology);
  memory.fill(FINAL, 0, PAIR * topology.basisPairs);
  setPair(FINAL, times(both(drive.polePairs * now.speed), emfConstantAt(now.electricalAngle)));
  memory.copy(FINAL + PAIR, MODAL, PAIR * topology.modePairs);
  const inputs = FINAL + PAIR * topology.longPairs;
  const drawn = loadCurrentAt(now.elapsed, now.busVoltage);
  if (topology.inputPairs > 0) setPair(inputs, pairOf(drawn, drive.openCircuitVoltage));
  if (topology.inputPairs > 1) setPair(inputs + PAIR, pairOf(drive.converterVoltage, 0));
  multiply(topology.stored, topology.storedPairs, FINAL, topology.basisPairs, STORED);
}

/**
 * Steps to `end`, in seconds since the drive's start, or until the speed strays from the drive's by `surprise`. It
 * pauses between two steps once the time is `pause` or `now.steps` is `mostSteps`.
 */
export function run(end: f64, pause: f64, mostSteps: f64, surprise: f64): i32 {
  const collapse = drive.loadPower > 0 || drive.loadPowerSlope > 0 ? drive.collapseVoltage : -Infinity;
  while (now.elapsed < end) {
    if (drive.start + now.elapsed >= pause || now.steps >= mostSteps) return PAUSED;
    now.steps += 1;
    if (!step(end)) return COLLAPSED;
    if (now.elapsed === 0) continue;
    if (now.busVoltage < collapse) return COLLAPSED;
    if (abs(now.speed - drive.speed - drive.speedSlope * now.elapsed) > surprise) break;
  }
  return FINISHED;
}

/** Takes one step, or switches valves without moving. False if no bus voltage gives a power load its power. */
function step(end: f64): bool {
  const topology = stepping.topology;
  const rest = end - now.elapsed;
  let length = lesser(stepping.couplingStep, (0.99 * now.longestAngle) / (drive.polePairs * abs(now.speed)));
  // Equal steps to the expected end of the state need the lowest degree.
  const expected = VISIT_MARGIN * topology.duration - now.dwell;
  if (topology.duration > now.dwell) length = expected < length ? expected : expected / ceil(expected / length);
  length = lesser(length, rest);

  for (let attempt = 1; ; attempt++) {
    motion.length = length;
    if (!solveToNextSwitching(topology)) {
      abandonTrends();
      stall(1);
      if (stepping.exit !== 0) switchValves(stepping.exit);
      else moveGates(stepping.edge);
      return true;
    }
    fillProducts(topology);
    if (isConsistent(topology)) {
      if (attempt === 1) stepping.couplingStep *= 1.25;
      break;
    }
    if (attempt > 4 && motion.length * topology.rate < TINY_ANGLE) {
      if (drive.loadPower === 0) break;
      abandonTrends();
      return false;
    }
    length = lesser(length, 2 * motion.length);
    if (attempt % 3 === 0) {
      stepping.couplingStep = length = 0.4 * motion.length;
      if (attempt > 3) distrustTrends();
    }
  }

  finish(topology);
  length = motion.length;
  now.elapsed = length === rest ? end : now.elapsed + length;
  if (length * topology.rate < TINY_ANGLE && length < 0.5 * rest) stall(0.05);
  else madeHeadway();
  let exit = stepping.exit;
  if (stepping.edge !== 0) {
    moveGates(stepping.edge);
    exit = fired(topology);
  }
  if (exit === 0) {
    for (let at: usize = 0; at < PAIR * topology.modePairs; at += PAIR)
      v128.store(at, v128.load(at, FINAL + PAIR), MODAL);
    return true;
  }
  topology.exit = stepping.edge === 0 ? exit : 0;
  topology.growth = now.dwell - topology.duration;
  topology.duration = now.dwell;
  switchValves(exit);
  return true;
}

/** Solves over the motion's length, and cuts it at what ends it. False if that comes at once. */
function solveToNextSwitching(topology: Topology): bool {
  if (gates.thyristors) limitToEdge();
  expand(topology);
  stepping.edge = gates.thyristors ? cutAtEdge() : 0;
  const whole = motion.length;
  let exit = cutAtForeseenExit(topology);
  let isClear = survey(topology);
  if (exit !== 0 && !isAtLevel(topology, changetype<Tap>(exit))) {
    exit = topology.exit = 0;
    motion.length = whole;
    isClear = survey(topology);
  }

  const failed = isClear || scan.stalls >= MOST_STALLS ? 0 : failedAtStart(topology);
  if (failed !== 0) {
    stepping.exit = failed;
    return false;
  }
  for (let pass = 0; !isClear && pass < 8; pass++) {
    const earlier = cutAtFailure(topology, exit);
    if (earlier === 0) break;
    exit = earlier;
    isClear = survey(topology);
  }
  if (isTooCurved(topology)) {
    exit = 0;
    motion.length *= 0.5;
    survey(topology);
  }
  stepping.exit = exit;
  if (motion.length < whole) stepping.edge = 0;
  return motion.length > 0;
}

/** The state most likely ends as it did last time, and cutting the step there first spares a second survey. */
function cutAtForeseenExit(topology: Topology): usize {
  const exit = topology.exit;
  const guard = changetype<Tap>(exit);
  const expected = topology.duration - now.dwell;
  const length = motion.length;
  if (exit === 0 || expected <= 0 || expected >= VISIT_MARGIN * length || !mayFail(guard)) return 0;
  const guess = lesser(abs(topology.growth) < 0.02 * expected ? expected + topology.growth : expected, length);
  return cutAtCrossing(topology, guard, switchingLevel(guard), 0.5 * expected, length, guess) ? exit : 0;
}

/** Records the step, and moves the state to its end. */
function finish(topology: Topology): void {
  const length = motion.length;
  addStep(topology);
  if (motion.nextSample <= (drive.start + now.elapsed + length) * (1 + 4 * f64.EPSILON)) takeSamples();
  stepping.stepped = topology;

  const pairs = topology.basisPairs;
  let pair = pairs;
  do {
    pair--;
    v128.store(PAIR * pair, v128.load(NODES_STRIDE * pair, NODES + 4 * PAIR), FINAL);
  } while (pair > 0);
  multiply(topology.stored, topology.storedPairs, FINAL, pairs, STORED);
  let angle = angleAt(length);
  if (angle >= TURN || angle < 0) {
    const turns = floor(angle / TURN);
    angle -= turns * TURN;
    if (gates.thyristors) gates.sector -= 6 * i32(turns);
  }
  now.electricalAngle = angle;
  finishTrends(topology, length);
  now.dwell += length;
  now.calm += length;
  now.torque = valueAt(TORQUE_AT, 4);
  now.busVoltage = tapAt(tapOf(topology, BUS_VOLTAGE), 4);
  const dcCurrent = abs(tapAt(tapOf(topology, DC_CURRENT), 2));
  if (dcCurrent > now.dcCurrentScale) now.dcCurrentScale = dcCurrent;
  const current =
    dcCurrent + 0.1 * (abs(tapAt(tapOf(topology, CURRENT_A), 2)) + abs(tapAt(tapOf(topology, CURRENT_B), 2)));
  if (current > now.recentCurrent) now.recentCurrent = current;
  if (current > now.currentScale) now.currentScale = current;
}

function switchValves(exit: usize): void {
  const guard = changetype<Tap>(exit);
  const target = guard.target;
  // When inverting, the newest thyristor goes out again while the one that it was to relieve still conducts.
  if (guard.isCurrent && target === gates.newest && now.dwell > 0 && drive.firingAngle > Math.PI / 2) {
    if ((now.conducting & ((target << 4) | (target >> 2))) !== 0) now.commutationFailures++;
  }
  enter(now.conducting ^ target);
}

function enter(wanted: i32): void {
  let address = load<usize>(4 * wanted, BRIDGE);
  if (address === 0) store<usize>(4 * wanted, (address = derive(wanted)), BRIDGE);
  const topology = (stepping.topology = changetype<Topology>(address));
  multiply(topology.fromStored, topology.modePairs, STORED, topology.storedPairs, MODAL);
  const conducting = (now.conducting = topology.conducting);
  // The two valves of a phase are three apart.
  now.shortedLegs |= conducting & (conducting >> 3);
  now.dwell = now.calm = 0;
}
