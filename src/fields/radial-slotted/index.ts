// Hsieh and Hsu, "A Generalized Magnetic Circuit Modeling Approach for Design of Surface Permanent Magnet Machines".
import * as z from "zod";
import { interpolate } from "../../numerics/interpolation.js";
import { oneOf, quantity, section } from "../../schema/keys.js";
import { type Steel, resolveSteel } from "../materials/steel.js";
import { type CrossSection, Sector, gapWaveform } from "../radial/cross-section.js";
import { synchronous } from "../radial/gap.js";
import {
  type Annulus,
  type SlotShape,
  annulusOf,
  pitchCircuit,
  shapeWarnings,
  slotShapeOf,
} from "../radial/geometry.js";
import { ironKeys, radialKeys, slotOpening, slotShapeKeys } from "../radial/keys.js";
import { copperOf } from "../radial/leakage.js";
import { gapFluxDensity, solveMagnetField } from "../radial/magnet-field.js";
import {
  type Figure,
  circuitOf,
  magnetFluxDensity,
  present,
  shortCircuitFigures,
  slotLayout,
  windingFigures,
} from "../radial/results.js";
import { ironLoss, teethOf, yokeOf } from "../radial/stator-iron.js";
import { layOutWinding, skewFactor } from "../radial/winding.js";
import { shortCircuitPeak } from "../short-circuit.js";
import type { MachineDrawing, MachineSolution } from "../solution.js";
import { extendedPaths, paperPaths } from "./air-paths.js";
import { type IronPaths, Network, type OperatingPoint } from "./network.js";

const schema = section(() => ({
  type: z.literal("radial-slotted"),
  model: oneOf(["extended", "paper"])
    .default("extended")
    .describe("extended: with slot openings and all leakage. paper: the published network, for comparison"),
  ...radialKeys.shape,
  slot: section(() => ({ opening: slotOpening, ...slotShapeKeys.shape })).describe("The shape of a slot"),
  ...ironKeys.shape,
  ratedCurrentRms: quantity("current", { above: 0, max: 1e7 })
    .optional()
    .describe("Phase current at which the loaded figures are reported; else that of 5 A/mm^2"),
}));
type SlottedMachine = z.output<typeof schema>;

/** A/m², rms: usual for an air-cooled machine. */
const USUAL_CURRENT_DENSITY = 5e6;
/** Shares of the steady short-circuit current at which the inductance is tabulated. */
const CURRENT_SHARES = [0.125, 0.25, 0.375, 0.5, 0.75, 1, 1.5, 2, 3];
/** The iron counts as saturated where incremental inductance has fallen to this share of its no-load value. */
const SATURATED_SHARE = 0.8;
/** T: beyond this, flux leaves the iron by paths that the ring lacks. */
const DEEP_SATURATION = 2;
/** A/m: about 1.65 T in electrical steel. */
const SHOE_FIELD_LIMIT = 2500;

/** After the paper's (14) to (16). */
function ironPaths(machine: SlottedMachine, { slotAngle, boreRadius }: Annulus, { curve }: Steel): IronPaths {
  const { rotorRadius, rotorYoke, statorYoke, toothWidth, slot } = machine;
  const depth = machine.stackLength * machine.stackingFactor;
  // The paper also puts the way down into the rotor yoke in series with the way along it.
  const intoRotor = machine.model === "paper" ? (2 * rotorYoke ** 2) / (slotAngle * (rotorRadius - rotorYoke / 4)) : 0;
  // It carries a tooth's full flux density through the shoe and half the yoke, where the flux has in fact spread out.
  const toothEnds = machine.model === "paper" ? statorYoke / 2 : toothWidth / 4 - slot.shoeHeight;
  return {
    curve,
    tooth: { length: slot.bottomRadius - boreRadius + toothEnds, area: toothWidth * depth },
    statorYoke: { length: slotAngle * (slot.bottomRadius + statorYoke / 2), area: statorYoke * depth },
    rotorYoke: { length: slotAngle * (rotorRadius - rotorYoke / 2) + intoRotor, area: rotorYoke * depth },
  };
}

