// A run's electrical circuit at one instant, as a scenario in which nothing slow moves any more.
import type { Circuit } from "../../plant/circuit.js";
import type { Scenario } from "../../scenario/schema.js";
import { InputError } from "../../schema/errors.js";
import { formatQuantity } from "../../schema/units.js";
import { PHASES, VALVES } from "../../solver/signals.js";
import { Simulation, type Summary } from "../../stream/simulation.js";
import { advanceTo, branch, heldInputs, periodOf } from "../../studies/sizing/branch.js";
import type { Start } from "./deck.js";

/** Electrical periods for which the point is held, and the share of one in which it is read. */
export const HELD_PERIODS = 20;
const GLANCE = 1e-4;
/** A valve conducts if it carries this share of the largest current. */
const CONDUCTING = 1e-6;

export interface OperatingPoint {
  /** It starts at time 0, and holds only what a netlist can express. */
  scenario: Scenario;
  start: Start;
  /** Of the same circuit from the same start, in the switched solver. */
  summary: Summary;
}

type Values = Record<string, number>;

/** A load that is shed, locked out or switched off takes no energy, and is left out. */
function heldLoads({ load, battery }: Scenario, now: Values, { energy }: Summary): Scenario["load"] {
  const loads = [load ?? []].flat().flatMap((one, i) => {
    const mayBeOff = battery?.loadShedding || one.type === "dump" || one.type === "power";
    if (mayBeOff && energy.loads[Array.isArray(load) ? `load.${i}` : "load"] === 0) return [];
    return one.type === "dump" ? { type: "resistor" as const, resistance: one.resistance } : one;
  });
  const diverted = now["charger.divertedCurrent"];
  return diverted > 0 ? [...loads, { type: "current", current: diverted }] : loads;
}

const source = (voltage: number, resistance: number): Scenario["battery"] => ({
  voltage,
  resistance,
  rc: [],
  series: 1,
  parallel: 1,
});

/** The open-circuit voltage and the RC pairs become one source. So does a dc-dc stage, with all behind it. */
function heldBus(
  inputs: Scenario,
  { battery }: Circuit,
  now: Values,
  summary: Summary,
): Pick<Scenario, "dcLink" | "battery" | "load"> {
  const { dcLink } = inputs;
  if (inputs.converter)
    return { dcLink: dcLink && { ...dcLink, capacitance: 0 }, battery: source(now["converter.inputVoltage"], 0) };
  const behind = (resistance: number, current = 0): number => now["dc.voltage"] - resistance * current;
  return {
    dcLink: dcLink && { ...dcLink, initialVoltage: behind(dcLink.esr, now["capacitor.current"]) },
    battery: battery && source(behind(battery.resistance, now["battery.current"]), battery.resistance),
    load: heldLoads(inputs, now, summary),
  };
}

/** Past faults, all at time 0, and the brake if it is on. */
function heldEvents({ events, converter }: Scenario, time: number, circuit: Circuit): Scenario["events"] {
  const dropped = ["set", "brake", "brake-release"];
  if (converter) dropped.push("dc-short", "battery-disconnect", "battery-reconnect");
  const faults = events
    .filter(({ at, action }) => at <= time && !dropped.includes(action))
    .sort((a, b) => a.at - b.at)
    .map((event) => ({ ...event, at: 0 }));
  return circuit.brakeResistance === undefined ? faults : [...faults, { at: 0, action: "brake" }];
}

function heldThermal({ thermal }: Scenario, now: Values): Scenario["thermal"] {
  if (!thermal?.winding && !thermal?.magnet) return undefined;
  return {
    ambient: thermal.ambient,
    winding: thermal.winding && { temperature: now["winding.temperature"] },
    magnet: thermal.magnet && { temperature: now["magnet.temperature"] },
  };
}

function heldScenario(moment: Simulation, duration: number): Scenario {
  const inputs = heldInputs(moment);
  const { circuit } = moment.standing;
  const summary = moment.summary();
  const now = Object.fromEntries(Object.entries(summary.signals).map(([name, { final }]) => [name, final]));
  const { version, name, machine, cable, simulation } = inputs;
  const { type, forwardVoltage, onResistance } = inputs.rectifier;
  const valve = { forwardVoltage, onResistance };
  return {
    version,
    name,
    machine,
    primeMover: { type: "speed", speed: moment.speed },
    cable,
    brake: circuit.brakeResistance === undefined ? undefined : { resistance: circuit.brakeResistance },
    rectifier: type === "diode" ? { type, ...valve } : { type, ...valve, firingAngle: now["rectifier.firingAngle"] },
    ...heldBus(inputs, circuit, now, summary),
    thermal: heldThermal(inputs, now),
    events: heldEvents(inputs, moment.time, circuit),
    simulation: { ...simulation, duration, fidelity: "switched" },
    report: { from: 0, signals: [] },
  };
}

function startOf(moment: Simulation, held: Scenario): Start {
  const step = GLANCE * periodOf(moment);
  const phases = PHASES.map((phase) => `phase.${phase}.current`);
  const valves = VALVES.map((valve) => `valve.${valve}.current`);
  const names = ["generator.electricalAngle", "dc.current", ...phases, ...valves];
  const { signals } = moment
    .fork(2 * step, { change: () => held, signals: names, sampleInterval: step })
    .advance(Infinity);
  const first = (name: string): number => signals[name][0];
  const largest = Math.max(...valves.map(first));
  return {
    electricalAngle: first("generator.electricalAngle"),
    phaseCurrents: phases.map(first),
    linkCurrent: first("dc.current"),
    conducting: valves.map((name) => first(name) > CONDUCTING * largest),
  };
}

/** Runs the scenario to `time` at its own fidelity, and holds it there. */
export function operatingPointAt(scenario: Scenario, time: number): OperatingPoint {
  const run = advanceTo(new Simulation(scenario, { signals: [] }), time);
  const moment = branch(run, GLANCE * periodOf(run));
  moment.advance(Infinity);
  const stop = [run, moment].flatMap((one) => one.summary().outcomes).find(({ stopped }) => stopped);
  if (stop) {
    const message = `the run stops at ${formatQuantity(stop.time, "s")} (${stop.name}); give --at an earlier time`;
    throw new InputError({ message });
  }
  const duration = HELD_PERIODS * periodOf(moment);
  const held = heldScenario(moment, duration);
  const check = branch(moment, duration, () => held);
  check.advance(Infinity);
  return { scenario: held, start: startOf(moment, held), summary: check.summary() };
}
