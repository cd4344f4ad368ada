import type * as z from "zod";
import { quantity, section } from "../../schema/keys.js";
import { nextCorner, profile } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";
import { buildMachineHeat, magnetSchema, windingSchema } from "./machine.js";
import { ROOM_TEMPERATURE } from "./parts.js";
import { buildValveHeat, valvesSchema } from "./valves.js";

export const thermalSchema = section(() => ({
  ambient: profile("temperature").default(ROOM_TEMPERATURE).describe("Of the air or coolant; by default 20 °C"),
  initialTemperature: quantity("temperature").optional().describe("Of every part; by default the ambient"),
  winding: windingSchema.optional().describe("Its temperature sets the phase resistance"),
  magnet: magnetSchema.optional().describe("Its temperature sets the EMF"),
  valves: valvesSchema.optional().describe("The junction temperature of each valve"),
}));

/** Heat follows from losses that the ledger has already booked, so it adds no items. */
export function buildThermal(spec: z.output<typeof thermalSchema>, wiring: Wiring): Component[] {
  return [
    ...buildMachineHeat(spec, wiring),
    ...(spec.valves ? buildValveHeat(spec.valves, spec, wiring) : []),
    { nextBreak: ({ time }) => nextCorner(spec.ambient, time) },
  ];
}
