// What is read from the network: signals, the terms of its losses, and the conditions that switch its valves.
import { LINES, PHASES, VALVES } from "../signals.js";
import { CONVERTER_VOLTAGE, ONE } from "./basis.js";
import type { Mesh } from "./mesh.js";
import { BUS, NEGATIVE, type Network, POSITIVE, TERMINAL, VALVE_PHASE } from "./network.js";
import { type Row, addRows, addTo, scaled } from "./rows.js";

export interface Probe {
  name: string;
  isCurrent: boolean;
  row(mesh: Mesh): Row;
}

/** Places of the probes that every network has. */
export const PHASE_CURRENT = 0;
export const VALVE_CURRENT = 3;
export const DC_CURRENT = 9;
export const BATTERY_CURRENT = 10;
export const BUS_VOLTAGE = 12;
/** What the link delivers into: the bus, or a dc-dc stage. */
export const LINK_VOLTAGE = 13;

/** A terminal's voltage over the negative rail. A floating machine sits midway, as equal leakage would hold it. */
function terminalVoltage(mesh: Mesh, phase: number): Row {
  const node = TERMINAL + phase;
  if (mesh.joined(node, NEGATIVE)) return mesh.voltage(node, NEGATIVE);
  let group = 0;
  for (let other = TERMINAL; other < TERMINAL + 3; other++) if (mesh.joined(node, other)) group++;
  const row = scaled(mesh.voltage(POSITIVE, NEGATIVE), 0.5);
  for (let other = TERMINAL; other < TERMINAL + 3; other++)
    if (mesh.joined(node, other)) addTo(row, mesh.voltage(node, other), 1 / group);
  return row;
}

function valveVoltage(mesh: Mesh, valve: number): Row {
  const terminal = terminalVoltage(mesh, VALVE_PHASE[valve]);
  return valve % 2 === 0 ? addRows(terminal, mesh.voltage(POSITIVE, NEGATIVE), -1) : scaled(terminal, -1);
}

const lineVoltage = (mesh: Mesh, from: number, to: number): Row =>
  addRows(terminalVoltage(mesh, from), terminalVoltage(mesh, to % 3), -1);
const current = (name: string, branch = name): Probe => ({
  name: `${name}.current`,
  isCurrent: true,
  row: (mesh) => mesh.current(branch),
});
const voltage = (name: string, row: Probe["row"]): Probe => ({ name: `${name}.voltage`, isCurrent: false, row });

const COMMON_PROBES: Probe[] = [
  ...PHASES.map((phase) => current(`phase.${phase}`)),
  ...VALVES.map((valve) => current(`valve.${valve}`)),
  current("dc", "link"),
  current("battery"),
  current("capacitor"),
  voltage("dc", (mesh) => mesh.voltage(BUS, NEGATIVE)),
];

/** Signals that cost nothing unless they are asked for. */
const OPTIONAL_PROBES: Probe[] = [
  // Against the mean of the three terminals, since the neutral is not brought out.
  ...PHASES.map((phase, k) =>
    voltage(`phase.${phase}`, (mesh) =>
      scaled(addRows(lineVoltage(mesh, k, k + 1), lineVoltage(mesh, k, k + 2), 1), 1 / 3),
    ),
  ),
  ...LINES.map((line, k) => voltage(`line.${line}`, (mesh) => lineVoltage(mesh, k, k + 1))),
  ...VALVES.map((valve) => voltage(`valve.${valve}`, (mesh) => valveVoltage(mesh, valve - 1))),
  voltage("bridge", (mesh) => mesh.voltage(POSITIVE, NEGATIVE)),
];

export const optionalProbes = (names: readonly string[]): Probe[] =>
  OPTIONAL_PROBES.filter(({ name }) => names.includes(name));

/** The probes that the solver and the ledger need. */
export function essentialProbes({ circuit, branches, storage }: Network): Probe[] {
  return [
    ...COMMON_PROBES,
    voltage("link", (mesh) => (circuit.converter ? mesh.input(CONVERTER_VOLTAGE, 1) : mesh.voltage(BUS, NEGATIVE))),
    ...branches.filter(({ name }) => /^(fault|brake)/.test(name)).map(({ name }) => current(name)),
    ...storage.flatMap(({ name, size, conductance }, j) =>
      conductance > 0 ? [voltage(name, (mesh) => scaled(mesh.stored(j), 1 / Math.sqrt(size)))] : [],
    ),
  ];
}

