// The fast path: the basis over a step as Taylor series and exponentials.
import { loadTrend, predict } from "./coupling";
import { expandEmf } from "./emf";
import { SHORT, SUCCESSORS, expansion, speedsAt } from "./expansion";
import { NODES, NODES_STRIDE, NODE_SPEEDS, POINT, REMAINDERS, SERIES, SERIES_STRIDE } from "./memory";
import { drive, motion, now } from "./memory";
import { SLOW, expandModes } from "./modes";
import {
  LANE,
  PAIR,
  both,
  first,
  firsts,
  greater,
  mulAdd,
  pairAt,
  pairOf,
  plus,
  setPair,
  swapped,
  times,
} from "./pairs";
import { NODE_1, NODE_3 } from "./quartic";
import { Topology } from "./records";
import { addTransientsToNodes, hasTransient, modesAt, transientAt } from "./transients";

/** Bytes of the shortest long series, of degree 5. */
const SHORTEST: usize = 6 * PAIR;

export function expandSeries(topology: Topology): void {
  predict(topology);
  let angle: f64;
  let change: f64;
  while (true) {
    const h = motion.length;
    change =
      drive.polePairs * h * h * (abs(expansion.speed1) + h * (abs(expansion.speed2) + h * abs(expansion.speed3)));
    // Acceleration enters the series in τ², hence the root.
    angle = drive.polePairs * abs(expansion.speed0) * h + 2 * sqrt(change);
    if (!(angle > now.longestAngle)) break;
    motion.length = h * greater(0.2, (0.999 * now.longestAngle) / angle);
  }
  chooseDegree(topology, angle);
  expandEmf(drive.polePairs * abs(expansion.speed0) * motion.length, change);
  if (topology.inputPairs > 0) expandInputs(topology);
  if (topology.longPairs > 1 + topology.modePairs) expandSlopes(topology);
  expandModes(topology);
}

function chooseDegree(topology: Topology, angle: f64): void {
  let decays = both(0);
  for (let pair: usize = 1; pair <= topology.modePairs; pair++) {
    const decay = times(modesAt(topology, pair).rate, both(motion.length));
    decays = f64x2.pmax(decays, v128.and(decay, f64x2.le(decay, both(SLOW))));
  }
  const spans = pairOf(angle, first(f64x2.pmax(decays, swapped(decays))));
  const squares = times(spans, spans);
  const tolerance = both(now.emfTolerance);
  let powers = times(squares, times(squares, squares));
  let size = SHORTEST;
  let emfSize = SHORTEST;
  for (; size < SERIES_STRIDE; size += 2 * PAIR) {
    const missed = i64x2.bitmask(f64x2.gt(times(powers, v128.load(size >> 1, REMAINDERS - PAIR)), tolerance));
    if (missed === 0) break;
    if (missed & 1) emfSize = size + 2 * PAIR;
    powers = times(powers, squares);
  }
  expansion.size = size;
  expansion.emfSize = emfSize;
}

function setShort(series: usize, value: v128, slope: v128, bend: v128): void {
  setPair(series, value);
  setPair(series + PAIR, slope);
  setPair(series + 2 * PAIR, bend);
  setPair(series + 3 * PAIR, both(0));
}

function expandInputs(topology: Topology): void {
  const series = SERIES + SERIES_STRIDE * topology.longPairs;
  const battery = drive.openCircuitVoltage + drive.openCircuitVoltageSlope * now.elapsed;
  const slopes = pairOf(loadTrend.slope, drive.openCircuitVoltageSlope);
  setShort(series, pairOf(loadTrend.value, battery), slopes, pairOf(loadTrend.bend, 0));
  if (topology.inputPairs === 1) return;
  const converter = drive.converterVoltage + drive.converterVoltageSlope * now.elapsed;
  setShort(series + SERIES_STRIDE, pairOf(converter, 0), pairOf(drive.converterVoltageSlope, 0), both(0));
}

function differentiate(series: usize, size: usize, slope: usize): void {
  for (let at: usize = 0; at < size - PAIR; at += PAIR)
    setPair(slope + at, times(v128.load(at, SUCCESSORS), pairAt(series + at + PAIR)));
  setPair(slope + size - PAIR, both(0));
}

function expandSlopes(topology: Topology): void {
  const inputs = SERIES + SERIES_STRIDE * topology.longPairs;
  const span = SERIES_STRIDE * topology.inputPairs;
  differentiate(SERIES, expansion.size, inputs - SERIES_STRIDE);
  for (let input = inputs; input < inputs + span; input += SERIES_STRIDE) differentiate(input, SHORT, input + span);
}

/** Bytes of the series at this pair of the basis. */
export function sizeOf(topology: Topology, pair: usize): usize {
  return pair === 0 ? expansion.emfSize : pair < topology.longPairs ? expansion.size : SHORT;
}

export function fillSeriesNodes(topology: Topology): void {
  const length = motion.length;
  const t1 = both(NODE_1 * length);
  const t2 = both(0.5 * length);
  const t3 = both(NODE_3 * length);
  const t4 = both(length);
  const short = SERIES + SERIES_STRIDE * topology.longPairs;
  const end = SERIES + SERIES_STRIDE * topology.basisPairs;
  let size = expansion.emfSize;
  let series = SERIES;
  let nodes = NODES;
  do {
    let at = series + size - 2 * PAIR;
    let odd = pairAt(at + PAIR);
    let even = pairAt(at);
    let y1 = mulAdd(odd, t1, even);
    let y2 = mulAdd(odd, t2, even);
    let y3 = mulAdd(odd, t3, even);
    let y4 = mulAdd(odd, t4, even);
    do {
      at -= 2 * PAIR;
      odd = pairAt(at + PAIR);
      even = pairAt(at);
      y1 = mulAdd(mulAdd(y1, t1, odd), t1, even);
      y2 = mulAdd(mulAdd(y2, t2, odd), t2, even);
      y3 = mulAdd(mulAdd(y3, t3, odd), t3, even);
      y4 = mulAdd(mulAdd(y4, t4, odd), t4, even);
    } while (at > series);
    setPair(nodes, even);
    setPair(nodes + PAIR, y1);
    setPair(nodes + 2 * PAIR, y2);
    setPair(nodes + 3 * PAIR, y3);
    setPair(nodes + 4 * PAIR, y4);
    nodes += NODES_STRIDE;
    series += SERIES_STRIDE;
    size = series < short ? expansion.size : SHORT;
  } while (series < end);
  store<f64>(NODE_SPEEDS, expansion.speed0);
  setPair(NODE_SPEEDS + LANE, speedsAt(firsts(t1, t2)));
  setPair(NODE_SPEEDS + 3 * LANE, speedsAt(firsts(t3, t4)));
  if (expansion.transients !== 0) addTransientsToNodes(topology);
}

export function evaluateSeries(topology: Topology, time: f64): void {
  const t = both(time);
  const squared = times(t, t);
  for (let pair: usize = 0, series = SERIES; pair < topology.basisPairs; pair++, series += SERIES_STRIDE) {
    let y = both(0);
    for (let at = series + sizeOf(topology, pair); at > series;) {
      at -= 2 * PAIR;
      y = mulAdd(y, squared, mulAdd(pairAt(at + PAIR), t, pairAt(at)));
    }
    setPair(POINT + PAIR * pair, hasTransient(pair) ? plus(y, transientAt(topology, pair, time)) : y);
  }
  motion.pointSpeed = first(speedsAt(t));
}
