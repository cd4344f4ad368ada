// The moments of the mission at which faults are tried.
import type { Simulation } from "../../stream/simulation.js";
import { branch, heldInputs } from "./branch.js";
import { simulationAfter } from "./mission.js";
import { highest } from "./peaks.js";
import type { Period } from "./period.js";
import type { Trial } from "./trial.js";

/** An operating point of the mission, with its inputs held. */
export interface Anchor {
  simulation: Simulation;
  /** The electrical period there, s. */
  period: number;
}

export interface Anchors {
  /** Top speed and, if that is elsewhere, the heaviest load. Every fault is followed from these. */
  main: Anchor[];
  /** The mission's other corners, from which a fault is followed only if its first periods are the worst of all. */
  further: Anchor[];
}

const speedIn = ({ speed }: Period): number => Math.abs(speed);
const currentIn = ({ signals }: Period): number => signals["dc.current"].rms;
const voltageIn = ({ signals }: Period): number => Math.abs(signals["dc.voltage"].mean);

/** Operating points this close in each, as shares of its highest, are one. */
const SAME_SPEED = 0.005;
const SAME_CURRENT = 0.05;
const SAME_VOLTAGE = 0.01;

/**
 * Weights of speed, current and bus voltage. A short from light load has the largest offset, at any speed where
 * reactance limits it; a high bus voltage means an early firing angle, a full battery and little headroom.
 */
const CORNERS = [
  [1, 1, 0],
  [1, -1, 0],
  [0.2, -1, 0],
  [-1, 1, 0],
  [0, 0, 1],
  [1, 0, 1],
  [0, 1, 1],
  [1, -1, 1],
];

function mainPeriods(periods: Period[]): Period[] {
  const topSpeed = speedIn(highest(periods, speedIn)!);
  const fastest = highest(
    periods.filter((period) => speedIn(period) >= (1 - 1e-3) * topSpeed),
    currentIn,
  )!;
  const heaviest = highest(periods, currentIn)!;
  const same =
    speedIn(heaviest) > (1 - SAME_SPEED) * topSpeed || currentIn(heaviest) < (1 + SAME_CURRENT) * currentIn(fastest);
  return same ? [fastest] : [fastest, heaviest];
}

function furtherPeriods(periods: Period[], main: Period[]): Period[] {
  const closeness = [SAME_SPEED, SAME_CURRENT, SAME_VOLTAGE];
  const axes = [speedIn, currentIn, voltageIn].map((of, i) => {
    const [most, least] = [1, -1].map((sign) => of(highest(periods, (period) => sign * of(period))!));
    const close = closeness[i] * most;
    return { of, close, range: Math.max(most - least, close) || 1 };
  });
  const chosen = [...main];
  for (const weights of CORNERS) {
    const corner = highest(periods, (period) =>
      axes.reduce((sum, { of, range }, i) => sum + (weights[i] * of(period)) / range, 0),
    )!;
    const isNear = (other: Period): boolean => axes.every(({ of, close }) => Math.abs(of(other) - of(corner)) <= close);
    if (!chosen.some(isNear)) chosen.push(corner);
  }
  return chosen.slice(main.length);
}

/** Outside any fault of the scenario's own, if they can be. */
export function findAnchors(service: Trial): Anchors {
  const sound = service.periods.filter((period) => period.sound);
  const periods = sound.length > 0 ? sound : service.periods;
  if (periods.length === 0) return { main: [], further: [] };
  const anchorAfter = (period: Period): Anchor => {
    const after = simulationAfter(service, period);
    return { simulation: branch(after, period.length, () => heldInputs(after)), period: period.length };
  };
  const main = mainPeriods(periods);
  return { main: main.map(anchorAfter), further: furtherPeriods(periods, main).map(anchorAfter) };
}
