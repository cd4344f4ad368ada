import type * as z from "zod";
import { positive, section } from "../schema/keys.js";
import type { Cell, Component, Results, Wiring } from "./component.js";

export const fuelSchema = section(() => ({
  heatingValue: positive("specificEnergy").default(42.8e6).describe("Lower; by default typical of diesel"),
  density: positive("density").default(835).describe("For figures in litres; by default typical of diesel"),
}));

/** From the prime mover's shaft to the bus, assumed where a run generated too little to tell. */
const GENERATING_EFFICIENCY = 0.95;
/** Of the change in the battery's energy: the least generation that can price it. */
const ENOUGH_GENERATION = 0.1;

/** Adds up the fuel whose heat flow is `burning`, and relates it to distance and to the battery's charge. */
export function buildFuelMeter(
  { heatingValue, density }: z.output<typeof fuelSchema>,
  burning: Cell,
  engine: { ratedPower: number; efficiency: number },
  wiring: Wiring,
): Component {
  const typicalEnergy = 100 * engine.ratedPower;
  const burnt = wiring.state("fuel.energy", 0, typicalEnergy);
  const generated = wiring.state("fuel.generatedEnergy", 0, typicalEnergy);
  const charged = wiring.state("fuel.chargedEnergy", 0, typicalEnergy);
  const flow = wiring.signal("fuel.flow", "kg/s");
  return {
    rates(ports) {
      flow.value = burning.value / heatingValue;
      burnt.rate = burning.value;
      generated.rate = (wiring.circuit.converter ? ports.converterVoltage : ports.busVoltage) * ports.dcCurrent;
      charged.rate = ports.openCircuitVoltage * ports.batteryCurrent;
    },
    results({ distance }) {
      const results: Results = { "fuel.mass": { value: burnt.value / heatingValue, unit: "kg" } };
      const measured = burnt.value > 0 ? generated.value / burnt.value : 0;
      if (measured > 0) results["fuel.efficiency"] = { value: measured, unit: "" };
      if (distance < 1) return results;
      const isKnown = measured > 0 && generated.value > ENOUGH_GENERATION * Math.abs(charged.value);
      const corrected = burnt.value - charged.value / (isKnown ? measured : GENERATING_EFFICIENCY * engine.efficiency);
      const litresPerJoule = 1000 / (heatingValue * density);
      const unit = "L/100 km";
      results["fuel.consumption"] = { value: (burnt.value * litresPerJoule * 1e5) / distance, unit };
      results["fuel.correctedConsumption"] = { value: (corrected * litresPerJoule * 1e5) / distance, unit };
      return results;
    },
  };
}
