import type * as z from "zod";
import { nonNegative, quantity, section } from "../schema/keys.js";
import type { Component, Wiring } from "./component.js";

export const dcLinkSchema = section(() => ({
  resistance: nonNegative("resistance").default(0).describe("In series from the bridge to the bus"),
  inductance: nonNegative("inductance").default(0).describe("In series from the bridge to the bus"),
  capacitance: nonNegative("capacitance").default(0).describe("Across the bus"),
  esr: nonNegative("resistance").default(0).describe("The capacitor's series resistance"),
  initialVoltage: quantity("voltage")
    .optional()
    .describe("The capacitor's; by default the battery's open-circuit voltage, else 0"),
}));

export function buildDcLink(spec: z.output<typeof dcLinkSchema>, wiring: Wiring): Component {
  const { resistance, inductance, capacitance, esr, initialVoltage } = spec;
  wiring.changeCircuit({ linkResistance: resistance, linkInductance: inductance, capacitance, esr });
  if (capacitance > 0 && initialVoltage !== undefined) wiring.initialBusVoltage = initialVoltage;
  return {};
}
