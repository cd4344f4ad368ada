// From the basis to the channels, the torque and the dc power.
import { emfConstantAt } from "./emf";
import { NODES, NODES_STRIDE, NODE_SPEEDS, POINT, drive, motion, now, rowSize } from "./memory";
import { angleAt } from "./motion";
import { LANE, PAIR, both, bothAt, firsts, mulAdd, pairAt, pairOf, swapped, times, total } from "./pairs";
import { B1, B2, B3, QUARTIC, Quartic, enclose, nodePosition, valueAt } from "./quartic";
import { Topology } from "./records";
import { dot } from "./rows";
import {
  CHANNELS_AT,
  CURRENT_A,
  CURRENT_B,
  DC_CURRENT,
  DC_POWER_AT,
  LINK_VOLTAGE,
  TORQUE_AT,
  read,
  tapAt,
  tapOf,
} from "./taps";

/** Below this share of the speed scale, power over speed is too poor a way to the torque. */
const STANDSTILL: f64 = 1e-3;
/** The electromagnetic power at the nodes. */
export const NODE_POWERS: usize = memory.data(48, 16);

/** Fills the Quartics of the pairs of channels from `from` up to `to`, from the basis at the nodes. */
export function fillChannels(topology: Topology, from: usize, to: usize): void {
  const size = rowSize(topology);
  let row = topology.channels + 2 * size * from;
  for (let at = CHANNELS_AT + QUARTIC * from, last = CHANNELS_AT + QUARTIC * to; at < last; at += QUARTIC) {
    const end = row + size - PAIR;
    let y0 = firsts(pairAt(end), pairAt(end + size));
    let y1 = y0, y2 = y0, y3 = y0, y4 = y0; // prettier-ignore
    let nodes = NODES;
    do {
      const upper = pairAt(row);
      const lower = pairAt(row + size);
      if (v128.any_true(v128.or(upper, lower))) {
        // Lane by lane and then crosswise, which takes five loads where splats would take ten.
        const straight = v128.shuffle<f64>(upper, lower, 0, 3);
        const crossed = v128.shuffle<f64>(upper, lower, 1, 2);
        y0 = addWeighted(y0, straight, crossed, v128.load(nodes));
        y1 = addWeighted(y1, straight, crossed, v128.load(nodes, PAIR));
        y2 = addWeighted(y2, straight, crossed, v128.load(nodes, 2 * PAIR));
        y3 = addWeighted(y3, straight, crossed, v128.load(nodes, 3 * PAIR));
        y4 = addWeighted(y4, straight, crossed, v128.load(nodes, 4 * PAIR));
      }
      nodes += NODES_STRIDE;
    } while ((row += PAIR) < end);
    row += size + PAIR;
    const quartic = changetype<Quartic>(at);
    quartic.y0 = y0;
    quartic.y1 = y1;
    quartic.y2 = y2;
    quartic.y3 = y3;
    quartic.y4 = y4;
    enclose(quartic, y0, y1, y2, y3, y4);
  }
}

function addWeighted(sum: v128, straight: v128, crossed: v128, values: v128): v128 {
  return mulAdd(crossed, swapped(values), mulAdd(straight, values, sum));
}

/** Whether the dc current is a whole pulse, or otherwise has too much quartic in it for its products to integrate well. */
export function isTooCurved(topology: Topology): bool {
  const tap = tapOf(topology, DC_CURRENT);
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

/** Fills the Quartic of the torque and the dc power. */
export function fillProducts(topology: Topology): void {
  const a = tapOf(topology, CURRENT_A).at;
  const b = tapOf(topology, CURRENT_B).at;
  const dc = tapOf(topology, DC_CURRENT);
  const link = tapOf(topology, LINK_VOLTAGE);
  const gains = pairOf(dc.gain, link.gain);
  const offsets = pairOf(dc.offset, link.offset);
  const byA = topology.powerByA;
  const byB = topology.powerByB;
  const rest = topology.powerOffset;
  for (let at: usize = 0, current = dc.at, voltage = link.at; at < 5 * PAIR; at += PAIR) {
    const terms = times(v128.load(at, NODES), mulAdd(byA, bothAt(a + at), mulAdd(byB, bothAt(b + at), rest)));
    const factors = mulAdd(gains, firsts(bothAt(current + at), bothAt(voltage + at)), offsets);
    const power = total(terms);
    store<f64>(at >> 1, power, NODE_POWERS);
    const torque = both(power / load<f64>(at >> 1, NODE_SPEEDS));
    v128.store(at, firsts(torque, times(factors, swapped(factors))), TORQUE_AT);
  }
  const slowest = f64x2.pmin(f64x2.abs(pairAt(NODE_SPEEDS + LANE)), f64x2.abs(pairAt(NODE_SPEEDS + 3 * LANE)));
  const least = both(STANDSTILL * now.speedScale);
  if (i64x2.bitmask(f64x2.le(f64x2.pmin(slowest, f64x2.abs(bothAt(NODE_SPEEDS))), least)) !== 0)
    fillStandingTorque(topology);
  const products = changetype<Quartic>(TORQUE_AT);
  enclose(products, products.y0, products.y1, products.y2, products.y3, products.y4);
}

function fillStandingTorque(topology: Topology): void {
  for (let node = 0; node < 5; node++) {
    const a = bothAt(tapOf(topology, CURRENT_A).at + PAIR * node);
    const currents = currentsOf(topology, a, bothAt(tapOf(topology, CURRENT_B).at + PAIR * node));
    store<f64>(TORQUE_AT + PAIR * node, standingTorque(currents, nodePosition(node) * motion.length));
  }
}

/** The exact value of what has its lane of a Quartic at `at`, at the `time` that has just been evaluated. */
export function exactly(topology: Topology, at: usize, time: f64): f64 {
  const pairs = topology.basisPairs;
  if (at >= CHANNELS_AT) {
    const channel = 2 * ((at - CHANNELS_AT) / QUARTIC) + (at % PAIR) / LANE;
    return dot(topology.channels + rowSize(topology) * channel, POINT, pairs);
  }
  if (at === DC_POWER_AT)
    return read(topology, tapOf(topology, DC_CURRENT), POINT) * read(topology, tapOf(topology, LINK_VOLTAGE), POINT);
  const a = both(dot(tapOf(topology, CURRENT_A).row, POINT, pairs));
  const currents = currentsOf(topology, a, both(dot(tapOf(topology, CURRENT_B).row, POINT, pairs)));
  if (abs(motion.pointSpeed) <= STANDSTILL * now.speedScale) return standingTorque(currents, time);
  return total(times(pairAt(POINT), currents)) / motion.pointSpeed;
}
