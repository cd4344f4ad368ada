import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { svgSheet } from "../exports/svg-sheet.js";
import { sweepCharts } from "../exports/sweep-svg.js";
import { isPlainFile, isStandardOutput, openOutput } from "../host/output.js";
import { ScenarioSource } from "../host/scenario-source.js";
import { type SweepListener, type SweepResults, executeSweep } from "../host/sweep/execute.js";
import { type SweepPlan, planSweep, recordOf } from "../host/sweep/plan.js";
import { RowsFile, headerLine, rowLine } from "../host/sweep/rows-file.js";
import { type Runner, threadRunner } from "../host/sweep/threads.js";
import { parseOverride } from "../scenario/paths.js";
import { InputError } from "../schema/errors.js";
import { checkRange } from "../schema/keys.js";
import { formatQuantity, parseQuantity } from "../schema/units.js";
import { Simulation } from "../stream/simulation.js";
import type { Site } from "../studies/annual-energy.js";
import { Grid, parseAxis } from "../studies/sweep/grid.js";
import type { Row } from "../studies/sweep/table.js";
import { longRunWarnings } from "./long-run.js";
import { itemsOf, readOption, wholeNumber } from "./option-values.js";
import { printJson, printLines, printNote, printWarnings } from "./print.js";
import { ProgressBar } from "./progress.js";
import type { SweepOptions, WorkerOptions } from "./sweep.js";
import { SweepText, extremeLines, sweepDocument } from "./sweep-text.js";

const CHART_HEIGHT = 320;
const QUEUED_JOBS = 256;
/** A longer table that goes to a file is not printed as well. */
const SHOWN_ROWS = 60;

const threadsOf = (workers?: string): number =>
  workers === undefined ? availableParallelism() : wholeNumber("--workers", workers, 1, 256);

function siteOf({ meanWind, shape }: SweepOptions): Site | undefined {
  if (meanWind === undefined) return undefined;
  const wind = (): number => checkRange(parseQuantity(meanWind, "velocity"), "velocity", { above: 0, max: 25 });
  const factor = (): number => checkRange(parseQuantity(shape ?? 2, "ratio"), "ratio", { min: 0.5, max: 20 });
  return { meanWind: readOption("--mean-wind", wind), shape: readOption("--shape", factor) };
}

function checkOptions({ out, plot, json, restart, meanWind, shape }: SweepOptions): void {
  const faults: [unknown, string][] = [
    [
      out && !/^(\.csv)?$/i.test(extname(out)),
      `--out writes CSV, so "${out}" must end in .csv; see also --json and --plot`,
    ],
    [plot !== undefined && !/\.svg$/i.test(plot), `--plot writes SVG, so "${plot}" must end in .svg`],
    [out && json && isStandardOutput(out), "--json and --out - both need standard output; name a file"],
    [restart && !out, "--restart replaces the file that --out names; add one"],
    [shape && !meanWind, "--shape describes the site that --mean-wind names; add one"],
  ];
  const fault = faults.find(([applies]) => applies);
  if (fault) throw new InputError({ message: fault[1] });
}

async function runnerFor({ redis, workers }: SweepOptions, points: number): Promise<Runner> {
  if (redis === undefined) return threadRunner(Math.max(1, Math.min(points, threadsOf(workers))));
  const capacity = workers === undefined ? QUEUED_JOBS : wholeNumber("--workers", workers, 1, 10_000);
  return (await import("../host/sweep/queue-runner.js")).queueRunner(redis, capacity, printNote);
}

/** For a pipe or a device, from which nothing can be resumed. */
function streamListener(plan: SweepPlan, path: string): SweepListener {
  const output = openOutput(path, plan.source.files);
  return {
    begin: (columns) => output.write(headerLine(plan, columns)),
    row: (row) => output.write(rowLine(plan, row)),
  };
}

