// Where in the electrical period a fault does the most harm.
import type { Scenario } from "../../scenario/schema.js";
import type { Simulation, Summary } from "../../stream/simulation.js";
import type { Anchor } from "./anchors.js";
import { advanceTo, branch, branchAt } from "./branch.js";
import { highest } from "./peaks.js";
import { ANGLE, TURN } from "./samples.js";
import type { Onset } from "./trial.js";

const GRID = 12;
const HALVINGS = 3;

/** Puts a fault into a scenario at `time`. */
export type Strike = (scenario: Scenario, time: number) => Scenario;

export interface Struck {
  onset: Onset;
  /** It stands at the onset with the fault in place. */
  simulation: Simulation;
}

/** The fault `delay` electrical rad after the anchor, for `span` s. */
function strikeAfter(
  { simulation, period }: Anchor,
  delay: number,
  strike: Strike,
  span: number,
): [Simulation, Simulation] {
  const before = branchAt(simulation, simulation.time + (period * delay) / TURN);
  return [before, branch(before, span, (scenario) => strike(scenario, before.time))];
}

export function struckAt(anchor: Anchor, delay: number, strike: Strike, span: number): Struck {
  const [before, simulation] = strikeAfter(anchor, delay, strike, span);
  const step = anchor.period * 1e-5;
  const { signals } = before
    .fork(2 * step, { signals: [ANGLE, "shaft.speed"], sampleInterval: step })
    .advance(Infinity);
  return {
    simulation,
    onset: { time: before.time, electricalAngle: signals[ANGLE][0], speed: signals["shaft.speed"][0] },
  };
}

export interface AngleSearch {
  strike: Strike;
  /** The electrical angle after which the fault repeats itself in other phases and valves. */
  symmetry: number;
  /** How long each try runs, s. */
  span: number;
  /** Each is maximised on its own. */
  harms: ((summary: Summary) => number)[];
}

/** For each harm, the delay after the anchor at which it is greatest: a grid, then halving steps around the best. */
export function worstDelays(
  anchor: Anchor,
  { strike, symmetry, span, harms }: AngleSearch,
): { delay: number; harm: number }[] {
  const places = GRID * 2 ** HALVINGS;
  const delayOf = (place: number): number => (symmetry * ((place + places) % places)) / places;
  const tried = new Map<number, Summary>();
  const outcome = (place: number): Summary => {
    const delay = delayOf(place);
    if (!tried.has(delay)) {
      const [, simulation] = strikeAfter(anchor, delay, strike, span);
      tried.set(delay, advanceTo(simulation, simulation.time + span).summary());
    }
    return tried.get(delay)!;
  };
  return harms.map((harmOf) => {
    const score = (place: number): number => harmOf(outcome(place));
    let best = highest(
      Array.from({ length: GRID }, (_, i) => i * 2 ** HALVINGS),
      score,
    )!;
    for (let step = 2 ** (HALVINGS - 1); step >= 1; step /= 2) best = highest([best, best - step, best + step], score)!;
    return { delay: delayOf(best), harm: score(best) };
  });
}

/** A delay at which valve 1 carries no current: the middle of its longest rest. */
export function restOfValve({ simulation, period }: Anchor): number {
  const sampling = { signals: ["valve.1.current"], sampleInterval: period / 360 };
  const current = simulation.fork(2 * period, sampling).advance(Infinity).signals["valve.1.current"];
  const lowest = Math.min(...current) + 1e-6 * Math.max(...current);
  let [end, longest] = [0, 0];
  for (let i = 0, run = 0; i < current.length; i++) {
    run = current[i] <= lowest ? run + 1 : 0;
    if (run > longest) [end, longest] = [i, run];
  }
  return (TURN * (end - longest / 2)) / 360;
}
