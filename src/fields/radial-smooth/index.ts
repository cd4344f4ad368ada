// Polinder and Hoeijmakers, "Analytic Calculation of the Magnetic Field in PM Machines": surface magnets inside a
// smooth bore of ideal iron, with each slot's current as a sheet across its opening.
import * as z from "zod";
import { oddSeriesPeak } from "../../numerics/series.js";
import { refuse } from "../../schema/errors.js";
import { section } from "../../schema/keys.js";
import { resolveSteel } from "../materials/steel.js";
import { Gap, synchronous } from "../radial/gap.js";
import { type Annulus, type SlotShape, annulusOf, shapeWarnings, slotShapeOf } from "../radial/geometry.js";
import { ironKeys, radialKeys, slotOpening, slotShapeKeys } from "../radial/keys.js";
import { copperOf, slotInductance, slotPermeance } from "../radial/leakage.js";
import { gapFluxDensity, solveMagnetField } from "../radial/magnet-field.js";
import { circuitOf, present, shortCircuitFigures, slotLayout, windingFigures } from "../radial/results.js";
import { type IronPart, ironLoss, teethOf, yokeOf } from "../radial/stator-iron.js";
import { layOutWinding } from "../radial/winding.js";
import { shortCircuitPeak } from "../short-circuit.js";
import type { MachineSolution } from "../solution.js";
import { drawSmooth } from "./draw.js";

const schema = section(() => ({
  type: z.literal("radial-smooth"),
  ...radialKeys.shape,
  slot: section(() => ({ opening: slotOpening, ...slotShapeKeys.partial().shape })).describe(
    "Its opening; with the rest of its shape and a toothWidth, slot and end leakage are added",
  ),
  ...ironKeys.partial().shape,
}));
type SmoothMachine = z.output<typeof schema>;

/** T: above this, ordinary electrical steel is no longer nearly ideal. */
const SATURATING = 1.6;
/** Openings wider than this share of magnet and gap together cost more than about 2 % of the flux. */
const WIDE_OPENING = 0.7;

function givenShape(machine: SmoothMachine, annulus: Annulus): SlotShape | undefined {
  const { slot, toothWidth, statorYoke, steel } = machine;
  const { shoeHeight = 0, wedgeHeight = 0 } = slot;
  const given = [slot.shoeHeight, slot.wedgeHeight, slot.bottomRadius, toothWidth, statorYoke, steel];
  if (given.every((value) => value === undefined)) return undefined;
  const needed = (key: string): never => refuse(key, "is missing; the slot's shape needs it");
  const bottomRadius = slot.bottomRadius ?? needed("slot.bottomRadius");
  if (steel !== undefined && statorYoke === undefined) refuse("statorYoke", "is missing; iron loss needs it");
  return slotShapeOf(annulus, { shoeHeight, wedgeHeight, bottomRadius }, toothWidth ?? needed("toothWidth"));
}

function rangeWarnings(
  annulus: Annulus,
  shape: SlotShape | undefined,
  peaks: Record<string, number | undefined>,
): string[] {
  const remedy = 'the EMF is overstated; use "type: radial-slotted"';
  const warnings = Object.entries(peaks).flatMap(([part, tesla = 0]) =>
    tesla > SATURATING ? `the ${part} would carry ${tesla.toFixed(2)} T and saturate, so ${remedy}` : [],
  );
  if (annulus.slotOpening > WIDE_OPENING * (annulus.boreRadius - annulus.rotorRadius)) {
    warnings.push(`the slot openings are too wide for a smooth bore, so ${remedy}`);
  }
  if (!shape)
    warnings.push(
      'slot and end leakage are left out, so the inductance is too low; add "slot.bottomRadius" and "toothWidth"',
    );
  return [...warnings, ...shapeWarnings(annulus)];
}

function solve(machine: SmoothMachine): MachineSolution {
  const { polePairs, stackLength, statorYoke, rotorYoke, steel } = machine;
  const annulus = annulusOf(machine);
  const winding = layOutWinding(machine);
  const shape = givenShape(machine, annulus);
  const copper = copperOf(machine, annulus, winding, shape);

  const field = solveMagnetField(annulus);
  const gap = new Gap(annulus, 1);
  const yokeFlux = field(annulus.boreRadius).map(
    (potential, i) => stackLength * potential * gap.openingFactor(polePairs * (2 * i + 1)),
  );
  const main = gap.inductance(winding);
  const slotLeakage = shape ? synchronous(slotInductance(winding, slotPermeance(annulus, shape, winding))) : 0;
  const additional = slotLeakage + copper.endInductance;

  const teeth = shape && teethOf(machine, annulus, shape, yokeFlux);
  const yoke = shape && statorYoke ? yokeOf(machine, shape.bottomRadius, statorYoke, yokeFlux) : undefined;
  const rotorFlux = stackLength * oddSeriesPeak(field(annulus.rotorRadius), Math.sin);
  const rotorPeak = rotorYoke && rotorFlux / (rotorYoke * stackLength * machine.stackingFactor);
  const iron = steel ? ironLoss(machine, resolveSteel(steel, "steel"), [teeth, yoke] as IronPart[]) : undefined;

  const circuit = circuitOf(
    machine,
    { annulus, winding, copper, yokeFlux },
    synchronous(main) + additional,
    iron?.drag ?? [],
  );
  const mmfPerAmpere = (1.5 * winding.linkage(1)) / (Math.PI * polePairs);
  const shortCircuit = shortCircuitFigures(annulus, mmfPerAmpere * shortCircuitPeak(circuit));
  const { details, highlights } = present([
    ...windingFigures(machine, winding, copper),
    ["slotLeakageInductance", "Slot leakage", shape && slotLeakage, "H"],
    ["gapFluxDensity", "Gap flux density, peak", oddSeriesPeak(gapFluxDensity(annulus, field), Math.cos), "T"],
    ["toothFluxDensity", "Tooth flux density", teeth?.peak, "T"],
    ["statorYokeFluxDensity", "Stator yoke flux density", yoke?.peak, "T"],
    ["rotorYokeFluxDensity", "Rotor yoke flux density", rotorPeak, "T"],
    ...shortCircuit.figures,
  ]);
  return {
    circuit,
    inductance: { ...main, synchronous: synchronous(main), additional, endTurn: shape && copper.endInductance },
    losses: iron?.losses ?? {},
    details: { ...details, slotLayout: slotLayout(winding) },
    highlights,
    warnings: [
      ...rangeWarnings(annulus, shape, { teeth: teeth?.peak, "stator yoke": yoke?.peak, "rotor yoke": rotorPeak }),
      ...copper.warnings,
      ...(iron?.warnings ?? []),
      ...shortCircuit.warnings,
    ],
    draw: () => drawSmooth({ annulus, winding, shape, statorYoke, rotorYoke }, field),
  };
}

export const radialSmooth = { schema, solve };
