// The keys that both radial-flux machines share.
import type * as z from "zod";
import { count, nonNegative, oneOf, quantity, section } from "../../schema/keys.js";
import { conductorKeys } from "../materials/conductor.js";
import { magnetKeys } from "../materials/magnet.js";
import { steelSchema } from "../materials/steel.js";

const length = (description: string): z.ZodType<number> =>
  quantity("length", { min: 1e-6, max: 100 }).describe(description);

export const radialKeys = section(() => ({
  ratedSpeed: quantity("angularSpeed", { min: 1e-3, max: 1e6 }).describe("Speed at which EMF and losses are reported"),
  polePairs: count(1, 500).describe("Half the number of magnets"),
  slots: count(3, 1000).describe("Number of stator slots"),
  stackLength: length("Axial length of the iron and the magnets"),
  rotorRadius: length("Radius of the rotor iron, under the magnets"),
  airGap: length("From the magnets to the stator bore, with any sleeve or bandage"),
  magnet: section(() => ({
    thickness: length("Radial thickness"),
    arc: quantity("ratio", { min: 0.01 }).describe("Share of the pole pitch that a magnet covers"),
    magnetisation: oneOf(["radial", "inverse-r"])
      .default("radial")
      .describe("radial: uniform arcs. inverse-r: remanence falling as 1/r, as for blocks laid on the rotor iron"),
    ...magnetKeys.shape,
  })).describe("Radially magnetised arcs on the rotor's surface"),
  winding: section(() => ({
    layers: count(1, 2).describe("Coil sides in a slot"),
    coilSpan: count(1, 999).describe("In slots; 1 is a coil round one tooth"),
    turnsPerCoil: count(1, 100_000).describe("Turns in each coil"),
    parallelPaths: count(1, 1000).default(1).describe("Parallel groups of coils in each phase"),
    copperArea: quantity("area", { min: 1e-12 }).describe("Bare cross-section of one turn, all its strands together"),
    ...conductorKeys.shape,
  })).describe("A three-phase winding in star, laid out from the slots, poles, layers and span"),
  skew: section(() => ({
    angle: quantity("angle", { min: 0 }).describe("Mechanical angle between the two ends of the stack"),
    steps: count(2, 100).optional().describe("Number of straight segments; a continuous twist unless given"),
  }))
    .optional()
    .describe("Twist of the slots or magnets along the stack"),
  stackingFactor: quantity("ratio", { min: 0.5, max: 1 }).default(1).describe("Share of the stack that is iron"),
}));

export const slotOpening = length("Width of the slot's mouth at the bore");

export const slotShapeKeys = section(() => ({
  shoeHeight: nonNegative("length").describe("Depth of the parallel mouth"),
  wedgeHeight: nonNegative("length").describe("Depth over which the mouth widens to the slot"),
  bottomRadius: length("Radius of the slot's bottom"),
}));

export const ironKeys = section(() => ({
  toothWidth: length("Of the parallel-sided teeth"),
  statorYoke: length("Radial thickness behind the slots"),
  rotorYoke: length("Radial thickness of the rotor iron; the rotor's radius if it is solid"),
  steel: steelSchema.describe("A name such as M400-50A, a maker's {file}, or data such as {bh, losses}"),
}));

export type RadialMachine = z.output<typeof radialKeys> & { slot: { opening: number } };