/** Incremental synchronous inductance against peak current in phase with the EMF, where it falls soonest. */
function saturation(
  network: Network,
  noLoad: OperatingPoint,
): { currentPeak: number[]; synchronous: number[]; onset?: number } {
  const unsaturated = synchronous(noLoad.inductance);
  const loads = CURRENT_SHARES.map((share) => (share * noLoad.fluxLinkageD) / unsaturated);
  const currentPeak = [0, ...loads];
  const values = [unsaturated, ...loads.map((current) => synchronous(network.operate(0, -current).inductance))];
  const limit = SATURATED_SHARE * unsaturated;
  const i = values.findIndex((value) => value < limit);
  const onset =
    i < 0 ? undefined : interpolate([values[i], values[i - 1]], [currentPeak[i], currentPeak[i - 1]], limit);
  return { currentPeak, synchronous: values, onset };
}

function densityFigures(annulus: Annulus, { fluxDensity, opposingMmf }: OperatingPoint, indent = ""): Figure[] {
  return [
    ["toothFluxDensity", `${indent}tooth flux density`, fluxDensity.tooth, "T"],
    ["statorYokeFluxDensity", `${indent}stator yoke flux density`, fluxDensity.statorYoke, "T"],
    ["rotorYokeFluxDensity", `${indent}rotor yoke flux density`, fluxDensity.rotorYoke, "T"],
    ["magnetFluxDensity", `${indent}magnet flux density, least`, magnetFluxDensity(annulus, opposingMmf), "T"],
  ];
}

/** Generating, with sinusoidal current in phase with the EMF. */
function loadFigures(machine: SlottedMachine, annulus: Annulus, network: Network): Figure[] {
  const { copperArea, parallelPaths } = machine.winding;
  const currentRms = machine.ratedCurrentRms ?? USUAL_CURRENT_DENSITY * copperArea * parallelPaths;
  const point = network.operate(0, -Math.SQRT2 * currentRms);
  const torque = 1.5 * machine.polePairs * point.fluxLinkageD * Math.SQRT2 * currentRms * skewFactor(machine, 1);
  return [
    ["currentRms", machine.ratedCurrentRms ? "At rated current, rms" : "At 5 A/mm², rms", currentRms, "A"],
    ["torque", "  torque, current in phase with EMF", torque, "N m"],
    ["inductance", "  incremental inductance", synchronous(point.inductance), "H"],
    ...densityFigures(annulus, point, "  "),
  ];
}

/** A shoe gathers the gap's flux over half a slot and passes it to the tooth. The ring takes it as ideal iron. */
function shoesSaturate(
  { boreRadius, slotOpening }: Annulus,
  shape: SlotShape,
  { curve }: Steel,
  gapTesla: number,
): boolean {
  const halfSlot = boreRadius * shape.halfAngle(shape.topRadius);
  const overhangs = halfSlot > 0.6 * slotOpening;
  return overhangs && gapTesla * halfSlot > curve.fluxDensity(SHOE_FIELD_LIMIT) * (shape.topRadius - boreRadius);
}

function rangeWarnings(
  machine: SlottedMachine,
  { curve }: Steel,
  { fluxDensity }: OperatingPoint,
  thinShoes: boolean,
): string[] {
  const highest = Math.max(...Object.values(fluxDensity));
  const reaches = `the iron reaches ${highest.toFixed(2)} T at no load`;
  return [
    machine.model === "paper" &&
      "the paper's network overstates the EMF by 5 to 9 % and can miss the inductance by 40 %",
    thinShoes &&
      "the tooth shoes saturate, which is left out and can make the inductance a third too high; deepen the shoe or wedge",
    highest > curve.lastFluxDensity && `${reaches}, beyond the end of its B-H curve`,
    highest > DEEP_SATURATION && `${reaches}; so deep in saturation the network is only a rough guide`,
  ].filter((warning) => warning !== false);
}

