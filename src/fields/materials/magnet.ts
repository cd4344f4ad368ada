import type * as z from "zod";
import { REFERENCE_TEMPERATURE } from "../../schema/constants.js";
import { refuse } from "../../schema/errors.js";
import { oneOf, quantity, section } from "../../schema/keys.js";
import { formatQuantity } from "../../schema/units.js";
import { perKelvin } from "../keys.js";
import { MAGNET_GRADES, type MagnetGrade } from "./magnet-grades.js";

/** Its shape is spread into a machine's `magnet` section. A figure given beside a `material` replaces that grade's. */
export const magnetKeys = section(() => ({
  material: oneOf(Object.keys(MAGNET_GRADES) as [string, ...string[]])
    .optional()
    .describe("A named grade, such as N42, N38SH, Sm2Co17-26 or Y30; or else give the remanence"),
  remanence: quantity("fluxDensity", { above: 0, max: 2.5 }).optional().describe("B_r at 20 °C"),
  relativePermeability: quantity("ratio", { min: 1, max: 10 })
    .optional()
    .describe("Recoil permeability; the material's, or else 1"),
  intrinsicCoercivity: quantity("fieldStrength", { min: 1e4 })
    .optional()
    .describe("H_cJ at 20 °C, for the demagnetisation margin"),
  remanenceTemperatureCoefficient: perKelvin.optional().describe("Such as -0.12 %/K; the material's, or else 0"),
  coercivityTemperatureCoefficient: perKelvin.optional().describe("Such as -0.6 %/K; the material's, or else 0"),
}));

export type Magnet = Omit<MagnetGrade, "intrinsicCoercivity"> & Partial<MagnetGrade>;

/** The properties that a `magnet` section names or gives. */
export function resolveMagnet(given: z.output<typeof magnetKeys>): Magnet {
  const grade: Partial<MagnetGrade> = given.material === undefined ? {} : MAGNET_GRADES[given.material];
  const take = (key: keyof MagnetGrade): number | undefined => given[key] ?? grade[key];
  return {
    remanence: take("remanence") ?? refuse("magnet", 'needs a "material", such as N42, or a "remanence"'),
    relativePermeability: take("relativePermeability") ?? 1,
    intrinsicCoercivity: take("intrinsicCoercivity"),
    remanenceTemperatureCoefficient: take("remanenceTemperatureCoefficient") ?? 0,
    coercivityTemperatureCoefficient: take("coercivityTemperatureCoefficient") ?? 0,
  };
}

/** Irreversible loss sets in at the knee of the curve, taken as this share of H_cJ. */
const KNEE_SHARE = 0.9;
/** K: the makers' coefficients are averages that say nothing beyond this. */
const HOTTEST = REFERENCE_TEMPERATURE + 180;
const ORDINARY_WARMTH = REFERENCE_TEMPERATURE + 40;

export interface Demagnetisation {
  /** 1 − reverse field / knee field at 20 °C; negative means lasting damage. */
  margin: number;
  /** K: where warming uses the margin up, if it does so below 200 °C. */
  temperatureLimit?: number;
  warnings: string[];
}

/**
 * How near `reverseField` (A/m at 20 °C, at short circuit) takes the magnet to its knee; undefined without a coercivity.
 * The short-circuit field scales with the remanence, which drives the current too.
 */
export function demagnetisation(magnet: Magnet, reverseField: number): Demagnetisation | undefined {
  if (magnet.intrinsicCoercivity === undefined) return undefined;
  const share = reverseField / (KNEE_SHARE * magnet.intrinsicCoercivity);
  const margin = 1 - share;
  const remedy = "use thicker magnets or a grade of higher coercivity";
  if (margin <= 0) return { margin, warnings: [`a short circuit demagnetises the magnets at 20 °C; ${remedy}`] };
  const lossPerKelvin = share * magnet.remanenceTemperatureCoefficient - magnet.coercivityTemperatureCoefficient;
  const temperatureLimit = REFERENCE_TEMPERATURE + margin / lossPerKelvin;
  if (lossPerKelvin <= 0 || temperatureLimit > HOTTEST) return { margin, warnings: [] };
  const warning = `a short circuit demagnetises the magnets above ${formatQuantity(temperatureLimit, "K")}; ${remedy}`;
  return { margin, temperatureLimit, warnings: temperatureLimit < ORDINARY_WARMTH ? [warning] : [] };
}
