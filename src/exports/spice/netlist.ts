import type { EquivalentCircuit } from "../../fields/equivalent-circuit.js";
import { emfPeakPerSpeed } from "../../plant/circuit.js";
import { buildEvents } from "../../plant/events.js";
import { Plant } from "../../plant/plant.js";
import { type Scenario, durationOf, equivalentCircuit } from "../../scenario/schema.js";
import { peakOf } from "../../schema/profile.js";
import { VERSION } from "../../version.js";
import { addBridge } from "./bridge.js";
import { checkCoverage } from "./coverage.js";
import { addDcSide } from "./dc-side.js";
import { AT_REST, Deck, type Start, type Timeline, line, vectorOf } from "./deck.js";
import { addGenerator } from "./generator.js";
import { heldHeader } from "./held-header.js";
import { operatingPointAt } from "./operating-point.js";
import { addRotation } from "./shaft.js";

export interface NetlistOptions {
  /** The least number of time steps in an electrical period at the generator's working speed. */
  steps: number;
  /** Gear's method is the safer; the trapezoidal rule is the more exact where it does not ring. */
  method: "gear" | "trap";
  /** Leaves accuracy to `steps` alone. That takes half the time or less, but can step over a fast transient. */
  fixedStep?: boolean;
}

const RECORD_WIDTH = 110;

/** Ω, roughly, of the lightest load that must stand out from the leakage of open switches. */
function loadImpedance({ load, battery, dcLink, events }: Scenario, volts: number, duration: number): number {
  const ohms = [load ?? []].flat().map((one) => {
    if (one.type === "resistor") return peakOf(one.resistance);
    if (one.type === "current") return volts / peakOf(one.current);
    return one.type === "power" ? volts ** 2 / peakOf(one.power) : 0;
  });
  // A capacitor that is left alone must keep its charge through the run.
  const alone = ohms.length === 0 && (!battery || events.some(({ action }) => action === "battery-disconnect"));
  if (alone && dcLink) ohms.push(duration / dcLink.capacitance);
  return Math.max(battery?.resistance ?? 0, dcLink?.resistance ?? 0, ...ohms.filter(Number.isFinite));
}

/** The events act on a plant of their own, so that faults mean here what they mean in the simulation. */
function timelineOf(scenario: Scenario, machine: EquivalentCircuit): Timeline {
  const plant = new Plant(scenario, machine);
  const events = buildEvents(scenario.events, plant);
  const times = [...new Set([0, ...scenario.events.map(({ at }) => at)])].sort((a, b) => a - b);
  return times.map((at) => {
    plant.ports.time = at;
    events.update!(plant.ports);
    const brakeResistance = plant.ports.brakeHeld ? (scenario.brake?.resistance ?? 0) : undefined;
    return { at, circuit: { ...plant.circuit, brakeResistance } };
  });
}

/** Statistics are taken from the saved vectors after the run, where they do not slow it. */
function addAnalysis(deck: Deck, from: number, { method, fixedStep }: NetlistOptions): void {
  const saved = new Set([...deck.probes.values()].flatMap((probe) => probe.match(/\b[vi]\(\w+\)/g) ?? []));
  deck.section("Analysis. Each result is named as in the summary of sixpulse run, with _ for each dot.");
  deck.add(
    `.options method=${method} reltol=${fixedStep ? 1e-2 : 1e-3} itl4=100 noinit`,
    `.save ${[...saved].join(" ")}`,
    line`.tran ${deck.step} ${deck.duration} 0 ${deck.step} uic`,
    ".control",
    "* Unless this is set, the presence of a code model tightens the control of the step.",
    `set xtrtol=${fixedStep ? 1000 : 7}`,
    "run",
  );
  for (const [signal, probe] of deck.probes) {
    const vector = vectorOf(signal);
    // The measure "avg" would round the window to whole steps.
    deck.add(
      `let ${vector} = ${probe}`,
      line`let share = ${vector}/${deck.duration - from}`,
      line`meas tran ${vector}_mean integ share from=${from}`,
      ...["rms", "min", "max"].map((measure) => line`meas tran ${vector}_${measure} ${measure} ${vector} from=${from}`),
    );
  }
  deck.add("if $?batchmode", "quit", "end", ".endc");
}

/** The scenario as JSON in comment lines, without any character that a SPICE reader might act on. */
function recordOf(scenario: Scenario): string[] {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = JSON.stringify(scenario).replace(/\\\\|[^ -~]|[$;`]/g, (found) => escape(found));
  return json.match(new RegExp(`.{1,${RECORD_WIDTH}}(?<!\\\\)`, "g"))!.map((piece) => `*| ${piece}`);
}

function deckOf(scenario: Scenario, start: Start, options: NetlistOptions): Deck {
  checkCoverage(scenario);
  const duration = durationOf(scenario);
  const machine = equivalentCircuit(scenario);
  const plant = new Plant(scenario, machine);
  const frequency = machine.polePairs * plant.typicalSpeed;
  const volts = 2 * emfPeakPerSpeed(machine) * plant.typicalSpeed + Math.abs(plant.initialBusVoltage);
  const source = machine.resistance + frequency * machine.inductance + scenario.rectifier.onResistance;
  const largest = Math.max(source, loadImpedance(scenario, volts, duration)) || 1;
  const step = Math.min((2 * Math.PI) / frequency, duration) / options.steps;
  const deck = new Deck(
    duration,
    timelineOf(scenario, machine),
    start,
    step,
    1e-5 * Math.max(source, 1e-3 * largest),
    // Above some 1e12 closed switches, rounding decides where an idle bridge floats, and ngspice stalls.
    Math.max(1e6 * source, 1e4 * largest),
  );
  const rotation = addRotation(deck, scenario, machine.polePairs);
  addGenerator(deck, scenario, plant, rotation);
  addBridge(deck, scenario, rotation, { polePairs: machine.polePairs, volts, steps: options.steps });
  addDcSide(deck, scenario, plant);
  addAnalysis(deck, scenario.report.from, options);
  return deck;
}

function textOf(scenario: Scenario, body: readonly string[]): string {
  const title = (scenario.name ?? "").replace(/[^\w ,.:()%+-]/g, " ").slice(0, RECORD_WIDTH);
  const head = [`* sixpulse ${VERSION}: ${title}`, "* Run it with: ngspice -b FILE"];
  return [...head, ...body, "", "* The resolved scenario, as JSON", ...recordOf(scenario), ".end", ""].join("\n");
}

/** A scenario's circuit for ngspice. Throws an InputError that names whatever a netlist cannot express. */
export function spiceNetlist(scenario: Scenario, options: NetlistOptions): string {
  return textOf(scenario, deckOf(scenario, AT_REST, options).lines);
}

/** The circuit of any scenario, held as it stands `time` s into the run. */
export function operatingPointNetlist(scenario: Scenario, time: number, options: NetlistOptions): string {
  const point = operatingPointAt(scenario, time);
  const deck = deckOf(point.scenario, point.start, options);
  return textOf(scenario, [...heldHeader(scenario, time, point, [...deck.probes.keys()]), ...deck.lines]);
}
