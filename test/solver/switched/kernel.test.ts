import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadScenario } from "../../../src/node.js";
import { Simulation, summarise } from "../../../src/stream/simulation.js";
import { circuitCase } from "../../support/circuits.js";
import { ROOT } from "../../support/environment.js";

describe("the kernel's one memory", () => {
  it("gives runs that take turns the very results that each gets alone", () => {
    const scenarios = [
      circuitCase("thyristor-angle-ramp"),
      circuitCase("diode-power-load", { "simulation.solver": "odex" }),
      circuitCase("wind-gust", { "simulation.fidelity": "averaged" }),
      // A varying resistance moves from network to network, and back.
      circuitCase("diode-micro", {
        "load.resistance": [
          [0, 2],
          [0.001, 4],
          [0.002, 2],
        ],
      }),
    ];
    const runs = scenarios.map((scenario) => new Simulation(scenario));
    for (let turn = 1; turn <= 97; turn++) for (const run of runs) run.advance((run.duration * turn) / 96);
    expect(runs.map((run) => run.summary())).toEqual(scenarios.map(summarise));
  });

  it("is left fit for use by a run that fails in the middle of a step", () => {
    const scenario = circuitCase("diode-continuous");
    const run = new Simulation(scenario);
    run.advance(0.15);
    const stiff = circuitCase("diode-stiff-bus", { "simulation.solver": "odex", "dcLink.capacitance": 1e-6 });
    expect(() => summarise(stiff)).toThrow("too stiff for odex");
    run.advance(Infinity);
    expect(run.summary()).toEqual(summarise(scenario));
  });

  it("holds the largest network, whose statistics agree with dense samples of every signal", () => {
    const parts = {
      "battery.rc": [1, 2, 3, 4, 5, 6, 7, 8].map((k) => ({ resistance: 0.002 * k, capacitance: 0.03 * k })),
      dcLink: { inductance: 1e-4, resistance: 0.01, capacitance: 0.005, esr: 0.01 },
      "machine.emf.harmonics": [1, 2, 5, 7].map((order) => ({ order, peak: 37 / order ** 2, phase: order })),
      events: [
        { at: 0, action: "terminal-short", resistance: 3 },
        { at: 0, action: "dc-short", resistance: 2 },
      ],
    };
    const signals = new Simulation(circuitCase("diode-continuous", parts)).signals
      .map(({ name }) => name)
      .filter((name) => /^(phase\.[abc]\.|line|valve|dc|bridge\.voltage|capacitor|generator\.torque)/.test(name));
    const scenario = circuitCase("diode-continuous", { ...parts, "report.signals": signals });
    const run = new Simulation(scenario, { signals, sampleInterval: 1e-6 });
    const block = run.advance(0.175);
    const summary = run.summary();
    expect(signals.length).toBeGreaterThan(25);
    for (const name of signals) {
      const values = block.signals[name].subarray(100_000);
      const { min, max, rms } = summary.signals[name];
      const scale = Math.max(max, -min);
      expect(Math.abs(values.reduce((a, b) => Math.max(a, b)) - max) / scale, `${name} max`).toBeLessThan(1e-3);
      expect(Math.abs(values.reduce((a, b) => Math.min(a, b)) - min) / scale, `${name} min`).toBeLessThan(1e-3);
      const sampledRms = Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
      expect(Math.abs(sampledRms / rms - 1), `${name} rms`).toBeLessThan(1e-3);
    }
    expect(summary.energy.relativeResidual).toBeLessThan(1e-5);
  });
});

it("gives the same results wherever a run with a free shaft is paused", async () => {
  const scenario = await loadScenario("wind-battery");
  const run = new Simulation(scenario, { signals: [] });
  while (!run.done) run.advance(run.time + 1e-3);
  expect(run.summary()).toEqual(summarise(scenario));
});

it("says what to do where WebAssembly is switched off", () => {
  const args = ["--jitless", join(ROOT, "dist/sixpulse.cjs"), "run", "short-circuit"];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr).toContain("run Node without --jitless");
});
