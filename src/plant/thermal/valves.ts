import * as z from "zod";
import { positive, section } from "../../schema/keys.js";
import { valueAt } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";
import { type Surroundings, TYPICAL_RISE, maxTemperature, startOf, watchTemperature } from "./parts.js";

export const valvesSchema = section(() => ({
  foster: z
    .array(
      section(() => ({
        thermalResistance: positive("thermalResistance").describe("Of this term"),
        timeConstant: positive("time").describe("Of this term"),
      })),
    )
    .min(1)
    .max(8)
    .describe("The transient thermal impedance of one valve, from its junction to the heat sink"),
  heatSink: section(() => ({
    thermalResistance: positive("thermalResistance").describe("To the ambient"),
    heatCapacity: positive("heatCapacity").describe("Of the heat sink"),
  }))
    .optional()
    .describe("Shared by all six; without one their cases stay at the ambient"),
  maxTemperature: maxTemperature(125),
}));

/** s. A faster term would make the solvers' equations stiff, so it is advanced in closed form between their steps. */
const FASTEST_STATE = 0.25;
/** Lengths of a switched step in electrical periods: where the junctions' swing within one matters, and where not. */
const FINE_STEP = 1 / 36;
const COARSE_STEP = 2;
/** The share of the thermal resistance that must answer within a period for the swing to matter. */
const SWINGING_SHARE = 0.1;

/** Each junction rises above the heat sink by the sum of its Foster terms, τ dθ/dt = R p − θ. */
export function buildValveHeat(
  { foster, heatSink, maxTemperature: limit }: z.output<typeof valvesSchema>,
  surroundings: Surroundings,
  wiring: Wiring,
): Component[] {
  const valves = [1, 2, 3, 4, 5, 6];
  const junctions = valves.map((valve) => wiring.signal(`valve.${valve}.temperature`, "K"));
  const terms = foster.map(({ thermalResistance, timeConstant }, term) => {
    const fast = timeConstant < FASTEST_STATE;
    const names = valves.map((valve) => `valve.${valve}.foster.${term}`);
    const rises = names.map((name) => (fast ? wiring.memory(name, 0) : wiring.state(name, 0, TYPICAL_RISE)));
    return { thermalResistance, timeConstant, fast, rises };
  });
  const sink = heatSink && wiring.state("heatSink.temperature", startOf(surroundings), TYPICAL_RISE);
  const sinkSignal = heatSink && wiring.signal("heatSink.temperature", "K");
  const advancedTo = wiring.memory("valves.advancedTo", 0);
  const wholeResistance = foster.reduce((sum, { thermalResistance }) => sum + thermalResistance, 0);

  const heat: Component = {
    rates({ time, averaged, valveLoss }) {
      const ambient = valueAt(surroundings.ambient, time);
      let total = 0;
      for (let valve = 0; valve < 6; valve++) {
        let temperature = sink ? sink.value : ambient;
        for (let i = 0; i < terms.length; i++) {
          const { thermalResistance, timeConstant, fast, rises } = terms[i];
          const settled = thermalResistance * valveLoss[valve];
          if (!fast) rises[valve].rate = (settled - rises[valve].value) / timeConstant;
          temperature += fast && averaged ? settled : rises[valve].value;
        }
        junctions[valve].value = temperature;
        total += valveLoss[valve];
      }
      if (!sink) return;
      sinkSignal!.value = sink.value;
      sink.rate = (total - (sink.value - ambient) / heatSink.thermalResistance) / heatSink.heatCapacity;
    },
    update({ time, averaged, valveLoss }) {
      for (let i = 0; i < terms.length && !averaged; i++) {
        const { thermalResistance, timeConstant, fast, rises } = terms[i];
        if (!fast) continue;
        const approach = -Math.expm1((advancedTo.value - time) / timeConstant);
        for (let valve = 0; valve < 6; valve++)
          rises[valve].value += approach * (thermalResistance * valveLoss[valve] - rises[valve].value);
      }
      // A switched solver that takes over from an averaged one then finds these terms settled.
      advancedTo.value = averaged ? -Infinity : time;
    },
    nextBreak({ time, speed, averaged }) {
      if (averaged) return Infinity;
      const period = (2 * Math.PI) / (wiring.circuit.polePairs * Math.abs(speed));
      let swinging = 0;
      for (let i = 0; i < terms.length; i++)
        swinging += terms[i].thermalResistance * Math.min(1, period / terms[i].timeConstant);
      return time + period * (swinging > SWINGING_SHARE * wholeResistance ? FINE_STEP : COARSE_STEP);
    },
  };
  return [heat, watchTemperature("junction", junctions, limit, wiring)];
}
