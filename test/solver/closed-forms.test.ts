// Textbook results for the six-pulse bridge, from a 100 V peak, 50 Hz source.
import { afterEach, describe, expect, it, vi } from "vitest";
import { Stepper } from "../../src/solver/switched/stepper.js";
import { summarise } from "../../src/stream/simulation.js";
import { LINE_PEAK, OMEGA, scenarioWith } from "../support/ideal-source.js";

const IDEAL_MEAN = (3 / Math.PI) * LINE_PEAK;

function run(keys) {
  const summary = summarise(
    scenarioWith({ inductance: 0, simulation: { duration: 0.2 }, report: { from: 0.1 }, ...keys }),
  );
  expect(summary.energy.relativeResidual).toBeLessThan(1e-4);
  return summary;
}
const expectNear = (actual, wanted, share = 1e-4) =>
  expect(Math.abs(actual / wanted - 1), `${actual} for ${wanted}`).toBeLessThan(share);

afterEach(() => vi.restoreAllMocks());

describe("with a smooth dc current", () => {
  it.each([0, 30, 75, 120, 150])("gives 3√3/π · E cos α less the overlap drop at %i°", (degrees) => {
    const { signals } = run({
      inductance: 1e-3,
      rectifier: { type: "thyristor", firingAngle: `${degrees} deg` },
      load: { type: "current", current: 20 },
    });
    expectNear(
      signals["dc.voltage"].mean,
      IDEAL_MEAN * Math.cos((degrees * Math.PI) / 180) - (3 / Math.PI) * OMEGA * 1e-3 * 20,
    );
    expectNear(signals["valve.1.current"].mean, 20 / 3);
  });

  it("keeps ideal valves ideal behind a huge choke", () => {
    const { signals } = run({ dcLink: { inductance: 100 }, load: { type: "resistor", resistance: 0.01 } });
    expectNear(signals["dc.current"].final, (IDEAL_MEAN * 0.2) / 100);
  });

  it("reports commutation failure when the overlap runs past 180°", () => {
    const inverter = (degrees) =>
      run({
        inductance: 1e-3,
        rectifier: { type: "thyristor", firingAngle: `${degrees} deg` },
        load: { type: "current", current: 20 },
      });
    // cos α − cos(α + μ) = 2ωLI / line peak, so the limit is at 158.0°.
    const failures = (degrees) => inverter(degrees).outcomes.filter(({ name }) => name === "commutation-failure");
    expect(failures(157)).toHaveLength(0);
    expect(failures(159)).toHaveLength(1);
  });

  it("freewheels a current beyond the short-circuit current through all six valves", () => {
    const { signals } = run({
      resistance: 1,
      rectifier: { type: "diode", forwardVoltage: 1 },
      load: { type: "current", current: 500 },
    });
    expectNear(signals["dc.voltage"].mean, -2, 1e-3);
    expectNear(signals["phase.a.current"].rms, 100 / Math.SQRT2);
  });
});

describe("stiff circuits", () => {
  const cases = {
    "an ideal source and valves": [{ load: { type: "resistor", resistance: 10 } }, IDEAL_MEAN],
    "a nanohenry with no resistance": [{ inductance: 1e-9, load: { type: "resistor", resistance: 10 } }, IDEAL_MEAN],
    "a megohm load": [{ resistance: 0.15, inductance: 3e-4, load: { type: "resistor", resistance: 1e6 } }, IDEAL_MEAN],
    "a nanohenry into a megohm": [{ inductance: 1e-9, load: { type: "resistor", resistance: 1e6 } }, IDEAL_MEAN],
    "an open bus": [{ resistance: 0.15, inductance: 3e-4 }, IDEAL_MEAN],
    "a nanohenry into a battery": [{ inductance: 1e-9, battery: { voltage: 100, resistance: 1 } }, IDEAL_MEAN],
    "a nanohenry into a small capacitor": [
      { inductance: 1e-9, dcLink: { capacitance: 1e-5 }, load: { type: "resistor", resistance: 10 } },
      IDEAL_MEAN,
    ],
    "a capacitor across an ideal battery": [
      { resistance: 1, dcLink: { capacitance: 1e-3 }, battery: { voltage: 100 } },
      100,
    ],
  };
  it.each(Object.keys(cases))("solve %s in few steps", (name) => {
    const [parts, mean] = cases[name];
    const runs = vi.spyOn(Stepper.prototype, "run");
    const { signals } = run(parts);
    expectNear(signals["dc.voltage"].mean, mean, 2e-4);
    expect(runs.mock.contexts.at(-1).now.steps / 10, "steps a period").toBeLessThan(70);
  });
});

