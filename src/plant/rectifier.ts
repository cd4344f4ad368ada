import * as z from "zod";
import { byKey, nonNegative, quantity, section } from "../schema/keys.js";
import { nextCorner, profile, valueAt } from "../schema/profile.js";
import type { Component, Wiring } from "./component.js";
import { controlSchema } from "./control/regulator.js";

const valve = {
  forwardVoltage: nonNegative("voltage").default(0).describe("Threshold voltage of one conducting valve"),
  onResistance: nonNegative("resistance").default(0).describe("Slope resistance of one conducting valve"),
};

export const rectifierSchema = byKey("type", [
  section(() => ({ type: z.literal("diode"), ...valve })),
  section(() => ({
    type: z.literal("thyristor"),
    ...valve,
    firingAngle: profile("angle", { min: -Math.PI / 6, max: Math.PI })
      .default(0)
      .describe('Delay from the natural commutation instant, electrical; a plain number is rad, so write "25 deg"'),
    control: controlSchema.optional().describe("A controller that sets the firing angle, in place of firingAngle"),
    minFiringAngle: quantity("angle", { min: 0, max: Math.PI }).optional().describe("The controller's; by default 0"),
    maxFiringAngle: quantity("angle", { min: 0, max: Math.PI })
      .optional()
      .describe("The controller's; by default 150°"),
  })),
]);

/** The valves, and a firing angle that no controller sets. */
export function buildRectifier(spec: z.output<typeof rectifierSchema>, wiring: Wiring): Component {
  const { forwardVoltage, onResistance } = spec;
  wiring.changeCircuit({ thyristors: spec.type === "thyristor", forwardVoltage, onResistance });
  if (spec.type === "diode" || spec.control) return {};
  const angle = wiring.signal("rectifier.firingAngle", "rad");
  return {
    command(ports) {
      ports.firingAngle = angle.value = valueAt(spec.firingAngle, ports.time);
    },
    nextBreak: ({ time }) => nextCorner(spec.firingAngle, time),
  };
}
