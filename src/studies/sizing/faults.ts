import type { PlantEvent } from "../../plant/events.js";
import type { Scenario } from "../../scenario/schema.js";
import { peakOf } from "../../schema/profile.js";
import { formatQuantity } from "../../schema/units.js";
import type { Summary } from "../../stream/simulation.js";
import { type Anchor, type Anchors, findAnchors } from "./anchors.js";
import { branch, mapLoads, withWind } from "./branch.js";
import { followShort, followUntilSettled } from "./fault-course.js";
import { type AngleSearch, type Strike, restOfValve, struckAt, worstDelays } from "./fault-search.js";
import type { Mission } from "./mission.js";
import type { Parts } from "./parts.js";
import { type PeakName, highest, peaksOf } from "./peaks.js";
import { TURN, VALVE_CURRENTS } from "./samples.js";
import type { FaultCase, Trial } from "./trial.js";

/** Electrical periods for which each angle is tried. */
const SEARCH_PERIODS = 6;
/** Angles closer than this, in rad, give the same case. */
const SAME_ANGLE = 0.03;

export interface FaultResult {
  name: FaultCase;
  /** What was simulated, or why nothing was. */
  description: string;
  trials: Trial[];
}

type Action = PlantEvent extends infer Event ? (Event extends unknown ? Omit<Event, "at"> : never) : never;

const NO_LOAD = { type: "current", current: 0 } as const;

/** Only these are known to stay on a bus that leaves its range, so no other load may be counted on to hold it down. */
const PASSIVE_LOADS: readonly string[] = ["resistor", "dump"];

/** `trips` picks, by type, the loads that stop at the fault. */
function striking(action: Action, trips: (type: string) => boolean = () => false): Strike {
  return (scenario, at) => ({
    ...scenario,
    load: mapLoads(scenario, (load) => (trips(load.type) ? NO_LOAD : load)),
    events: [...scenario.events, { ...action, at }],
  });
}

const peak =
  (name: PeakName): AngleSearch["harms"][number] =>
  (summary) =>
    peaksOf(summary).valueOf(name);
const valveHeat = ({ signals }: Summary): number => Math.max(...VALVE_CURRENTS.map((name) => signals[name].rms));

/** An EMF without even harmonics repeats itself, with the signs turned, after half the angle. */
function symmetryOf({ simulation }: Anchor, angle: number): number {
  const { harmonics, openValves, shortedValves, openPhases, lostGates, terminalShort } = simulation.standing.circuit;
  if (openValves || shortedValves || openPhases || lostGates || terminalShort) return TURN;
  return harmonics.some(({ order, fluxLinkagePeak }) => order % 2 === 0 && fluxLinkagePeak > 0) ? 2 * angle : angle;
}

/** From each main anchor at the angle worst for the first harm, and wherever each harm is worst of all. */
function examineShort(
  name: FaultCase,
  { main, further }: Anchors,
  duration: number,
  search: Omit<AngleSearch, "span">,
): Trial[] {
  const searched = [...main, ...further].map((anchor) => {
    const span = Math.min(duration, SEARCH_PERIODS * anchor.period);
    return worstDelays(anchor, { ...search, span, symmetry: symmetryOf(anchor, search.symmetry) }).map((found) => ({
      ...found,
      anchor,
    }));
  });
  const chosen = searched.slice(0, main.length).map(([first]) => first);
  for (let i = 0; i < search.harms.length; i++) {
    const worst = highest(
      searched.map((found) => found[i]),
      ({ harm }) => harm,
    )!;
    if (!chosen.some(({ anchor, delay }) => anchor === worst.anchor && Math.abs(delay - worst.delay) < SAME_ANGLE))
      chosen.push(worst);
  }
  return chosen.map(({ anchor, delay }) =>
    followShort(name, struckAt(anchor, delay, search.strike, duration), duration),
  );
}

/** A current that only the assumed resistance holds back is no figure to order parts on. */
function doubtBoltedShort(trial: Trial, resistance: number): void {
  const { circuit } = trial.fault!.simulation.standing;
  const reactance = circuit.polePairs * Math.abs(trial.fault!.onset.speed) * circuit.phaseInductance;
  const doubt = (what: string) =>
    ({ status: "unbounded", reason: `little but the assumed fault resistance limits it; give ${what}` }) as const;
  if (Math.hypot(circuit.phaseResistance + circuit.cableResistance, reactance) <= resistance)
    trial.doubtCurrents(doubt("the machine's impedance"));
  if (trial.name === "dc-short" && circuit.battery?.resistance === 0)
    trial.doubt(["batteryCurrent"], doubt("battery.resistance"));
}

