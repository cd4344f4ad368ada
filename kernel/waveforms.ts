// From the basis to the channels, the torque and the dc power.
import { emfConstantAt } from "./emf";
import { NODES, NODES_STRIDE, NODE_SPEEDS, POINT, drive, motion, now, rowSize } from "./memory";
import { angleAt } from "./motion";
import { LANE, PAIR, both, bothAt, firsts, mulAdd, pairAt, pairOf, seconds, times, total } from "./pairs";
import { B1, B2, B3, QUARTIC, Quartic, enclose, nodePosition, valueAt } from "./quartic";
import { Topology } from "./records";
import { dot } from "./rows";
import { CHANNELS_AT, DC_POWER_AT, TORQUE_AT, read, tapAt } from "./taps";

/** Below this share of the speed scale, power over speed is too poor a way to the torque. */
const STANDSTILL: f64 = 1e-3;
/** The electromagnetic power at the nodes. */
export const NODE_POWERS: usize = memory.data(40, 8);

/** Fills the Quartic of a pair of channels from the basis at the nodes. */
export function fillChannels(topology: Topology, pair: usize): void {
  const size = rowSize(topology);
  let row = topology.channels + 2 * size * pair;
  const end = row + size - PAIR;
  let y0 = firsts(pairAt(end), pairAt(end + size));
  let y1 = y0, y2 = y0, y3 = y0, y4 = y0; // prettier-ignore
  for (let nodes = NODES; row < end; row += PAIR, nodes += NODES_STRIDE) {
    const upper = pairAt(row);
    const lower = pairAt(row + size);
    if (!v128.any_true(v128.or(upper, lower))) continue;
    const a = firsts(upper, lower);
    const b = seconds(upper, lower);
    y0 = mulAdd(a, bothAt(nodes), mulAdd(b, bothAt(nodes + LANE), y0));
    y1 = mulAdd(a, bothAt(nodes + PAIR), mulAdd(b, bothAt(nodes + PAIR + LANE), y1));
    y2 = mulAdd(a, bothAt(nodes + 2 * PAIR), mulAdd(b, bothAt(nodes + 2 * PAIR + LANE), y2));
    y3 = mulAdd(a, bothAt(nodes + 3 * PAIR), mulAdd(b, bothAt(nodes + 3 * PAIR + LANE), y3));
    y4 = mulAdd(a, bothAt(nodes + 4 * PAIR), mulAdd(b, bothAt(nodes + 4 * PAIR + LANE), y4));
  }
  enclose(changetype<Quartic>(CHANNELS_AT + QUARTIC * pair), y0, y1, y2, y3, y4);
}

/** Whether the dc current is a whole pulse, or otherwise has too much quartic in it for its products to integrate well. */
export function isTooCurved(topology: Topology): bool {
  const tap = topology.dcCurrent;
  const at = tap.at;
  const quartic = valueAt(at, 0) + valueAt(at, 4) - 4 * (valueAt(at, B1) + valueAt(at, B3)) + 6 * valueAt(at, B2);
  const middle = abs(tapAt(tap, 2));
  const isWholePulse = abs(tapAt(tap, 0)) + abs(tapAt(tap, 4)) < 1e-3 * middle;
  return isWholePulse || abs(tap.gain * quartic) > 1.2 * middle + 0.3 * now.currentScale;
}

/** The vector whose product with the EMF's is Σ e·i, from the values of the channels of phases a and b. */
function currentsOf(topology: Topology, a: v128, b: v128): v128 {
  return mulAdd(topology.powerByA, a, mulAdd(topology.powerByB, b, topology.powerOffset));
}

function standingTorque(currents: v128, time: f64): f64 {
  return drive.polePairs * total(times(emfConstantAt(angleAt(time)), currents));
}

function currentsAt(topology: Topology, node: i32): v128 {
  return currentsOf(topology, bothAt(topology.currentA.at + PAIR * node), bothAt(topology.currentB.at + PAIR * node));
}

function productsAt(topology: Topology, node: i32): v128 {
  const power = total(times(pairAt(NODES + PAIR * node), currentsAt(topology, node)));
  store<f64>(NODE_POWERS + 8 * node, power);
  const dcPower = tapAt(topology.dcCurrent, node) * tapAt(topology.linkVoltage, node);
  return pairOf(power / load<f64>(NODE_SPEEDS + 8 * node), dcPower);
}

function isStandingAt(node: i32): bool {
  return abs(load<f64>(NODE_SPEEDS + 8 * node)) <= STANDSTILL * now.speedScale;
}

/** Fills the Quartic of the torque and the dc power. */
export function fillProducts(topology: Topology): void {
  const products = changetype<Quartic>(TORQUE_AT);
  const y0 = productsAt(topology, 0);
  const y1 = productsAt(topology, 1);
  const y2 = productsAt(topology, 2);
  const y3 = productsAt(topology, 3);
  enclose(products, y0, y1, y2, y3, productsAt(topology, 4));
  if (!(isStandingAt(0) || isStandingAt(1) || isStandingAt(2) || isStandingAt(3) || isStandingAt(4))) return;
  for (let node = 0; node < 5; node++)
    store<f64>(TORQUE_AT + PAIR * node, standingTorque(currentsAt(topology, node), nodePosition(node) * motion.length));
  enclose(products, products.y0, products.y1, products.y2, products.y3, products.y4);
}

/** The exact value of what has its lane of a Quartic at `at`, at the `time` that has just been evaluated. */
export function exactly(topology: Topology, at: usize, time: f64): f64 {
  const pairs = topology.basisPairs;
  if (at >= CHANNELS_AT) {
    const channel = 2 * ((at - CHANNELS_AT) / QUARTIC) + (at % PAIR) / LANE;
    return dot(topology.channels + rowSize(topology) * channel, POINT, pairs);
  }
  if (at === DC_POWER_AT)
    return read(topology, topology.dcCurrent, POINT) * read(topology, topology.linkVoltage, POINT);
  const a = both(dot(topology.currentA.row, POINT, pairs));
  const currents = currentsOf(topology, a, both(dot(topology.currentB.row, POINT, pairs)));
  if (abs(motion.pointSpeed) <= STANDSTILL * now.speedScale) return standingTorque(currents, time);
  return total(times(pairAt(POINT), currents)) / motion.pointSpeed;
}
