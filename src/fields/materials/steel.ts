import * as z from "zod";
import { orFile } from "../../schema/data-file.js";
import { refuse } from "../../schema/errors.js";
import { either, isMapping, nonNegative, oneOf, positive, quantity, section } from "../../schema/keys.js";
import { BhCurve } from "./bh-curve.js";
import { type IronLossModel, fitIronLoss } from "./iron-loss.js";
import { STEEL_GRADES, type SteelGrade } from "./steel-grades.js";

const MOST_ROWS = 10_000;

const bhTable = (): z.ZodType<[h: number, b: number][]> =>
  z
    .array(z.tuple([nonNegative("fieldStrength"), nonNegative("fluxDensity")], "must be [H, B]"))
    .max(MOST_ROWS, `must have at most ${MOST_ROWS} points`)
    .superRefine((points, context) => {
      const complain = (message: string, ...path: number[]): void =>
        context.addIssue({ code: "custom", message, path });
      if (!points.some(([h, b]) => h > 0 && b > 0)) return complain("needs a point [H, B] above zero");
      if (points.some(([, b]) => b > 20)) return complain("has B above 20 T; write each point as [H in A/m, B in T]");
      const falls = points.findIndex(([h, b], i) => i > 0 && (h <= points[i - 1][0] || b <= points[i - 1][1]));
      if (falls > 0) complain("must have higher H and B than the point before it", falls);
    });

const lossTable = (): z.ZodType<[frequency: number, b: number, loss: number][]> =>
  z
    .array(
      z.tuple(
        [positive("frequency"), quantity("fluxDensity", { min: 0, max: 3 }), nonNegative("specificPower")],
        "must be [frequency, peak B, W/kg]",
      ),
    )
    .max(MOST_ROWS, `must have at most ${MOST_ROWS} rows`)
    .refine((rows) => rows.some(([, b, loss]) => b > 0 && loss > 0), "needs a row with a loss above zero");

const dataKeys = section(() => ({
  bh: orFile("bh", bhTable()).optional().describe("The magnetisation curve, as a list of [H, B] or a {file}"),
  losses: lossTable().optional().describe("Loss under a sine wave, as a list of [frequency, peak B, W/kg]"),
  density: quantity("density", { min: 1000, max: 20_000 }).optional().describe("The material's, or else 7650 kg/m^3"),
}));

const gradeName = oneOf(Object.keys(STEEL_GRADES) as [string, ...string[]]);
const nameOr = <T>(data: z.ZodType<T>): z.ZodType<string | T> =>
  either([gradeName, orFile("steel", data)], (input) => (isMapping(input) || input === undefined ? 1 : 0));

/** Its shape is spread into a section that describes a core. A figure given beside a `material` replaces that material's. */
export const steelKeys = section(() => ({
  material: nameOr(dataKeys).optional().describe("A named steel, such as M400-50A, or a maker's {file}"),
  ...dataKeys.shape,
  relativePermeability: quantity("ratio", { min: 1, max: 1e9 })
    .optional()
    .describe("For iron that does not saturate, in place of a curve"),
  conductivity: nonNegative("conductivity").optional().describe("The material's, or else 0"),
  laminationThickness: positive("length").optional().describe("Splits losses given at only one frequency"),
}));
type SteelKeys = z.output<typeof steelKeys>;

/** A steel on its own: a name, a `{file}`, or a mapping of `steelKeys`. */
export const steelSchema = nameOr(steelKeys);

export interface Steel {
  curve: BhCurve;
  /** Set where the iron was given as linear. */
  relativePermeability?: number;
  /** kg/m³ */
  density: number;
  /** S/m */
  conductivity: number;
  /** Undefined without loss data. */
  loss?: IronLossModel;
}

/** The properties that the section at the dotted `key` names or gives. */
export function resolveSteel(input: string | SteelKeys, key: string): Steel {
  const given: SteelKeys = typeof input === "string" ? { material: input } : input;
  const base: Partial<SteelGrade> =
    typeof given.material === "string" ? STEEL_GRADES[given.material] : (given.material ?? {});
  const { relativePermeability } = given;
  if (relativePermeability !== undefined && given.bh) refuse(key, 'takes "bh" or "relativePermeability", not both');
  const curve =
    relativePermeability === undefined
      ? new BhCurve(given.bh ?? base.bh ?? refuse(key, 'needs a "material", a "bh" curve or a "relativePermeability"'))
      : BhCurve.linear(relativePermeability);
  const density = given.density ?? base.density ?? 7650;
  const conductivity = given.conductivity ?? base.conductivity ?? 0;
  const thickness = given.laminationThickness ?? base.laminationThickness ?? 0;
  const classicalEddy = ((Math.PI * thickness) ** 2 * conductivity) / (6 * density);
  const rows = (given.losses ?? base.losses)?.filter(([, b, loss]) => b > 0 && loss > 0);
  const loss = rows && fitIronLoss(rows, classicalEddy > 0 ? classicalEddy : undefined);
  return { curve, relativePermeability, density, conductivity, loss };
}