/** A ledger item loses linear · y + quadratic · y² watts, where y is a probe. */
interface LossTerm {
  item: string;
  probe: string;
  linear: number;
  quadratic: number;
}

export function lossTerms({ circuit, branches, storage, esr, leakage }: Network): LossTerm[] {
  const term = (item: string, probe: string, quadratic: number, linear = 0): LossTerm => ({
    item,
    probe,
    linear,
    quadratic,
  });
  const ofBranches = (item: string, prefix: string): LossTerm[] =>
    branches
      .filter(({ name }) => name.startsWith(prefix))
      .map(({ name, resistance, sources }) => term(item, `${name}.current`, resistance, -(sources[0]?.[1] ?? 0)));
  return [
    ...PHASES.map((phase) => term("winding", `phase.${phase}.current`, circuit.phaseResistance)),
    ...PHASES.map((phase) => term("cable", `phase.${phase}.current`, circuit.cableResistance)),
    ...ofBranches("valves", "valve"),
    term("link", "dc.current", circuit.linkResistance),
    term("capacitor", "capacitor.current", circuit.capacitance > 0 ? esr : 0),
    term("battery", "battery.current", circuit.battery?.resistance ?? 0),
    ...storage.map(({ name, conductance }) => term("battery", `${name}.voltage`, conductance)),
    ...ofBranches("brake", "brake"),
    ...ofBranches("faults", "fault"),
    term("leakage", "dc.voltage", leakage),
  ].filter(({ linear, quadratic }) => linear !== 0 || quadratic !== 0);
}

/** The conduction state holds while every guard is positive. */
export interface Guard {
  row: Row;
  /** The current of a conducting valve, or else the margin by which blocking ones are short of conducting. */
  isCurrent: boolean;
  /** The valves that switch when it fails. */
  valves: number;
  /** Whether the other valve of its leg conducts, so that its margin is at least `reverseBias`. */
  facesConducting: boolean;
}

export const reverseBias = (mesh: Mesh): Row =>
  addTo(mesh.input(ONE, 2 * mesh.network.circuit.forwardVoltage), mesh.voltage(POSITIVE, NEGATIVE), 1);

/** What equal leakage across the blocking valves would draw through a diode that conducts alone, as a voltage. */
function leakageDrive(mesh: Mesh, valve: number): Row {
  const sign = valve % 2 === 0 ? 1 : -1;
  const row = scaled(mesh.voltage(POSITIVE, NEGATIVE), sign / 2);
  for (let phase = 0; phase < 3; phase++) addTo(row, terminalVoltage(mesh, phase), -sign / 3);
  return row;
}

/** By how much a valve, or two in series, are short of conducting. */
function margin(mesh: Mesh, valve: number, partner = valve): Row {
  const row = mesh.input(ONE, (partner === valve ? 1 : 2) * mesh.network.circuit.forwardVoltage);
  addTo(row, valveVoltage(mesh, valve), -1);
  return partner === valve ? row : addTo(row, valveVoltage(mesh, partner), -1);
}

const guard = (row: Row, valves: number, isCurrent = false, facesConducting = false): Guard => ({
  row,
  isCurrent,
  valves,
  facesConducting,
});

const terminalOf = (valve: number): number => TERMINAL + VALVE_PHASE[valve];

export function guardsOf(mesh: Mesh, clampsFloating: boolean): Guard[] {
  const { openValves, shortedValves } = mesh.network.circuit;
  const working = ~(openValves | shortedValves);
  const guards: Guard[] = [];
  for (let valve = 0; valve < 6; valve++) {
    const bit = 1 << valve;
    if (!(working & bit)) continue;
    if (mesh.idleValves & bit) guards.push(guard(leakageDrive(mesh, valve), bit));
    else if (mesh.conducting & bit) guards.push(guard(COMMON_PROBES[VALVE_CURRENT + valve].row(mesh), bit, true));
    else if (clampsFloating || mesh.joined(terminalOf(valve), NEGATIVE)) {
      const facesConducting = (mesh.conducting & ~shortedValves & (1 << ((valve + 3) % 6))) !== 0;
      guards.push(guard(margin(mesh, valve), bit, false, facesConducting));
    } else if (valve % 2 === 0) {
      // A floating machine starts to conduct through an upper and a lower valve at once.
      for (let lower = 1; lower < 6; lower += 2)
        if (working & (1 << lower) && mesh.joined(terminalOf(valve), terminalOf(lower)))
          guards.push(guard(margin(mesh, valve, lower), bit | (1 << lower)));
    }
  }
  return guards;
}
