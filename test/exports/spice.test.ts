import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { operatingPointNetlist, spiceNetlist } from "../../src/exports/spice/netlist.js";
import { loadScenario } from "../../src/node.js";
import { Simulation, summarise } from "../../src/stream/simulation.js";
import { ROOT, sixpulse } from "../support/environment.js";
import { NGSPICE, ngspice } from "../support/ngspice.js";

const caseFile = (name) => join(ROOT, "test/cases/circuits", `${name}.yaml`);
const netlistOf = (scenario) => spiceNetlist(scenario, { steps: 400, method: "gear" });
const brief = (duration) => ({ "simulation.duration": duration, "report.from": 0 });

function expectAgreement(measured, { signals }, tolerance) {
  expect(Object.keys(measured)).toEqual(expect.arrayContaining(["dc_current_mean", "generator_torque_rms"]));
  for (const [name, { mean, rms }] of Object.entries(signals)) {
    const key = name.replaceAll(".", "_");
    if (!(`${key}_mean` in measured) || rms === 0) continue;
    expect(Math.abs(measured[`${key}_mean`] - mean) / rms, `${name} mean`).toBeLessThan(tolerance);
    expect(Math.abs(measured[`${key}_rms`] - rms) / rms, `${name} rms`).toBeLessThan(tolerance);
  }
}

const FAULTS = [
  { at: 0.02, action: "terminal-short", phases: "ab", resistance: 0.05 },
  { at: 0.04, action: "terminal-short", phases: "bc", resistance: 0.2 },
  { at: 0.06, action: "clear-fault" },
  { at: 0.08, action: "dc-short", resistance: 0.3 },
  { at: 0.1, action: "phase-open", phase: "c" },
  { at: 0.12, action: "valve-short", valve: 1 },
];
const RAMP = [
  [0, 0],
  [0.05, 50],
  [0.1, 50],
];
const STEP = [
  [0.05, 2],
  [0.05, 1],
];

const VARIANTS = {
  "harmonics on a capacitor": ["diode-micro", {}],
  "a firing angle that moves": ["thyristor-angle-ramp", {}],
  "a lost gate": ["thyristor-discontinuous", { events: [{ at: 0.01, action: "gate-loss", valve: 3 }] }],
  "an open valve": ["fault-valve-open", {}],
  "faults in turn": ["diode-continuous", { ...brief(0.15), events: FAULTS }],
  "a battery taken off and put back": [
    "diode-continuous",
    {
      ...brief(0.1),
      dcLink: { capacitance: "5 mF", esr: 0.01 },
      load: [
        { type: "resistor", resistance: STEP },
        { type: "current", current: RAMP },
      ],
      events: [
        { at: 0.03, action: "battery-disconnect" },
        { at: 0.07, action: "battery-reconnect" },
      ],
    },
  ],
  "a power load on an empty bus": [
    "diode-continuous",
    { battery: null, dcLink: { capacitance: "10 mF" }, load: { type: "power", power: 300 } },
  ],
  "a pack that charges, behind a cable": [
    "diode-continuous",
    {
      cable: { length: "10 m", area: "6 mm^2" },
      battery: {
        chemistry: "nmc",
        series: 7,
        parallel: 2,
        capacity: 20,
        resistance: 0.01,
        rc: [{ resistance: 0.01, capacitance: 3 }],
      },
    },
  ],
  "a load that is shed": [
    "diode-continuous",
    {
      battery: {
        voltage: 24,
        resistance: 0.03,
        capacity: 20,
        initialSoc: 0.45,
        loadShedding: { offSoc: 0.4, onSoc: 0.9 },
      },
      load: { type: "resistor", resistance: 0.4 },
    },
  ],
  "a geared torque": [
    "diode-continuous",
    { primeMover: { type: "torque", torque: 60 }, shaft: { inertia: 0.05, gearRatio: 2, viscousFriction: 0.02 } },
  ],
  "a rotor in gusts, on a machine with drag": [
    "wind-gust",
    {
      ...brief(0.3),
      machine: { file: join(ROOT, "scenarios/machines/ironless-price.yaml") },
      "shaft.inertia": 0.05,
      "primeMover.turbulence": { seed: 3 },
      "primeMover.gusts": [{ type: "cosine", at: 0.05, amplitude: 3, duration: 0.2 }],
    },
  ],
  "a brake that goes on and off, on a hot machine": [
    "diode-continuous",
    {
      ...brief(0.1),
      "machine.emfTemperatureCoefficient": -0.0012,
      thermal: { winding: { temperature: "120 °C" }, magnet: { temperature: "80 °C" } },
      brake: { resistance: 0.1 },
      events: [
        { at: 0.03, action: "brake" },
        { at: 0.07, action: "brake-release" },
      ],
    },
  ],
  "a charged capacitor with no load": [
    "diode-continuous",
    { ...brief(0.2), battery: null, "machine.inductance": 1e-5, dcLink: { capacitance: "10 uF", initialVoltage: 100 } },
  ],
  "ideal parts": [
    "diode-continuous",
    { ...brief(0.05), "machine.resistance": 0, rectifier: { type: "diode" }, "battery.resistance": 0 },
  ],
};