describe("faults", () => {
  it("settle at E / |Z| after a three-phase short", () => {
    const { signals } = run({ resistance: 0.3, inductance: 2e-3, events: [{ at: 0.003, action: "terminal-short" }] });
    expectNear(signals["phase.b.current"].max, 100 / Math.hypot(0.3, OMEGA * 2e-3));
  });

  it("settle at line EMF / 2|Z| after a line-to-line short", () => {
    const { signals } = run({
      resistance: 0.3,
      inductance: 2e-3,
      events: [{ at: 0, action: "terminal-short", phases: "ab" }],
    });
    expectNear(signals["phase.a.current"].max, LINE_PEAK / 2 / Math.hypot(0.3, OMEGA * 2e-3));
  });

  it("divide the battery's voltage in a dc short", () => {
    const { signals } = run({
      resistance: 1,
      battery: { voltage: 400, resistance: 1 },
      events: [{ at: 0.05, action: "dc-short", resistance: 3 }],
    });
    expectNear(signals["battery.current"].mean, -100);
  });

  it("warn when an inductor's current is cut with nothing to take it", () => {
    const { warnings, energy } = run({
      resistance: 1,
      inductance: 1e-3,
      battery: { voltage: 100 },
      events: [{ at: 0.05, action: "battery-disconnect" }],
    });
    expect(warnings.join()).toMatch(/nothing to absorb/);
    expect(energy.losses.impulses).toBeGreaterThan(0);
  });
});

describe("a power load", () => {
  const supply = (power) =>
    run({ resistance: 1, battery: { voltage: 400, resistance: 1 }, load: { type: "power", power } });

  it("sits at the upper root of v² − Vv + PR", () => {
    expectNear(supply(30_000).signals["dc.voltage"].mean, 300);
  });

  it("collapses the bus beyond what the sources can give, and stops with finite results", () => {
    const summary = supply([
      [0, 0],
      [0.2, 100_000],
    ]);
    expect(summary.outcomes).toMatchObject([{ name: "bus-collapse", stopped: true }]);
    expect(summary.time).toBeGreaterThan(0.079);
    expect(summary.time).toBeLessThan(0.12);
    expect(JSON.stringify(summary)).not.toContain("null");
  });
});

describe("the shaft", () => {
  it("runs up through a gear as T/b · (1 − exp(−bt/J))", () => {
    const { signals } = run({
      primeMover: { type: "torque", torque: 6 },
      shaft: { inertia: 0.01, viscousFriction: 0.05, gearRatio: 3 },
    });
    expectNear(signals["shaft.speed"].final, (2 / 0.05) * (1 - Math.exp(-1)));
  });

  it("coasts to standstill without chatter", () => {
    const runs = vi.spyOn(Stepper.prototype, "run");
    const { signals, energy } = run({
      resistance: 0.5,
      inductance: 1e-3,
      primeMover: { type: "torque", torque: 0 },
      shaft: { inertia: 0.01, viscousFriction: 0.01, initialSpeed: OMEGA },
      load: { type: "resistor", resistance: 2 },
      simulation: { duration: 30 },
    });
    expect(Math.abs(signals["shaft.speed"].final)).toBeLessThan(1e-8 * OMEGA);
    expectNear(energy.stores.shaft, -0.5 * 0.01 * OMEGA ** 2);
    expect(runs.mock.contexts.at(-1).now.steps).toBeLessThan(5000);
  });
});
