import type * as z from "zod";
import { refuse } from "../schema/errors.js";
import { nonNegative, positive, section } from "../schema/keys.js";
import type { Component, Wiring } from "./component.js";

/** Annealed copper at 20 °C, S/m. */
const COPPER = 58e6;

export const cableSchema = section(() => ({
  resistance: nonNegative("resistance").default(0).describe("Of one conductor; added to what length and area give"),
  length: nonNegative("length").optional().describe("One way, from the generator to the bridge"),
  area: positive("area").optional().describe("Of one conductor"),
  conductivity: positive("conductivity").default(COPPER).describe("By default copper's at 20 °C"),
}));

export function buildCable(spec: z.output<typeof cableSchema>, wiring: Wiring): Component {
  const { resistance, length, area, conductivity } = spec;
  if ((length === undefined) !== (area === undefined))
    refuse(`cable.${area ? "length" : "area"}`, "is missing; give both length and area, or neither");
  wiring.changeCircuit({ cableResistance: resistance + (length && area ? length / (conductivity * area) : 0) });
  return {};
}
