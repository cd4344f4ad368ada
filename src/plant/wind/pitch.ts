import type * as z from "zod";
import { clamp } from "../../numerics/interpolation.js";
import { positive, quantity, section } from "../../schema/keys.js";
import { type Profile, nextCorner, valueAt } from "../../schema/profile.js";
import type { Cell, Component, Wiring } from "../component.js";
import { lag } from "../keys.js";

export const pitchControlSchema = section(() => ({
  speed: positive("angularSpeed").describe("The rotor's own speed that it holds in strong wind"),
  gain: positive("angle").default(1).describe("Pitch for a speed error as large as that speed"),
  integralTime: lag().default(2.5).describe("Of the PI controller"),
  maxAngle: quantity("angle", { above: 0, max: Math.PI / 2 })
    .optional()
    .describe("By default the greatest pitch in the Cp table, or 90°"),
  maxRate: positive("angularSpeed")
    .default((10 * Math.PI) / 180)
    .describe('Of the actuator, such as "10 deg/s"'),
  responseTime: lag().default(0.2).describe("Time constant of the actuator"),
}));

/** Sets the signal `angle` to the working pitch, or further towards feather where a controller must shed power. */
export function buildPitch(
  working: Profile,
  control: z.output<typeof pitchControlSchema> | undefined,
  greatestKnown: number,
  angle: Cell,
  wiring: Wiring,
): Component {
  const nextBreak: Component["nextBreak"] = ({ time }) => nextCorner(working, time);
  if (!control) {
    return {
      command({ time }) {
        angle.value = valueAt(working, time);
      },
      nextBreak,
    };
  }
  const { speed, gain, integralTime, maxRate, responseTime, maxAngle = Math.min(greatestKnown, Math.PI / 2) } = control;
  const integral = wiring.state("rotor.pitchIntegral", valueAt(working, 0), 1);
  const blades = wiring.state("rotor.pitch", valueAt(working, 0), 1);
  return {
    command({ time, moverSpeed }) {
      angle.value = blades.value;
      const proportional = (gain * (moverSpeed - speed)) / speed;
      const wanted = clamp(integral.value + proportional, valueAt(working, time), maxAngle);
      blades.rate = clamp((wanted - blades.value) / responseTime, -maxRate, maxRate);
      // Integrating towards the limited command is PI action within the limits, and cannot wind up beyond them.
      integral.rate = (wanted - integral.value) / integralTime;
    },
    nextBreak,
  };
}
