// The two ways in which the linear network acts back on its own inputs: torque changes the speed, and the bus voltage
// changes the load current. A step assumes a parabola for each, taken from the last visit to the same conduction
// state, checks it against its result, and is repeated with a better one if need be (Picard iteration).
import { expansion } from "./expansion";
import { COUPLING, NODE_SPEEDS, drive, motion, now } from "./memory";
import { PAIR, both, bothAt, first, firsts, greater, minus, mulAdd, pairOf, plus, second } from "./pairs";
import { NODE_1, NODE_3, meanOf, valueAt } from "./quartic";
import { Tap, Topology } from "./records";
import { BUS_VOLTAGE, TORQUE_AT, tapAt, tapOf } from "./taps";

/** Relative errors allowed in the load current: in its mean over a step, and at any node. */
const LOAD_MEAN_TOLERANCE: f64 = 3e-5;
const LOAD_NODE_TOLERANCE: f64 = 1e-3;

/** A quantity over a step as value + slope · τ + bend · τ². */
@unmanaged
class Trend {
  value!: f64;
  slope!: f64;
  bend!: f64;

  /** Through both ends, and with the given mean. */
  fit(start: f64, mean: f64, end: f64, length: f64): void {
    const inverse = 1 / length;
    this.value = start;
    this.slope = (6 * mean - 4 * start - 2 * end) * inverse;
    this.bend = 3 * (start + end - 2 * mean) * inverse * inverse;
  }

  at(time: f64): f64 {
    return this.value + time * (this.slope + time * this.bend);
  }

  meanOver(length: f64): f64 {
    return this.value + length * (0.5 * this.slope + (1.0 / 3) * length * this.bend);
  }
}

@unmanaged
class Coupling {
  endSpeed!: f64;
  /** The length of the step that the trends were fitted to, and whether that is the present one. */
  span!: f64;
  isFitted!: bool;
}

const torqueTrend = changetype<Trend>(COUPLING);
export const loadTrend = changetype<Trend>(COUPLING + offsetof<Trend>());
const coupling = changetype<Coupling>(COUPLING + 2 * offsetof<Trend>());

function loadCurrentsAt(elapsed: v128, busVoltages: v128): v128 {
  const current = mulAdd(both(drive.loadCurrentSlope), elapsed, both(drive.loadCurrent));
  const conductance = mulAdd(both(drive.extraConductanceSlope), elapsed, both(drive.extraConductance));
  const watts = mulAdd(both(drive.loadPowerSlope), elapsed, both(drive.loadPower));
  const forPower = f64x2.div(watts, f64x2.pmax(both(drive.collapseVoltage), busVoltages));
  return plus(mulAdd(conductance, busVoltages, current), v128.and(forPower, f64x2.ne(watts, both(0))));
}

export function loadCurrentAt(elapsed: f64, busVoltage: f64): f64 {
  if (!drive.loadFollowsVoltage) return drive.loadCurrent + drive.loadCurrentSlope * elapsed;
  return first(loadCurrentsAt(both(elapsed), both(busVoltage)));
}

export function predict(topology: Topology): void {
  if (!coupling.isFitted) {
    torqueTrend.value = now.torque;
    loadTrend.value = loadCurrentAt(now.elapsed, now.busVoltage);
    if (now.dwell === 0) {
      torqueTrend.slope = topology.torqueSlope;
      torqueTrend.bend = topology.torqueBend;
      loadTrend.slope = topology.loadSlope;
      loadTrend.bend = topology.loadBend;
      coupling.span = topology.trendSpan;
    }
  }
  // A parabola from a far shorter step is mostly rounding error.
  if (motion.length > 30 * coupling.span) torqueTrend.slope = torqueTrend.bend = loadTrend.slope = loadTrend.bend = 0;
  if (!drive.loadFollowsVoltage) {
    loadTrend.slope = drive.loadCurrentSlope;
    loadTrend.bend = 0;
  }
  const inverseInertia = drive.inverseInertia;
  expansion.speed0 = now.speed;
  if (inverseInertia === 0) {
    expansion.speed1 = drive.speedSlope;
    expansion.speed2 = expansion.speed3 = 0;
    return;
  }
  expansion.speed1 = inverseInertia * (drive.shaftTorque + drive.shaftTorqueSlope * now.elapsed - torqueTrend.value);
  expansion.speed2 = inverseInertia * (drive.shaftTorqueSlope - torqueTrend.slope) * 0.5;
  expansion.speed3 = -inverseInertia * torqueTrend.bend * (1.0 / 3);
}

