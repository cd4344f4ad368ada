import * as z from "zod";
import { count, oneOf, positive, quantity, section } from "../../schema/keys.js";
import { statorCoreKeys } from "../layers/core.js";
import { axialKeys, size } from "../layers/keys.js";
import { conductorKeys } from "../materials/conductor.js";
import { magnetKeys } from "../materials/magnet.js";

export const schema = section(() => ({
  type: z.literal("axial-disc").describe("A magnet disc between two iron stators with etched spiral coils"),
  model: oneOf(["3d", "1d"]).default("3d").describe("Which gives the EMF and inductance; 1d is a magnetic circuit"),
  leakageFactor: quantity("ratio", { min: 0, max: 0.99 })
    .default(0.15)
    .describe("For the 1d circuit: the share of the magnet's flux that misses the iron"),
  ...axialKeys.shape,
  ratedCurrentPeak: positive("current").optional().describe("Of a phase; give it to have torques reported"),
  shortCircuitCurrentPeak: positive("current")
    .optional()
    .describe("For the demagnetisation margin; unless given, the first peak of a short circuit at rated speed"),
  airGap: size().describe("On each side, from the magnet to the winding"),
  magnet: section(() => ({
    innerRadius: size().describe("Of the disc"),
    outerRadius: size().describe("Of the disc"),
    thickness: size().describe("Of the whole disc, along the axis"),
    arc: quantity("ratio", { above: 0 }).default(1).describe("The magnetised share of the pole pitch"),
    ...magnetKeys.shape,
  })).describe("The rotor, magnetised along the axis, with no iron"),
  statorCore: section(() => ({
    innerRadius: size().optional().describe("The winding's unless given"),
    outerRadius: size().optional().describe("The winding's unless given"),
    ...statorCoreKeys.shape,
  })).describe("The back iron of each stator"),
  winding: section(() => ({
    phases: count(2, 3).default(3).describe("Only a three-phase machine runs in a scenario"),
    coils: count(2, 600).describe("On each stator; with two phases, one for each pole"),
    layers: count(1, 64).describe("Copper layers of each stator, in series"),
    turnsPerLayer: count(1, 500).describe("In each coil's spiral"),
    innerRadius: size().describe("Of the outermost turn's inner edge"),
    outerRadius: size().describe("Of the outermost turn's outer edge"),
    thickness: size().describe("Of each stator's board, with all its layers"),
    trackWidth: size().describe("Of the copper"),
    trackGap: size().describe("Between neighbouring tracks"),
    copperThickness: size().describe("Of one layer"),
    ...conductorKeys.shape,
  })).describe("Sector-shaped spirals that fill the ring"),
}));

export type DiscMachine = z.output<typeof schema>;
