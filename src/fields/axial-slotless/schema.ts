import * as z from "zod";
import { count, oneOf, quantity, section } from "../../schema/keys.js";
import { statorCoreKeys } from "../layers/core.js";
import { axialKeys, size, sizeOrZero } from "../layers/keys.js";
import { conductorKeys } from "../materials/conductor.js";
import { magnetKeys } from "../materials/magnet.js";
import { steelKeys } from "../materials/steel.js";

const endTurn = section(() => ({
  radius: size().describe("Of the point at which the end turn's two straight halves meet"),
  width: size().describe("Of a whole turn, with all its strands"),
  thickness: size().describe("Of a whole turn"),
}));

export const schema = section(() => ({
  type: z.literal("axial-slotless").describe("A ring magnet above a flat winding on a stator core without slots"),
  model: oneOf(["3d", "quasi-3d"]).default("3d").describe("quasi-3d leaves out end turns and radial fringing"),
  saturationRule: oneOf(["rms", "mean", "max"])
    .default("rms")
    .describe("Which flux density around a core sets its permeability; rms is the most accurate"),
  ...axialKeys.shape,
  innerRadius: size().describe("Of the magnet"),
  outerRadius: size().describe("Of the magnet"),
  airGap: size().describe("From the winding's surface to the magnet's"),
  magnet: section(() => ({
    thickness: size().describe("Along the axis"),
    transitionLength: sizeOrZero().default(0).describe("The whole distance over which the magnetisation reverses"),
    ...magnetKeys.shape,
  })).describe("A ring, magnetised along the axis"),
  statorCore: section(() => ({
    ...statorCoreKeys.shape,
    innerRadius: sizeOrZero().optional().describe("0 unless given"),
    outerRadius: size().optional().describe("Unless given, it reaches well beyond the winding, as a wafer does"),
    fluxDensityFactor: quantity("ratio", { min: 0.1, max: 1 })
      .default(1)
      .describe("Scales its flux density for saturation and hysteresis: 1 for a ring, 0.8 for a wide wafer"),
  })).describe("The iron under the winding"),
  rotorCore: section(() => ({
    thickness: size().describe("Along the axis"),
    innerRadius: sizeOrZero().optional().describe("The magnet's unless given"),
    outerRadius: size().optional().describe("The magnet's unless given"),
    ...steelKeys.shape,
  })).describe("The magnet's back iron"),
  winding: section(() => ({
    thickness: size().describe("Of all layers together"),
    turnsPerPole: count(1, 1000).describe("Conductors of one phase under one pole, in all layers together"),
    layers: count(1, 64).default(1).describe("Aligned layers that share the turns equally"),
    strands: count(1, 100).default(1).describe("Parallel strands side by side in each radial conductor"),
    strandGap: sizeOrZero().describe("Between neighbouring strands or conductors"),
    innerRadius: size().optional().describe("Of the radial conductors; the magnet's unless given"),
    outerRadius: size().optional().describe("Of the radial conductors; the magnet's unless given"),
    outerEndTurn: endTurn.describe("The connections outside the radial conductors"),
    innerEndTurn: endTurn.describe("The connections inside the radial conductors"),
    ...conductorKeys.shape,
  })).describe("Three phases of full pitch in 60° belts, with all turns in series"),
}));

export type SlotlessMachine = z.output<typeof schema>;