describe("a netlist in ngspice", () => {
  it.skipIf(!NGSPICE).each(["diode-continuous", "thyristor-continuous"])("agrees with the run of %s", (name) => {
    const { stdout: netlist, status } = sixpulse(["spice", caseFile(name)]);
    expect(status).toBe(0);
    expectAgreement(ngspice(netlist), JSON.parse(sixpulse(["run", caseFile(name), "--json"]).stdout), 0.001);
  });

  it.skipIf(!NGSPICE).each(Object.entries(VARIANTS))(
    "agrees on %s",

    async (_, [name, changes]) => {
      const scenario = await loadScenario(caseFile(name), changes);
      expectAgreement(ngspice(netlistOf(scenario)), summarise(scenario), 0.005);
    },
  );
});

/** The table in the header of an operating point's netlist, in the shape of a summary. */
function headerOf(netlist) {
  const rows = netlist.matchAll(/^\* {3}(\w+) +(\S+e[-+]\d+) +(\S+) +\S+ +\S+$/gm);
  return {
    signals: Object.fromEntries(
      [...rows].map(([, name, mean, rms]) => [name, { mean: Number(mean), rms: Number(rms) }]),
    ),
  };
}

const pointOf = (scenario, time) => operatingPointNetlist(scenario, time, { steps: 400, method: "gear" });

/** s. Among them: an idle thyristor bridge, a lost battery, a tripped brake, and a short's first swing. */
const INSTANTS = {
  "bench-350w": [0.3],
  "disc-generator": [0.3],
  "load-dump": [1.02, 3],
  "micro-turbine": [0.1],
  "series-hybrid": [0, 100],
  "short-circuit": [0.005, 0.0102],
  "wind-540kw": [80],
  "wind-battery": [6],
  "wind-storm": [50],
  "wind-tracking": [20],
};
const SHIPPED = readdirSync(join(ROOT, "scenarios")).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);

const FULL = { voltage: 24, resistance: 0.03, capacity: 1e5, initialSoc: 0.3 };
const DUMP = { type: "dump", resistance: 1, onVoltage: 24.1, offVoltage: 20, responseTime: 0.01 };
const HELD = {
  "a vehicle and a firing controller": ["series-hybrid", 100, {}],
  "a dc-dc stage": ["micro-turbine", 0.1, { "converter.control.responseTime": 0.02 }],
  "a warm winding": ["wind-storm", 5, { "thermal.initialTemperature": "120 °C" }],
  "a dump load that is on, and one that is off": [
    caseFile("diode-continuous"),
    0.5,
    { load: [DUMP, { ...DUMP, onVoltage: 90 }] },
  ],
  "a load that is shed": [
    caseFile("diode-continuous"),
    0.5,
    { battery: { ...FULL, loadShedding: { offSoc: 0.4, onSoc: 0.9 } }, load: { type: "resistor", resistance: 1 } },
  ],
  "a charger that diverts": [
    caseFile("diode-continuous"),
    3,
    { battery: { ...FULL, charger: { current: 5, voltage: 30 } } },
  ],
  "a value that an event has set": [
    caseFile("diode-continuous"),
    0.5,
    { events: [{ at: 0.1, action: "set", path: "battery.voltage", value: 20 }] },
  ],
};