function terminalListener(
  plan: SweepPlan,
  earlier: readonly Row[],
  showsRows: boolean,
  bar: ProgressBar,
): SweepListener {
  const began = performance.now();
  let count = 0;
  let text: SweepText | undefined;
  const print = (lines: string[] = []): void => {
    if (lines.length === 0) return;
    bar.clear();
    printLines(lines);
  };
  return {
    begin(columns) {
      text = showsRows ? new SweepText(plan, columns) : undefined;
      print(text && [text.header(), ...earlier.flatMap((row) => text!.add(row))]);
    },
    row(row) {
      print(text?.add(row));
      const done = earlier.length + ++count;
      const seconds = Math.ceil((((performance.now() - began) / count) * (plan.grid.size - done)) / 1000);
      bar.update(
        done / plan.grid.size,
        `${done} of ${plan.grid.size} runs, about ${formatQuantity(seconds, "s")} left`,
      );
    },
  };
}

async function gather(plan: SweepPlan, runner: Runner, options: SweepOptions, isQuiet: boolean): Promise<SweepResults> {
  const { out, restart = false } = options;
  const file = out !== undefined && isPlainFile(out) ? new RowsFile(out, plan, restart) : undefined;
  const earlier = file?.earlier?.rows ?? [];
  const bar = new ProgressBar();
  const showsRows = !isQuiet && (out === undefined || plan.grid.size <= SHOWN_ROWS);
  const listeners = [terminalListener(plan, earlier, showsRows, bar)];
  if (out !== undefined) listeners.unshift(file ?? streamListener(plan, out));
  const all: SweepListener = {
    begin: (columns) => listeners.forEach((listener) => listener.begin(columns)),
    row: (row) => listeners.forEach((listener) => listener.row(row)),
  };
  if (earlier.length > 0) printNote(`Resuming: ${out} has ${earlier.length} of the ${plan.grid.size} runs.`);
  try {
    const results = await executeSweep(plan, runner, all, file?.earlier);
    file?.write(results);
    return results;
  } finally {
    bar.clear();
  }
}

export async function sweep(file: string, options: SweepOptions): Promise<void> {
  checkOptions(options);
  const grid = readOption("--vary", () => new Grid(options.vary.map(parseAxis)));
  // Threads start while the sweep is planned.
  const runner = await runnerFor(options, grid.size);
  try {
    await sweepOn(runner, file, grid, options);
  } finally {
    await runner.close();
  }
}

async function sweepOn(runner: Runner, file: string, grid: Grid, options: SweepOptions): Promise<void> {
  const plan = await planSweep({
    grid,
    source: new ScenarioSource(file),
    set: (options.set ?? []).map(parseOverride),
    site: siteOf(options),
    columns: options.columns && itemsOf(options.columns),
  });
  printWarnings(plan.warnings);
  if (!plan.site) printWarnings(longRunWarnings(new Simulation(plan.pilot.scenario, { signals: [] })));
  const plot = options.plot === undefined ? undefined : openOutput(options.plot, plan.source.files);
  const isQuiet = options.json || isStandardOutput(options.out ?? "");
  const results = await gather(plan, runner, options, isQuiet);
  const title = plan.pilot.scenario.name ?? "Sweep";
  plot?.write(
    svgSheet(
      title,
      sweepCharts({ ...plan, ...results }),
      CHART_HEIGHT,
      recordOf(plan),
      Math.min(2, plan.varied.length),
    ),
  );
  plot?.commit();
  if (options.json) printJson(sweepDocument(plan, results));
  else if (!isQuiet) printLines(["", ...extremeLines(plan, results)]);
  const failed = results.rows.filter(({ status }) => status === "failed");
  if (failed.length === 0) return;
  printWarnings([`${failed.length} of ${plan.grid.size} runs failed. Run ${failed[0].point + 1}: ${failed[0].note}`]);
  if (failed.length === plan.grid.size) process.exitCode = 1;
}

export async function worker({ redis, workers }: WorkerOptions): Promise<void> {
  const threads = threadsOf(workers);
  await (await import("../host/sweep/queue-worker.js")).serveQueue(redis, threads, printNote);
}
