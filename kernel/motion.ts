// The solution over one step in one conduction state: from the series, or from the host's integrator.
import { cutSeriesAtCrossing } from "./crossing";
import { seriesAngleAt } from "./expansion";
import { hostAngleAt, hostCutAtCrossing, hostEvaluate, hostExpand } from "./host";
import { NODES, NODES_STRIDE, NODE_SPEEDS, POINT, motion } from "./memory";
import { PAIR, pairAt, setPair } from "./pairs";
import { nodePosition } from "./quartic";
import { Tap, Topology } from "./records";
import { evaluateSeries, expandSeries, fillSeriesNodes } from "./series";

/** Solves from `now` over `motion.length`. */
export function expand(topology: Topology): void {
  if (motion.isHosted) hostExpand();
  else expandSeries(topology);
}

/** Sets POINT and `motion.pointSpeed`. */
export function evaluate(topology: Topology, time: f64): void {
  if (motion.isHosted) hostEvaluate(time);
  else evaluateSeries(topology, time);
}

/** Sets NODES and NODE_SPEEDS. */
export function fillNodes(topology: Topology): void {
  if (!motion.isHosted) return fillSeriesNodes(topology);
  for (let node = 0; node < 5; node++) {
    hostEvaluate(nodePosition(node) * motion.length);
    for (let pair: usize = 0; pair < topology.basisPairs; pair++)
      setPair(NODES + NODES_STRIDE * pair + PAIR * node, pairAt(POINT + PAIR * pair));
    store<f64>(NODE_SPEEDS + 8 * node, motion.pointSpeed);
  }
}

/** Electrical rad. */
export function angleAt(time: f64): f64 {
  return motion.isHosted ? hostAngleAt(time) : seriesAngleAt(time);
}

/** Cuts the length to where the guard, above `level` at `from`, falls to it by `to`. False if it does not. */
export function cutAtCrossing(topology: Topology, guard: Tap, level: f64, from: f64, to: f64, guess: f64): bool {
  if (motion.isHosted) return hostCutAtCrossing(changetype<usize>(guard), level, from, to);
  return cutSeriesAtCrossing(topology, guard, level, from, to, guess);
}
