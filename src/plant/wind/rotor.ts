import * as z from "zod";
import { clamp, indexBelow } from "../../numerics/interpolation.js";
import { orFile } from "../../schema/data-file.js";
import { either, isMapping, nonNegative, positive, quantity, section } from "../../schema/keys.js";
import { Curve, pointList, rises } from "../curve.js";

/** The analytic curve's own peak, and the tip-speed ratios between which it is used. */
const ANALYTIC = { cp: 0.48, ratio: 8.1, least: 0.5, greatest: 20 };
/** Of the best point's: the least torque coefficient at rest, and the least fall of Cp beyond a table. */
const STARTING_TORQUE = 0.1;
const LEAST_FALL = 0.25;

const coefficient = quantity("ratio", { max: 1 });
const surface = section(() => ({
  tipSpeedRatio: z.array(nonNegative("ratio")).min(2).refine(rises, "must rise").describe("One for each row"),
  pitch: z.array(quantity("angle")).min(1).refine(rises, "must rise").describe("One for each column"),
  cp: z.array(z.array(coefficient)).describe("Rows of Cp"),
})).refine(
  ({ tipSpeedRatio, pitch, cp }) =>
    cp.length === tipSpeedRatio.length && cp.every((row) => row.length === pitch.length),
  "needs a row of cp for each tipSpeedRatio, with a value for each pitch",
);
const analytic = section(() => ({
  type: z.literal("analytic"),
  best: quantity("ratio", { above: 0, max: 1 }).default(ANALYTIC.cp).describe("Its greatest Cp"),
  bestTipSpeedRatio: positive("ratio").default(ANALYTIC.ratio).describe("Where that lies"),
}));
type CpSpec = [ratio: number, cp: number][] | z.output<typeof surface | typeof analytic>;

export const cpSchema = (): z.ZodType<CpSpec> =>
  orFile(
    "cp",
    either([pointList(nonNegative("ratio"), coefficient), surface, analytic], (input) =>
      isMapping(input) ? ("cp" in input || "pitch" in input ? 1 : 2) : 0,
    ),
  );

/** Cp by tip-speed ratio and pitch in rad, and the ratios at which it is known. */
interface CpMap {
  at(ratio: number, pitch: number): number;
  ratios: readonly number[];
}

function curveMap(points: [number, number][]): CpMap {
  const curve = new Curve(points);
  return { at: (ratio) => curve.at(ratio), ratios: points.map(([ratio]) => ratio) };
}

function surfaceMap({ tipSpeedRatio: ratios, pitch: pitches, cp }: z.output<typeof surface>): CpMap {
  const rows = cp.map((row) => new Curve(row.map((value, column) => [pitches[column], value])));
  const at = (ratio: number, pitch: number): number => {
    const i = clamp(indexBelow(ratios, ratio), 0, ratios.length - 2);
    const low = rows[i].at(pitch);
    return low + ((rows[i + 1].at(pitch) - low) * (ratio - ratios[i])) / (ratios[i + 1] - ratios[i]);
  };
  return { at, ratios };
}

/** The usual exponential fit, in λ and β in degrees, stretched to the given peak. */
function analyticMap({ best, bestTipSpeedRatio }: z.output<typeof analytic>): CpMap {
  const stretch = bestTipSpeedRatio / ANALYTIC.ratio;
  const at = (ratio: number, pitch: number): number => {
    const lambda = ratio / stretch;
    const beta = Math.max(0, (pitch * 180) / Math.PI);
    const inverse = 1 / (lambda + 0.08 * beta) - 0.035 / (beta * beta * beta + 1);
    return (
      (best / ANALYTIC.cp) * (0.5176 * (116 * inverse - 0.4 * beta - 5) * Math.exp(-21 * inverse) + 0.0068 * lambda)
    );
  };
  const ratios = [ANALYTIC.least, ANALYTIC.ratio, ANALYTIC.greatest - 1, ANALYTIC.greatest];
  return { at, ratios: ratios.map((ratio) => ratio * stretch) };
}

/** A rotor's torque coefficient, Cp/λ, carried on to standstill, reverse and no wind. */
export class Rotor {
  readonly bestRatio: number;
  readonly bestCp: number;
  /** What a table covers; a formula covers everything. */
  readonly range = { leastRatio: -Infinity, greatestRatio: Infinity, leastPitch: -Infinity, greatestPitch: Infinity };
  readonly followsPitch: boolean;
  private readonly map: CpMap;
  /** Cp/λ is taken from the map between `first` and `last`. */
  private readonly first: number;
  private readonly beforeLast: number;
  private readonly last: number;
  private readonly startingTorque: number;

  /** The best point is sought at the working `pitch`. */
  constructor(spec: CpSpec, pitch: number) {
    const isCurve = Array.isArray(spec);
    const isFormula = "type" in spec;
    const map = (this.map = isCurve ? curveMap(spec) : isFormula ? analyticMap(spec) : surfaceMap(spec));
    const { ratios } = map;
    const positives = ratios.filter((ratio) => ratio > 0);
    this.bestRatio = positives.reduce((best, ratio) => (map.at(ratio, pitch) > map.at(best, pitch) ? ratio : best));
    this.bestCp = map.at(this.bestRatio, pitch);
    // From (0, 0) the first segment has a constant Cp/λ. From any other Cp at rest it would be infinite.
    this.first = ratios[0] === 0 && map.at(0, pitch) !== 0 ? 0.1 * positives[0] : positives[0];
    [this.beforeLast, this.last] = ratios.slice(-2);
    this.startingTorque = ratios[0] === 0 || isFormula ? -Infinity : (STARTING_TORQUE * this.bestCp) / this.bestRatio;
    this.followsPitch = isFormula || (!isCurve && spec.pitch.length > 1);
    if (!isFormula) Object.assign(this.range, { leastRatio: ratios[0] || -Infinity, greatestRatio: this.last });
    if (!isFormula && !isCurve && this.followsPitch)
      Object.assign(this.range, { leastPitch: spec.pitch[0], greatestPitch: spec.pitch.at(-1) });
  }

  torqueCoefficient(ratio: number, pitch: number): number {
    const { map, first, last, beforeLast } = this;
    if (ratio < first) {
      const edge = map.at(first, pitch) / first;
      const atRest = Math.max(edge, this.startingTorque);
      return atRest + ((edge - atRest) * Math.max(0, ratio)) / first;
    }
    if (ratio <= last) return map.at(ratio, pitch) / ratio;
    const edge = map.at(last, pitch);
    const slope = (edge - map.at(beforeLast, pitch)) / (last - beforeLast);
    return (edge + Math.min(slope, (-LEAST_FALL * this.bestCp) / this.bestRatio) * (ratio - last)) / ratio;
  }
}