/** The scenario under the hardest drive of the mission, if that is not the anchor's: a battery may be lost just then. */
function underStrongestDrive(written: Scenario, { survey }: Mission, { simulation, period }: Anchor): Anchor[] {
  const held = simulation.standing.scenario;
  const { primeMover } = held;
  const from = (changed: Scenario): Anchor[] => [{ period, simulation: branch(simulation, period, () => changed) }];
  if (primeMover.type === "torque" && written.primeMover.type === "torque") {
    const profile = written.primeMover.torque;
    const torque = typeof profile === "number" ? profile : highest(profile.value, (value) => value)!;
    if (torque > peakOf(primeMover.torque)) return from({ ...held, primeMover: { ...primeMover, torque } });
  }
  const wind = survey?.summary.signals["wind.speed"]?.max ?? 0;
  return primeMover.type === "wind-turbine" && wind > 1.01 * peakOf(primeMover.wind) ? from(withWind(held, wind)) : [];
}

/** The battery may be lost while a dump load is off. One that moves to another place in the list starts afresh. */
function withDumpLoadsOff(scenario: Scenario): Scenario {
  const loads = [scenario.load ?? []].flat();
  const dumps = loads.filter(({ type }) => type === "dump");
  return { ...scenario, load: [...loads.map((load) => (load.type === "dump" ? NO_LOAD : load)), ...dumps] };
}

/** From each of `starts`, and from any further anchor at which the bus first rises higher than at all of those. */
function examineBatteryLoss(starts: Anchor[], further: Anchor[], duration: number): Trial[] {
  const disconnect = striking({ action: "battery-disconnect" }, (type) => !PASSIVE_LOADS.includes(type));
  const strike: Strike = (scenario, time) => disconnect(withDumpLoadsOff(scenario), time);

  const interrupted = ({ energy }: Summary): number => energy.losses.impulses ?? 0;
  const searched = [...starts, ...further].map((anchor) => {
    const [spike, voltage] = worstDelays(anchor, {
      strike,
      symmetry: symmetryOf(anchor, TURN / 6),
      span: SEARCH_PERIODS * anchor.period,
      harms: [interrupted, peak("busVoltage")],
    });
    return { anchor, delay: (spike.harm > 0 ? spike : voltage).delay, voltage: voltage.harm };
  });
  const chosen = new Set([...searched.slice(0, starts.length), highest(searched, ({ voltage }) => voltage)!]);
  return [...chosen].map(({ anchor, delay }) =>
    followUntilSettled("battery-loss", struckAt(anchor, delay, strike, duration), duration),
  );
}

function examineFault(
  name: FaultCase,
  scenario: Scenario,
  mission: Mission,
  anchors: Anchors,
  { faults }: Parts,
): FaultResult {
  const { duration, resistance } = faults;
  const through = `through ${formatQuantity(resistance, "ohm")}`;
  const cleared = `cleared after ${formatQuantity(duration, "s")}`;
  const short = (
    description: string,
    action: Action,
    symmetry: number,
    ...harms: AngleSearch["harms"]
  ): FaultResult => {
    const trials = examineShort(name, anchors, duration, {
      strike: striking(action, (type) => type === "power"),
      symmetry,
      harms,
    });
    for (const trial of trials) doubtBoltedShort(trial, resistance);
    return { name, description, trials };
  };
  switch (name) {
    case "terminal-short":
      return short(
        `All three terminals joined ${through} each, ${cleared}.`,
        { action: "terminal-short", phases: "abc", resistance },
        TURN / 6,
        peak("phaseCurrent"),
        peak("torque"),
      );
    case "line-short":
      return short(
        `Terminals a and b joined ${through} each, ${cleared}.`,
        { action: "terminal-short", phases: "ab", resistance },
        TURN / 2,
        peak("phaseCurrent"),
        peak("torque"),
      );
    case "dc-short":
      return short(
        `The bus shorted ${through}, ${cleared}.${scenario.converter ? " The dc-dc stage keeps it from the bridge." : ""}`,
        { action: "dc-short", resistance },
        TURN / 6,
        peak("valveCurrent"),
        valveHeat,
        ...(scenario.battery ? [peak("batteryCurrent")] : []),
      );
    case "battery-loss": {
      if (!scenario.battery) return { name, description: "Does not apply: there is no battery.", trials: [] };
      const starts = [...anchors.main, ...underStrongestDrive(scenario, mission, anchors.main[0])];
      const description =
        "The battery drops off with all loads but resistors and dump loads; followed until speed and voltage settle.";
      return { name, description, trials: examineBatteryLoss(starts, anchors.further, duration) };
    }
    case "valve-open": {
      const strike = striking({ action: "valve-open", valve: 1 });
      const trials = anchors.main.map((anchor) =>
        followUntilSettled(name, struckAt(anchor, restOfValve(anchor), strike, duration), duration),
      );
      return {
        name,
        description: "Valve 1 stays open from its current zero, as after a blown fuse, and nothing trips.",
        trials,
      };
    }
  }
}

export function examineFaults(
  scenario: Scenario,
  mission: Mission,
  parts: Parts,
  onProgress: (share: number) => void,
): FaultResult[] {
  const anchors = findAnchors(mission.service);
  const names = [...new Set(parts.faults.cases)];
  return names.map((name, i) => {
    onProgress(i / names.length);
    if (anchors.main.length === 0)
      return { name, description: "Does not apply: the generator turns no whole period.", trials: [] };
    return examineFault(name, scenario, mission, anchors, parts);
  });
}
