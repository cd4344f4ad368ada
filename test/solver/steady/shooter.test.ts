import { describe, expect, it } from "vitest";
import { solveMachine } from "../../../src/fields/machines.js";
import { Plant } from "../../../src/plant/plant.js";
import { catchUp } from "../../../src/solver/averaged/catch-up.js";
import { Shooter } from "../../../src/solver/steady/shooter.js";
import { lossTerms } from "../../../src/solver/switched/probes.js";
import { summarise } from "../../../src/stream/simulation.js";
import { circuitCase, expectedOf } from "../../support/circuits.js";

/** The periodic state of a scenario with a battery or a resistor, which is a battery of 0 V. */
function steadyOf(scenario) {
  const plant = new Plant(scenario, solveMachine(scenario.machine).circuit);
  catchUp(plant, 1, 0);
  const { speed, firingAngle, loadConductance } = plant.ports;
  const battery = plant.circuit.battery ?? { fixedVoltage: 0, resistance: 1 / loadConductance, rc: [] };
  const circuit = { ...plant.circuit, battery, batteryConnected: true };
  const shooter = new Shooter(circuit, circuit.polePairs * speed);
  shooter.solve({ speed, firingAngle }, shooter.sectionOf({ capacitor: battery.fixedVoltage }));
  const { names, mean, rms, min, max } = shooter;
  const signals = Object.fromEntries(
    names.map((name, i) => [name, { mean: mean[i], rms: rms[i], min: min[i], max: max[i] }]),
  );
  const losses = lossTerms(shooter.network).map(
    ({ probe, linear, quadratic }) => linear * signals[probe].mean + quadratic * signals[probe].rms ** 2,
  );
  return { signals, losses, generatorPower: signals["generator.torque"].mean * speed, converged: shooter.converged };
}

describe("Shooter", () => {
  it.each([
    "diode-continuous",
    "diode-near-cut-in",
    "diode-micro",
    "thyristor-continuous",
    "thyristor-discontinuous",
    "fault-valve-open",
  ])("matches ngspice's settled %s", (name) => {
    const { signals, converged } = steadyOf(circuitCase(name));
    expect(converged).toBe(true);
    for (const [path, [value, tolerance]] of expectedOf(name)) {
      const [, signal, figure] = path.split("/");
      if (signal !== "shaft.speed")
        expect(Math.abs(signals[signal][figure] - value), path).toBeLessThanOrEqual(tolerance);
    }
  });

  it("gives the textbook overlap behind a choke that would take a hundred periods to settle", () => {
    const ideal = {
      "machine.resistance": 0,
      rectifier: { type: "diode" },
      "dcLink.inductance": 0.5,
      "load.resistance": 5,
    };
    const { signals } = steadyOf(circuitCase("diode-heavy-overlap", ideal));
    const reactance = 20 * ((610 * Math.PI) / 30) * 0.00035;
    const current = (3 * Math.sqrt(3) * 626) / Math.PI / (5 + (3 * reactance) / Math.PI);
    expect(signals["dc.current"].mean / current).toBeCloseTo(1, 3);
    expect(signals["valve.4.current"].mean / current).toBeCloseTo(1 / 3, 3);
  });

  it("repeats every third of a period with an even harmonic, and accounts for all the power", () => {
    const scenario = circuitCase("diode-continuous", {
      "machine.emf.harmonics": [
        { order: 1, peak: 37 },
        { order: 2, peak: 5, phase: 1.5 },
      ],
    });
    const { signals, losses, generatorPower } = steadyOf(scenario);
    const run = summarise(scenario).signals;
    expect(run["valve.1.current"].rms).not.toBeCloseTo(run["valve.2.current"].rms, 0);
    for (const name of ["phase.b.current", "valve.1.current", "valve.2.current"])
      for (const figure of ["rms", "min", "max"]) expect(signals[name][figure]).toBeCloseTo(run[name][figure], 1);
    const lost = losses.reduce((a, b) => a + b);
    expect((lost + 24 * signals["battery.current"].mean) / generatorPower).toBeCloseTo(1, 4);
  });
});
