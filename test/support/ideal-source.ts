import { parseScenario } from "../../src/scenario/schema.js";

export const PEAK = 100;
export const OMEGA = 100 * Math.PI;
export const LINE_PEAK = Math.sqrt(3) * PEAK;

/** A 50 Hz source of 100 V peak a phase on a diode bridge, with `keys` in place of these. */
export function scenarioWith({ resistance = 0, inductance = 1e-6, ...keys }: Record<string, unknown>) {
  return parseScenario({
    version: 1,
    machine: {
      type: "circuit",
      polePairs: 1,
      resistance,
      inductance,
      emf: { speed: OMEGA, harmonics: [{ order: 1, peak: PEAK }] },
    },
    primeMover: { type: "speed", speed: OMEGA },
    simulation: { duration: 0.12 },
    ...keys,
  });
}
