import type * as z from "zod";
import { clamp } from "../../numerics/interpolation.js";
import { refuse } from "../../schema/errors.js";
import { positive, quantity, section } from "../../schema/keys.js";
import type { Cell, Component, Wiring } from "../component.js";
import { lag } from "../keys.js";

export const furlingSchema = section(() => ({
  startWind: positive("velocity").describe("Above this the rotor begins to turn out of the wind"),
  fullWind: positive("velocity").describe("At this it has turned all the way"),
  maxAngle: quantity("angle", { above: 0, max: Math.PI / 2 })
    .default((70 * Math.PI) / 180)
    .describe("Between its axis and the wind, when fully furled"),
  responseTime: lag().default(1.5).describe("Time constant with which the tail follows the wind"),
}));

/** Turns the rotor out of a strong wind. `angle` is the signal that it sets, rad. */
export function buildFurling(
  { startWind, fullWind, maxAngle, responseTime }: z.output<typeof furlingSchema>,
  initialWind: number,
  angle: Cell,
  wiring: Wiring,
): Component {
  if (fullWind <= startWind) refuse("primeMover.furling.fullWind", "must be above startWind");
  const settled = (wind: number): number => maxAngle * clamp((wind - startWind) / (fullWind - startWind), 0, 1);
  const state = wiring.state("rotor.furlAngle", settled(initialWind), 1);
  return {
    command({ windSpeed }) {
      angle.value = state.value;
      state.rate = (settled(windSpeed) - state.value) / responseTime;
    },
  };
}
