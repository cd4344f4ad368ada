import { createHash } from "node:crypto";
import { validate } from "../../scenario/load.js";
import { type Override, getAt, splitPath, withValue } from "../../scenario/paths.js";
import { type Scenario, scenarioSchema } from "../../scenario/schema.js";
import { InputError } from "../../schema/errors.js";
import { section } from "../../schema/keys.js";
import type { Site } from "../../studies/annual-energy.js";
import { type Grid, splitQuantity } from "../../studies/sweep/grid.js";
import { type Figures, type Job, figuresAtStart } from "../../studies/sweep/job.js";
import { type VariedColumn, chooseColumns, variedColumn } from "../../studies/sweep/table.js";
import { VERSION } from "../../version.js";
import type { ScenarioSource } from "../scenario-source.js";

interface SweepRequest {
  source: ScenarioSource;
  /** For every point, before the varied keys. */
  set: readonly Override[];
  grid: Grid;
  site?: Site;
  /** By default the usual ones. */
  columns?: string[];
}

/** The first point found that can start. It stands for all, in settling the columns. */
interface Pilot {
  point: number;
  scenario: Scenario;
  figures: Figures;
  /** The scenario with some of the grid's numbers in it, validated. */
  withNumbers(changes: readonly Override[]): Scenario;
}

export interface SweepPlan extends SweepRequest {
  /** Changes with anything that would change a row: version, scenario, data files, values, site or columns. */
  id: string;
  pilot: Pilot;
  varied: VariedColumn[];
  /** From the readers of every data file, whether fixed or varied. */
  warnings: string[];
}

/** If so many points across the grid are all refused, the fault is in the sweep and not in its values. */
const TRIALS = 200;

/** Numbers are changed in the pilot's scenario, which spares reading its text and data files again for every point. */
export async function jobAt(
  { source, set, grid, site }: SweepRequest,
  pilot: Pilot,
  place: readonly number[],
): Promise<Job> {
  const changes = grid.overridesAt(place);
  const isNumeric = ({ path, value }: Override): boolean =>
    typeof value !== "object" &&
    typeof getAt(pilot.scenario, splitPath(path)) === "number" &&
    splitQuantity(`${value}`) !== undefined;
  if (!changes.every(isNumeric)) return { scenario: (await source.load([...set, ...changes])).value, site };
  return { scenario: pilot.withNumbers(changes), site };
}

/** Only the sections that vary are validated again, since this thread takes its time from the workers. */
function numberChanger(scenario: Scenario, { axes }: Grid): Pilot["withNumbers"] {
  const varies = ([key]: [string, unknown]): boolean => axes.some(({ path }) => splitPath(path)[0] === key);
  const schema = section(() => Object.fromEntries(Object.entries(scenarioSchema.shape).filter(varies)));
  const sections = Object.fromEntries(Object.entries(scenario).filter(varies));
  return (changes) => {
    const changed = changes.reduce((data, { path, value }) => withValue(data, splitPath(path), value), sections);
    return { ...scenario, ...validate(schema, changed) };
  };
}

async function findPilot({ source, set, grid, site }: SweepRequest): Promise<Pilot> {
  let firstError: unknown;
  for (let trial = 0; trial < Math.min(TRIALS, grid.size); trial++) {
    // Steps of the golden ratio fall in with no axis's period.
    const point = grid.size <= TRIALS ? trial : Math.floor(((trial * 0.618033988749895) % 1) * grid.size);
    let locate = (error: unknown): unknown => error;
    try {
      const loaded = await source.load([...set, ...grid.overridesAt(grid.placeOf(point))]);
      locate = loaded.locate;
      const scenario = loaded.value;
      return {
        point,
        scenario,
        figures: figuresAtStart({ scenario, site }),
        withNumbers: numberChanger(scenario, grid),
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      firstError ??= locate(error);
    }
  }
  throw firstError;
}

async function identify(request: SweepRequest, pilot: Pilot): Promise<string> {
  const { grid, site, columns } = request;
  const hash = createHash("sha256").update(JSON.stringify([VERSION, pilot.scenario, grid.axes, site, columns]));
  for (const [a, { values }] of grid.axes.entries()) {
    for (const [v, value] of values.entries()) {
      // A value that is no quantity may name a file, whose content counts too.
      if (splitQuantity(String(value)) && !/\.file$/.test(grid.axes[a].path)) continue;
      const job = await jobAt(request, pilot, grid.placeOf(pilot.point).with(a, v)).catch(() => "refused");
      hash.update(JSON.stringify(job));
    }
  }
  return hash.digest("hex").slice(0, 16);
}

/** Refuses at once a sweep of which no point could run, or that asks for an unknown column. */
export async function planSweep(request: SweepRequest): Promise<SweepPlan> {
  const pilot = await findPilot(request);
  // Some results exist only once a run has ended.
  chooseColumns(
    pilot.figures,
    request.columns?.filter((name) => !name.startsWith("results.")),
  );
  const place = request.grid.placeOf(pilot.point);
  const varied = request.grid.axes.map((axis, a) =>
    variedColumn(axis, axis.values[place[a]], getAt(pilot.scenario, splitPath(axis.path))),
  );
  const id = await identify(request, pilot);
  return { ...request, id, pilot, varied, warnings: [...request.source.warnings] };
}

/** What results record of how they came about. */
export function recordOf({ id, grid, site, pilot, warnings }: SweepPlan): object {
  const vary = Object.fromEntries(grid.axes.map(({ path, values }) => [path, values]));
  return { sixpulse: VERSION, id, vary, site, warnings, scenarioOfRun: pilot.point + 1, scenario: pilot.scenario };
}
