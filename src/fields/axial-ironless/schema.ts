import * as z from "zod";
import { count, oneOf, quantity, section } from "../../schema/keys.js";
import { axialKeys, size, sizeOrZero } from "../layers/keys.js";
import { conductorKeys } from "../materials/conductor.js";
import { magnetKeys } from "../materials/magnet.js";

export const schema = section(() => ({
  type: z.literal("axial-ironless").describe("Two magnet rotors with a ring of coils, and no iron, between them"),
  model: oneOf(["3d", "quasi-3d"]).default("3d").describe("quasi-3d leaves out end turns and radial fringing"),
  ...axialKeys.shape,
  magnetGap: size().describe("From the face of one rotor's magnets to the other's"),
  magnet: section(() => ({
    innerRadius: size().describe("On the magnet's centre line"),
    outerRadius: size().describe("On the magnet's centre line"),
    width: size().optional().describe("Of a rectangular block; or else give the arc"),
    arc: quantity("ratio", { above: 0 }).optional().describe("Of a sector magnet, as a share of the pole pitch"),
    thickness: size().describe("Of one magnet, along the axis"),
    ...magnetKeys.shape,
  })).describe("The magnets of each rotor, north facing south"),
  rotorCore: section(() => ({
    thickness: size().describe("Of each disc"),
    innerRadius: sizeOrZero().optional().describe("0 unless given"),
    outerRadius: size().optional().describe("Give it, and the 3d model allows for the discs' edges and permeability"),
    relativePermeability: quantity("ratio", { min: 1, max: 1e6 }).default(1000).describe("Used with outerRadius"),
  }))
    .optional()
    .describe("The steel discs behind the magnets, which are otherwise endless and ideal"),
  winding: section(() => ({
    coils: count(3, 600).describe("In all three phases; those of a phase are in series"),
    turnsPerCoil: count(1, 1_000_000).describe("In each coil"),
    holeWidthInner: sizeOrZero().describe("Of the coil's hole, at its inner end"),
    holeWidthOuter: size().describe("Of the coil's hole, at its outer end; the same for a rectangular coil"),
    innerRadius: size().optional().describe("Of the hole's inner end; the magnets' unless given"),
    outerRadius: size().optional().describe("Of the hole's outer end; the magnets' unless given"),
    bandWidth: size().describe("Of the bundle of turns, from the hole outwards"),
    thickness: size().describe("Of the coils, along the axis"),
    copperArea: quantity("area", { min: 1e-14 }).describe("Of one turn, with all its wires in hand"),
    wireDiameter: size().optional().describe("Of one bare wire or strand; give it to have eddy loss in the coils"),
    ...conductorKeys.shape,
  })).describe("The stator's coils, centred in the gap"),
}));

export type IronlessMachine = z.output<typeof schema>;
