import { lastValueFrom, tap } from "rxjs";
import { nodeClock } from "../host/clock.js";
import { ScenarioSource } from "../host/scenario-source.js";
import { exitOnceWritten } from "../host/standard-streams.js";
import { parseOverride } from "../scenario/paths.js";
import { InputError } from "../schema/errors.js";
import { formatQuantity } from "../schema/units.js";
import { type RunBlock, stream } from "../stream/simulate.js";
import { Simulation, type Summary } from "../stream/simulation.js";
import { longRunWarnings } from "./long-run.js";
import { isAboutKey } from "./option-values.js";
import { printJson, printLines, printWarnings } from "./print.js";
import { ProgressBar } from "./progress.js";
import type { RunOptions } from "./run.js";
import { summaryText } from "./summary-text.js";

function paceOf(realtime: RunOptions["realtime"]): number {
  const pace = realtime === undefined ? Infinity : Number(realtime);
  if (!(pace > 0))
    throw new InputError({ message: `--realtime takes a factor above 0, such as 1 or 0.1, not "${realtime}"` });
  return pace;
}

async function follow(simulation: Simulation, pace: number, receive: (block: RunBlock) => void): Promise<Summary> {
  const progress = new ProgressBar();
  const next = (block: RunBlock): void => {
    receive(block);
    const factor = Number(block.realTimeFactor.toPrecision(3));
    progress.update(block.reached / block.duration, `${formatQuantity(block.reached, "s")}, ${factor} × real time`);
  };
  const blocks = stream(simulation, { pace, scheduler: nodeClock }).pipe(
    tap({ next, finalize: () => progress.clear() }),
  );
  return (await lastValueFrom(blocks)).summary!;
}

export async function run(file: string, options: RunOptions): Promise<void> {
  const pace = paceOf(options.realtime);
  const idle = (["signals", "interval", "from", "to"] as const).find((name) => options[name] !== undefined);
  if (idle && !options.out) throw new InputError({ message: `--${idle} shapes the file that --out names; add one` });
  const source = new ScenarioSource(file);
  const { value: scenario, warnings, locate } = await source.load((options.set ?? []).map(parseOverride));
  try {
    const recording = options.out && (await import("./run-output.js")).record(scenario, options, source.files);
    const simulation = recording?.simulation ?? new Simulation(scenario, { signals: [] });
    printWarnings(longRunWarnings(simulation));
    const summary = await follow(simulation, pace, (block) => recording?.add(block));
    summary.warnings.unshift(...warnings);
    recording?.finish(summary);
    if (options.json) printJson(summary);
    else if (!recording?.takesStandardOutput) printLines(summaryText(summary));
    printWarnings(summary.warnings);
  } catch (error) {
    throw isAboutKey(error) ? locate(error) : error;
  }
  exitOnceWritten();
}
