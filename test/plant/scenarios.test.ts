import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseScenario, summarise } from "../../src/index.js";
import { loadScenario } from "../../src/node.js";
import { durationOf } from "../../src/scenario/schema.js";
import { DATA, ROOT, hasData } from "../support/environment.js";
import { expectNear, outcomeTime } from "./support.js";

const NAMES = readdirSync(join(ROOT, "scenarios")).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
/** Runs that would take more than a moment, and the seconds of them that are run. */
const SHORTENED = {
  "micro-turbine": 0.1,
  "series-hybrid": 200,
  "wind-battery": 10,
  "wind-storm": 10,
  "wind-tracking": 20,
};
const simulate = async (name, overrides = {}) => summarise(await loadScenario(name, overrides));
const averaged = { "simulation.fidelity": "averaged" };

describe("every shipped scenario", () => {
  it.each(NAMES)("%s balances its energy and parses again to itself", async (name) => {
    const duration = SHORTENED[name];
    const scenario = await loadScenario(name, duration ? { "simulation.duration": duration, "report.from": 0 } : {});
    const { energy, signals, time } = summarise(scenario);
    expect(time).toBe(durationOf(scenario));
    expect(energy.relativeResidual).toBeLessThan(2e-5);
    expect(signals["generator.torque"].max).toBeGreaterThan(0);
    expect(Object.values(signals).flatMap(({ mean, rms, min, max }) => [mean, rms, min, max])).not.toContain(NaN);
    expect(parseScenario(JSON.parse(JSON.stringify(scenario)))).toEqual(scenario);
  });
});

describe("the series hybrid", () => {
  it.skipIf(!hasData)("drives the whole of the EPA urban cycle from its file", async () => {
    const { time, signals, results } = await simulate("series-hybrid", {
      "load.cycle.file": join(DATA, "drive-cycles/epa-udds.txt"),
    });
    expect(time).toBe(1369);
    expect(signals["vehicle.distance"].final).toBeCloseTo(11990, -1);
    expect(results["vehicle.timeBehind"].value).toBe(0);
  });

  it("burns the same fuel and gains the same charge averaged as switched", async () => {
    // Loading, a launch and a stop under regeneration, all within a few seconds.
    const stretch = {
      "simulation.duration": 3,
      "energyManagement.rampTime": 1,
      "load.cycle": [
        [0, 5],
        [2, 10],
        [3, 7],
      ],
    };
    const [mean, switched] = await Promise.all(
      ["averaged", "switched"].map((fidelity) =>
        simulate("series-hybrid", { ...stretch, "simulation.fidelity": fidelity }),
      ),
    );
    expectNear(mean.results["fuel.mass"].value, switched.results["fuel.mass"].value, 0.01);
    expectNear(mean.signals["battery.soc"].final - 0.5, switched.signals["battery.soc"].final - 0.5, 0.01);
    expect(switched.energy.relativeResidual).toBeLessThan(1e-4);
  });
});

it("the 350 W machine gives its measured power within 12 %", async () => {
  const { signals } = await simulate("bench-350w");
  expect(signals["dc.current"].mean).toBeCloseTo(2.75, 3);
  expectNear(signals["dc.power"].mean, 350, 0.12);
});

it("the 540 kW machine gives about half its rating into a bridge, and the run says so", async () => {
  const { signals, warnings } = await simulate("wind-540kw");
  // 3 E² / 2 X with the finite-element 478 V and 1.27 Ω is 270 kW, which a bridge's harmonics lower.
  expect(signals["dc.power"].mean).toBeGreaterThan(220e3);
  expect(signals["dc.power"].mean).toBeLessThan(270e3);
  expect(warnings.join()).toMatch(/limit of what it can give into a bridge/);
});

it("the storm furls the rotor, works the dump load, and trips and releases the brake", async () => {
  const summary = await simulate("wind-storm", averaged);
  expect(summary.signals["rotor.furlAngle"].max).toBeGreaterThan(1);
  expect(summary.results["load.switchings"].value).toBeGreaterThan(1);
  expect(outcomeTime(summary, "brake-trip")).toBeGreaterThan(40);
  expect(summary.signals["brake.applied"].final).toBe(0);
  expect(outcomeTime(summary, "overspeed")).toBeUndefined();
});

it("a two-phase machine is refused by name", async () => {
  const machine = { file: join(ROOT, "scenarios/machines/disc-vandessel.yaml") };
  await expect(simulate("disc-generator", { machine })).rejects.toThrow(/machine.winding.phases: a six-pulse bridge/);
});
