import { extname } from "node:path";
import { solveGenerator } from "../fields/machines.js";
import { type Output, isStandardOutput, openOutput } from "../host/output.js";
import { ScenarioSource } from "../host/scenario-source.js";
import { parseOverride } from "../scenario/paths.js";
import type { Scenario } from "../scenario/schema.js";
import { InputError } from "../schema/errors.js";
import { type Range, checkRange } from "../schema/keys.js";
import { type Dimension, parseQuantity } from "../schema/units.js";
import { energyOfCurve } from "../studies/annual-energy.js";
import { firingAngleFor, speedCurve } from "../studies/curves.js";
import { operatingChart, powerCurve } from "../studies/power-curve.js";
import { VERSION } from "../version.js";
import { type Curves, curvesCsv, curvesSvg, curvesText } from "./curves-report.js";
import type { CurvesOptions } from "./curves.js";
import { readOption } from "./option-values.js";
import { printJson, printLines, printWarnings } from "./print.js";

const MEAN_WINDS = [4, 5, 6, 7, 8];
/** The share of the time beyond the power curve that is worth a warning. */
const UNCOUNTED = 0.01;

const bad = (message: string): InputError => new InputError({ message });

function quantityOf(
  option: string,
  text: string | undefined,
  dimension: Dimension,
  range: Range = {},
): number | undefined {
  return text === undefined
    ? undefined
    : readOption(option, () => checkRange(parseQuantity(text, dimension), dimension, range));
}

function study(scenario: Scenario, options: CurvesOptions): Curves {
  const maxSpeed = quantityOf("--max-speed", options.maxSpeed, "angularSpeed", { min: 1e-3, max: 1e6 });
  const firingAngle = quantityOf("--firing-angle", options.firingAngle, "angle", { min: -Math.PI / 6, max: Math.PI });
  const power = quantityOf("--power", options.power, "power");
  const speed = quantityOf("--speed", options.speed, "angularSpeed", { above: 0, max: 1e6 });
  const meanWind = quantityOf("--mean-wind", options.meanWind, "velocity", { above: 0, max: 100 });
  const shape = quantityOf("--shape", options.shape, "ratio", { min: 0.5, max: 20 });
  const maxWind = quantityOf("--max-wind", options.maxWind, "velocity", { above: 0, max: 100 });
  if (speed !== undefined && power === undefined)
    throw bad("--speed goes with --power; for the curves, use --max-speed");

  const { circuit: machine, warnings } = solveGenerator(scenario.machine);
  const about = { sixpulse: VERSION, name: scenario.name };
  const forPower = power === undefined ? undefined : firingAngleFor(scenario, power, { machine, speed });
  if (scenario.primeMover.type !== "wind-turbine") {
    if (options.against === "wind" || (meanWind ?? shape ?? maxWind) !== undefined)
      throw bad(`the options for wind need a wind turbine, and primeMover.type is ${scenario.primeMover.type}`);
    return {
      ...about,
      speedCurve: speedCurve(scenario, { machine, maxSpeed, firingAngle }),
      forPower,
      warnings,
      scenario,
    };
  }
  const curve = powerCurve(scenario, { machine, maxWind });
  const { generator, rotor } = operatingChart(scenario, { machine, maxSpeed, firingAngle });
  const annualEnergy = (meanWind ? [meanWind] : MEAN_WINDS).map((mean) =>
    energyOfCurve(curve.points, { meanWind: mean, shape }),
  );
  const uncounted = annualEnergy[0].shareBeyondCurve;
  const notes =
    uncounted > UNCOUNTED
      ? [`The wind is above --max-wind ${(100 * uncounted).toFixed(0)} % of the time, which counts as no power.`]
      : [];
  const wind = { powerCurve: curve, rotorCurves: rotor, annualEnergy };
  return { ...about, speedCurve: generator, ...wind, forPower, warnings: [...warnings, ...notes], scenario };
}

export async function curves(file: string, options: CurvesOptions): Promise<void> {
  const paths = [...new Set(options.out)];
  const isSvg = (path: string): boolean => extname(path).toLowerCase() === ".svg";
  const unknown = paths.find(
    (path) => !isStandardOutput(path) && !isSvg(path) && extname(path).toLowerCase() !== ".csv",
  );
  if (unknown !== undefined) throw bad(`--out takes a .csv or .svg file, not "${unknown}"`);
  const takesStandardOutput = paths.some(isStandardOutput);
  if (takesStandardOutput && options.json) throw bad("--json and --out - both need standard output; name a file");

  const source = new ScenarioSource(file);
  const { value: scenario, warnings, locate } = await source.load((options.set ?? []).map(parseOverride));
  printWarnings(warnings);
  const outputs: Output[] = [];
  try {
    for (const path of paths) outputs.push(openOutput(path, source.files));
    const result = study(scenario, options);
    const againstWind = result.powerCurve !== undefined && options.against !== "speed";
    outputs.forEach((output, i) => output.write(isSvg(paths[i]) ? curvesSvg(result) : curvesCsv(result, againstWind)));
    for (const output of outputs) output.commit();
    if (options.json) printJson(result);
    else if (!takesStandardOutput) printLines(curvesText(result, againstWind));
    printWarnings(result.warnings);
  } catch (error) {
    for (const output of outputs) output.discard();
    throw locate(error);
  }
}