function draw(
  machine: SlottedMachine,
  parts: Pick<CrossSection, "annulus" | "winding"> & { shape: SlotShape },
  network: Network,
  gap: number[],
): MachineDrawing {
  const shaftRadius = machine.rotorRadius - machine.rotorYoke;
  const section = { ...parts, shaftRadius, outerRadius: machine.slot.bottomRadius + machine.statorYoke };
  const densities = network.fluxDensities();
  return {
    views: [
      { title: "Cross-section", shapes: Sector.whole(section).shapes(), fluxLines: [] },
      {
        title: "Flux density in the network at no load",
        shapes: Sector.detail(section).shapes(densities),
        fluxLines: [],
      },
    ],
    gapFluxDensity: gapWaveform(gap),
  };
}

function solve(machine: SlottedMachine): MachineSolution {
  const annulus = annulusOf(machine);
  const winding = layOutWinding(machine);
  const shape = slotShapeOf(annulus, machine.slot, machine.toothWidth);
  const copper = copperOf(machine, annulus, winding, shape);
  const steel = resolveSteel(machine.steel, "steel");
  const field = solveMagnetField(annulus);
  const air = machine.model === "paper" ? paperPaths(annulus, shape) : extendedPaths(annulus, shape, winding, field);
  const network = new Network(annulus, winding, ironPaths(machine, annulus, steel), air);

  const yokeFlux = network.yokeFluxHarmonics();
  const noLoad = network.operate(0, 0);
  const { onset, ...inductanceByCurrent } = saturation(network, noLoad);
  const load = present(loadFigures(machine, annulus, network));
  const iron = ironLoss(machine, steel, [
    teethOf(machine, annulus, shape, yokeFlux),
    yokeOf(machine, shape.bottomRadius, machine.statorYoke, yokeFlux),
  ]);
  const endTurn = copper.endInductance;
  const circuit = circuitOf(
    machine,
    { annulus, winding, copper, yokeFlux },
    synchronous(noLoad.inductance) + endTurn,
    iron.drag,
  );
  const shortCircuit = shortCircuitFigures(annulus, network.operate(-shortCircuitPeak(circuit), 0).opposingMmf);

  const { magnetArea, gapArea } = pitchCircuit(annulus);
  const underTooth = (magnetFluxDensity(annulus, noLoad.opposingMmf) * magnetArea) / gapArea;
  const ironShare = magnetFluxDensity(annulus, noLoad.opposingMmf) / magnetFluxDensity(annulus, 0);
  const { details, highlights } = present([
    ...windingFigures(machine, winding, copper),
    ["gapFluxDensity", "Gap flux density, under a tooth", underTooth, "T"],
    ...densityFigures(annulus, noLoad),
    ...shortCircuit.figures,
  ]);
  return {
    circuit: onset === undefined ? circuit : { ...circuit, saturationCurrentPeak: onset },
    inductance: { ...noLoad.inductance, synchronous: synchronous(noLoad.inductance), additional: endTurn, endTurn },
    losses: iron.losses,
    details: { ...details, load: load.details, inductanceByCurrent, slotLayout: slotLayout(winding) },
    highlights: [...highlights, ...load.highlights],
    warnings: [
      ...rangeWarnings(machine, steel, noLoad, shoesSaturate(annulus, shape, steel, underTooth)),
      ...shapeWarnings(annulus),
      ...copper.warnings,
      ...iron.warnings,
      ...shortCircuit.warnings,
    ],
    draw: () =>
      draw(
        machine,
        { annulus, winding, shape },
        network,
        gapFluxDensity(annulus, field).map((tesla) => tesla * ironShare),
      ),
  };
}

export const radialSlotted = { schema, solve };