describe("an operating point", () => {
  it.skipIf(!NGSPICE).each(SHIPPED)("of %s gives in ngspice what its header says", async (name) => {
    const scenario = await loadScenario(name);
    for (const time of INSTANTS[name]) {
      const netlist = pointOf(scenario, time);
      expect(Object.keys(headerOf(netlist).signals)).toContain("dc_current");
      expectAgreement(ngspice(netlist), headerOf(netlist), 0.005);
    }
  });

  it.each(Object.entries(HELD))("has the currents of the run itself, with %s", async (_, [name, time, changes]) => {
    const scenario = await loadScenario(name, { ...changes, "simulation.duration": time, "report.from": 0 });
    const run = new Simulation(scenario, { signals: [] });
    run.advance(Infinity);
    const onward = run.fork((4 * Math.PI) / (run.standing.circuit.polePairs * run.speed), { signals: [] });
    onward.advance(Infinity);
    const { signals } = onward.summary();
    const held = headerOf(pointOf(scenario, time)).signals;
    expect(held.dc_current.mean / signals["dc.current"].mean).toBeCloseTo(1, 1.7);
    if (!scenario.converter) expect(held.battery_current.mean / signals["battery.current"].mean).toBeCloseTo(1, 1.7);
  });

  it("is asked for with --at, which must lie within the run", () => {
    expect(sixpulse(["spice", "short-circuit", "--at", "5ms"]).stdout).toMatch(
      /operating point at 5 ms[^]*firing angle 35°/,
    );
    const { status, stderr } = sixpulse(["spice", "short-circuit", "--at", "1 min"]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^sixpulse: --at: .*0.06 s/)]);
  });

  it("is refused after the run has stopped", async () => {
    const changes = { battery: { ...FULL, capacity: 1 }, load: { type: "current", current: 200 } };
    const scenario = await loadScenario(caseFile("diode-continuous"), changes);
    expect(() => pointOf(scenario, 0.1)).toThrow(/stops at .* \(battery-empty\); give --at an earlier time/);
  });
});

describe("a netlist's text", () => {
  it("records the scenario, and keeps its name from being read as a command", async () => {
    const scenario = await loadScenario(caseFile("diode-continuous"), { name: "a\n.control\nshell `x` $y \\\\ Ω" });
    const lines = netlistOf(scenario).split("\n");
    expect(lines.filter((line) => line.includes("shell")).every((line) => /^\*[ |][^`$]*$/.test(line))).toBe(true);
    const record = lines.filter((line) => line.startsWith("*| ")).map((line) => line.slice(3));
    expect(JSON.parse(record.join(""))).toEqual(scenario);
  });

  it("refuses parts that it cannot express, by name", () => {
    const changes = [
      "--set",
      "primeMover.furling={startWind: 9, fullWind: 15}",
      "--set",
      "load={type: vehicle, cycle: nedc}",
    ];
    const { status, stdout, stderr } = sixpulse(["spice", "wind-battery", ...changes]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/primeMover.furling: a netlist cannot express/);
    expect(stderr).toMatch(/load: a netlist cannot express "vehicle"; .* --at TIME/);
  });

  it("refuses a section that it has never heard of", async () => {
    const scenario = await loadScenario(caseFile("diode-continuous"));
    expect(() => netlistOf({ ...scenario, flywheel: { mass: 3 } })).toThrow(/flywheel: a netlist cannot express/);
  });
});