/** Fits the trends to the step's result, and says whether the assumed ones were close enough. If not, expand again. */
export function isConsistent(topology: Topology): bool {
  const length = motion.length;
  coupling.isFitted = true;
  coupling.span = length;
  coupling.endSpeed = load<f64>(NODE_SPEEDS + 32);
  if (motion.isHosted) return true;
  const speedHolds = drive.inverseInertia === 0 || checkSpeed(length);
  return (!drive.loadFollowsVoltage || checkLoad(topology, length)) && speedHolds;
}

function checkSpeed(length: f64): bool {
  const start = valueAt(TORQUE_AT, 0);
  const early = valueAt(TORQUE_AT, 1);
  const late = valueAt(TORQUE_AT, 3);
  const end = valueAt(TORQUE_AT, 4);
  const mean = meanOf(start, early, valueAt(TORQUE_AT, 2), late, end);
  const meanError = mean - torqueTrend.meanOver(length);
  const tiltError = start - torqueTrend.value - (end - torqueTrend.at(length));
  const perTorque = drive.inverseInertia * length;
  coupling.endSpeed -= perTorque * meanError;
  torqueTrend.fit(start, mean, end, length);
  // The part that no parabola follows.
  const wiggle = early - late - (NODE_3 - NODE_1) * (start - end);
  const error = perTorque * (abs(meanError) + 0.125 * abs(tiltError) + 0.03 * abs(wiggle));
  return error <= now.speedTolerance * (now.speedScale + abs(coupling.endSpeed));
}

/** The load current at two nodes, which lie at `times`. */
function drawnAt(bus: Tap, node: i32, other: i32, times: v128): v128 {
  const channel = firsts(bothAt(bus.at + PAIR * node), bothAt(bus.at + PAIR * other));
  return loadCurrentsAt(plus(both(now.elapsed), times), mulAdd(both(bus.gain), channel, both(bus.offset)));
}

function missOf(drawn: v128, times: v128): v128 {
  const rate = mulAdd(both(loadTrend.bend), times, both(loadTrend.slope));
  return f64x2.abs(minus(drawn, mulAdd(rate, times, both(loadTrend.value))));
}

function checkLoad(topology: Topology, length: f64): bool {
  const bus = tapOf(topology, BUS_VOLTAGE);
  const endTimes = pairOf(0, length);
  const sideTimes = pairOf(NODE_1 * length, NODE_3 * length);
  const middleTimes = both(0.5 * length);
  const ends = drawnAt(bus, 0, 4, endTimes);
  const sides = drawnAt(bus, 1, 3, sideTimes);
  const middle = drawnAt(bus, 2, 2, middleTimes);
  const misses = f64x2.pmax(f64x2.pmax(missOf(ends, endTimes), missOf(sides, sideTimes)), missOf(middle, middleTimes));
  const nodeError = greater(first(misses), second(misses));
  const start = first(ends);
  const end = second(ends);
  const mean = meanOf(start, first(sides), first(middle), second(sides), end);
  const meanError = abs(mean - loadTrend.meanOver(length));
  loadTrend.fit(start, mean, end, length);
  // A step may end in collapse, but not deep in it, where the load no longer gets its power.
  if (drive.loadPower > 0 && tapAt(bus, 4) < 0.9 * drive.collapseVoltage) return false;
  const scale = abs(mean) + 0.1 * now.currentScale;
  return meanError <= LOAD_MEAN_TOLERANCE * scale && nodeError <= LOAD_NODE_TOLERANCE * scale;
}

/** Drops the parabolas before a much shorter try, after an iteration that diverged. */
export function distrustTrends(): void {
  coupling.span = 0;
}

/** For a step that is given up, since its conduction state does not hold. */
export function abandonTrends(): void {
  coupling.isFitted = false;
}

/** Moves the trends and the speed to the end of the step. */
export function finishTrends(topology: Topology, length: f64): void {
  if (now.dwell === 0) {
    topology.torqueSlope = torqueTrend.slope;
    topology.torqueBend = torqueTrend.bend;
    topology.loadSlope = loadTrend.slope;
    topology.loadBend = loadTrend.bend;
    topology.trendSpan = length;
  }
  torqueTrend.slope += 2 * torqueTrend.bend * length;
  loadTrend.slope += 2 * loadTrend.bend * length;
  now.speed = coupling.endSpeed;
  coupling.isFitted = false;
}
