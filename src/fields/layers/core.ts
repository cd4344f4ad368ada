// Back iron: its keys, the flux density in it, and the permeability that stands in for its saturation.
import * as z from "zod";
import { Complex } from "../../numerics/complex.js";
import { findRoot } from "../../numerics/roots.js";
import { MU_0 } from "../../schema/constants.js";
import { positive, section } from "../../schema/keys.js";
import { formatQuantity } from "../../schema/units.js";
import { STEEL_GRADES } from "../materials/steel-grades.js";
import { type Steel, resolveSteel, steelKeys } from "../materials/steel.js";
import { size } from "./keys.js";
import { rotorOrders } from "./patterns.js";
import { type Rotor, rotorField } from "./rotor-field.js";
import type { Layer } from "./stack.js";

export const statorCoreKeys = section(() => ({
  thickness: size().describe("Along the axis"),
  ...steelKeys.shape,
  laminated: z
    .boolean("must be true or false")
    .optional()
    .describe("Wound from insulated strip; so if the sheet's thickness is known, and otherwise solid"),
  coercivity: positive("fieldStrength").optional().describe("H_c, for hysteresis loss where there is no loss table"),
}));

export interface StatorCore extends Steel {
  thickness: number;
  laminated: boolean;
  laminationThickness?: number;
  coercivity?: number;
  /** Its flux density over that of a core no wider than the magnets. */
  fluxDensityFactor: number;
}

export function resolveStatorCore(given: z.output<typeof statorCoreKeys>, fluxDensityFactor: number): StatorCore {
  const { thickness, coercivity, material } = given;
  const named = typeof material === "string" ? STEEL_GRADES[material] : undefined;
  const laminationThickness = given.laminationThickness ?? named?.laminationThickness;
  const laminated = given.laminated ?? laminationThickness !== undefined;
  const steel = resolveSteel(given, "statorCore");
  return { ...steel, thickness, laminated, laminationThickness, coercivity, fluxDensityFactor };
}

/** Eddy currents in such a core change the field. */
export function isSolidConductor({ laminated, conductivity }: StatorCore): boolean {
  return !laminated && conductivity > 0;
}

export function statorLayer({ thickness, laminated, conductivity }: StatorCore, relativePermeability: number): Layer {
  return { thickness, relativePermeability, conductivity: laminated ? 0 : conductivity };
}

/** One figure for a flux density that varies around the machine: Das et al., equations 63 to 65. */
type SaturationRule = "mean" | "rms" | "max";

/** The peak at a sharp magnet edge grows without limit as harmonics are added, so that rule stops early. */
const HIGHEST_HARMONIC: Record<SaturationRule, number> = { mean: 99, rms: 99, max: 9 };
const SAMPLES_PER_POLE = 120;

interface Place {
  radius: number;
  layer: number;
  /** From 0 at the layer's bottom to 1 at its top. */
  height: number;
}

/** T: the size of the flux density at a place, by a rule, at a mechanical speed in rad/s. */
export function fluxDensityAt(
  rotor: Rotor,
  { radius, layer, height }: Place,
  speed: number,
  rule: SaturationRule,
): number {
  const orders = rotorOrders(rotor.polePairs, HIGHEST_HARMONIC[rule]);
  const waves = rotor.magnets.coefficients(radius, orders).map((remanence, i) => {
    const k = orders[i] / radius;
    const { potential, slope } = rotorField(rotor, k, orders[i], speed).at(layer, height);
    return { axial: potential.scale(remanence), tangential: slope.times(new Complex(0, remanence / k)) };
  });
  if (rule === "rms") return Math.sqrt(waves.reduce((sum, b) => sum + (b.axial.norm() + b.tangential.norm()) / 2, 0));
  const sizes = Array.from({ length: SAMPLES_PER_POLE }, (_, sample) => {
    let turn = Complex.polar(1, (Math.PI * sample) / SAMPLES_PER_POLE);
    const step = turn.times(turn);
    let [axial, tangential] = [0, 0];
    for (const wave of waves) {
      axial += wave.axial.re * turn.re - wave.axial.im * turn.im;
      tangential += wave.tangential.re * turn.re - wave.tangential.im * turn.im;
      turn = turn.times(step);
    }
    return Math.hypot(axial, tangential);
  });
  return rule === "max" ? Math.max(...sizes) : sizes.reduce((a, b) => a + b) / sizes.length;
}

const HIGHEST_PERMEABILITY = 1e7;

/** The relative permeability at which the model's flux density lies on the steel's curve. */
export function effectivePermeability(steel: Steel, fluxDensityWith: (relativePermeability: number) => number): number {
  if (steel.relativePermeability !== undefined) return steel.relativePermeability;
  const mismatch = (logPermeability: number): number => {
    const fluxDensity = Math.max(1e-12, fluxDensityWith(Math.exp(logPermeability)));
    return logPermeability + Math.log((MU_0 * steel.curve.fieldStrength(fluxDensity)) / fluxDensity);
  };
  const highest = Math.log(HIGHEST_PERMEABILITY);
  if (mismatch(0) >= 0) return 1;
  return mismatch(highest) <= 0 ? HIGHEST_PERMEABILITY : Math.exp(findRoot(mismatch, 0, highest, 1e-3));
}

/** Below this, one permeability no longer describes a saturated core well. */
const DEEPLY_SATURATED = 50;
/** T: more than any steel carries without saturating. */
const BEYOND_ANY_STEEL = 2;

export function saturationWarnings(key: string, steel: Steel, permeability: number, fluxDensity: number): string[] {
  if (steel.relativePermeability !== undefined) {
    const problem = `${key} is taken as linear but carries ${formatQuantity(fluxDensity, "T")}`;
    return fluxDensity > BEYOND_ANY_STEEL ? [`${problem}; give it a "material" or a "bh" curve`] : [];
  }
  const problem = `${key} is deeply saturated, to a relative permeability of ${Math.round(permeability)}`;
  return permeability < DEEPLY_SATURATED ? [`${problem}, so the EMF is uncertain by up to 30 %`] : [];
}
