// The switched solver beside ngspice, its own odex path and a closed form. CIRCUITS=wind-gust,… runs some circuits only.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printLines, table } from "../src/cli/print.js";
import { solveMachine } from "../src/fields/machines.js";
import { loadScenario } from "../src/node.js";
import { type Summary, summarise } from "../src/stream/simulation.js";
import { bundle } from "./bundle.js";
import { caseFile, stretched } from "./spice/circuits.js";
import {
  type Figures,
  type SpiceRun,
  cheapestWithin,
  ngspiceVersion,
  runNgspice,
  worstError,
} from "./spice/ngspice.js";
import type { Job, Timing } from "./spice/timed.js";

/** `target` is the speed wanted over ngspice's. odex is explicit, and needs over a second a period on the stiff bus. */
const CIRCUITS = [
  { name: "diode-continuous", target: 1000, odexPeriods: 200 },
  { name: "diode-stiff-bus", target: 500, odexPeriods: 1 },
  { name: "thyristor-continuous", target: 500, odexPeriods: 200 },
  { name: "wind-gust", target: 500, odexPeriods: 100 },
  { name: "diode-micro", target: 500, odexPeriods: 100 },
];
const ODEX_TARGET = 25;
const TOLERANCE = 1e-3;
const SEARCH_PERIODS = 30;
/** Each is timed over a run long enough to hide its start. */
const TIMED_PERIODS = 600;
const OUR_PERIODS = 10_000;
/** We are far more accurate than TOLERANCE, so each circuit is compared again with both held to this. */
const EQUAL_ACCURACY = 1e-4;
const CONVERGED = { steps: 2000, method: "gear" } as const;

interface Comparison {
  microseconds: number;
  /** Rows of the three tables. */
  speed: string[];
  accuracy: string[];
  equal: string[];
}

type Timer = <Result = Summary>(job: Job) => Timing<Result>;

async function bundledTimer(folder: string): Promise<Timer> {
  const outfile = await bundle("spice/timed.ts", folder);
  return (job) =>
    JSON.parse(execFileSync(process.execPath, [outfile], { input: JSON.stringify(job), encoding: "utf8" }));
}

const figuresOf = ({ signals }: Summary): Figures =>
  Object.fromEntries(Object.entries(signals).map(([name, figures]) => [name.replaceAll(".", "_"), figures]));

const periodsOf = ({ signals, time, scenario }: Summary): number =>
  (signals["shaft.speed"].mean * time * solveMachine(scenario.machine).circuit.polePairs) / (2 * Math.PI);

const microseconds = ({ cpuSeconds, result }: Timing): number => (1e6 * cpuSeconds) / periodsOf(result);
const quickest = <T extends { cpuSeconds: number }>(runs: T[]): T =>
  runs.sort((a, b) => a.cpuSeconds - b.cpuSeconds)[0];
const rounded = (value: number): string => String(Number(value.toPrecision(3)));
const percent = (share: number): string => `${(100 * share).toFixed(4)} %`;
const against = (ratio: number, target: number): string[] => [
  rounded(ratio),
  `${target} ${ratio >= target ? "met" : "MISSED"}`,
];

async function compare({ name, target, odexPeriods }: (typeof CIRCUITS)[number], time: Timer): Promise<Comparison> {
  const short = await stretched(name, SEARCH_PERIODS);
  const converged = runNgspice(short, CONVERGED).figures;
  const cheapest = cheapestWithin(TOLERANCE, short, converged);
  const ourError = worstError(figuresOf(summarise(short)), converged);

  const scenario = await stretched(name, TIMED_PERIODS);
  const summary = summarise(scenario);
  const periods = periodsOf(summary);
  const long = await stretched(name, OUR_PERIODS);
  const ours = quickest([1, 2, 3].map(() => time({ scenario: long })));
  const instant = { ...scenario, simulation: { ...scenario.simulation, duration: summary.time * 1e-6 } };
  const timeSpice = ({ options }: SpiceRun): [SpiceRun, number] => {
    const best = quickest([1, 2, 3].map(() => runNgspice(scenario, options)));
    return [best, (1e6 * (best.cpuSeconds - runNgspice(instant, options).cpuSeconds)) / periods];
  };
  const [spice, spiceMicroseconds] = timeSpice(cheapest);
  if (!(ourError <= EQUAL_ACCURACY)) throw new Error(`sixpulse misses ${percent(EQUAL_ACCURACY)} on ${name}`);
  const [fine, fineMicroseconds] = timeSpice(cheapestWithin(EQUAL_ACCURACY, short, converged));
  const odex = time({ scenario: await stretched(name, odexPeriods, "odex") });
  const fast = figuresOf(summarise(await stretched(name, odexPeriods)));
  const sameRun = Object.fromEntries(Object.keys(converged).map((signal) => [signal, fast[signal]]));
  const { method, fixedStep } = cheapest.options;
  return {
    microseconds: microseconds(ours),
    equal: [
      name,
      rounded(fineMicroseconds),
      String(Math.round(fine.timePoints / periods)),
      ...against(fineMicroseconds / microseconds(ours), target),
    ],
    speed: [
      name,
      ...[microseconds(ours), spiceMicroseconds, microseconds(odex)].map(rounded),
      ...against(spiceMicroseconds / microseconds(ours), target),
      ...against(microseconds(odex) / microseconds(ours), ODEX_TARGET),
    ],
    accuracy: [
      name,
      percent(ourError),
      percent(worstError(cheapest.figures, converged)),
      percent(worstError(figuresOf(summary), spice.figures)),
      percent(worstError(figuresOf(odex.result), sameRun)),
      `${method}, ${fixedStep ? "fixed" : "controlled"}, ${Math.round(spice.timePoints / periods)}`,
      ...[ours, spice, odex].map(({ megabytes }) => megabytes.toFixed(0)),
    ],
  };
}

async function floorLine(time: Timer, ourMicroseconds: number): Promise<string> {
  const { machine, primeMover, rectifier, battery } = await loadScenario(caseFile("diode-continuous.yaml"));
  const { polePairs, harmonics, resistance, inductance } = solveMachine(machine).circuit;
  const frequency = polePairs * (primeMover as { speed: number }).speed;
  const cell = battery as { voltage: number; resistance: number };
  const floor = {
    emfPeak: frequency * harmonics[0].fluxLinkagePeak,
    resistance: resistance + rectifier.onResistance,
    reactance: frequency * inductance,
    voltage: cell.voltage + 2 * rectifier.forwardVoltage,
    batteryResistance: cell.resistance,
  };
  const periods = 10 * TIMED_PERIODS;
  const { result, cpuSeconds } = time<number>({ floor, periods });
  const expected = JSON.parse(readFileSync(caseFile("diode-continuous.expected.json"), "utf8"));
  const [reference] = expected["signals/dc.current/mean"];
  if (!(Math.abs(result / reference - 1) < 1e-4))
    throw new Error(`the closed form gives ${result} A, not ${reference} A`);
  const each = (1e6 * cpuSeconds) / periods;
  return (
    `Floor (closed form at constant speed, mean current only): ${rounded(each)} µs a period, ${result.toFixed(4)} A ` +
    `against ngspice's ${reference.toFixed(4)} A. sixpulse takes ${rounded(ourMicroseconds / each)} times that.`
  );
}

export async function run(): Promise<void> {
  const version = ngspiceVersion();
  if (!version) return console.log("ngspice is not installed, so there is nothing to compare with.");
  const folder = mkdtempSync(join(tmpdir(), "sixpulse-bench-"));
  try {
    const time = await bundledTimer(folder);
    const speed = [["", "sixpulse", "ngspice", "odex", "× ngspice", "target", "× odex", "target"]];
    const accuracy = [
      ["", "sixpulse", "ngspice", "timed run", "odex", "ngspice's steps a period", "MB", "ngspice", "odex"],
    ];
    const equal = [["", "ngspice", "its steps a period", "× ngspice", "target"]];
    const notes: string[] = [];
    for (const circuit of CIRCUITS.filter(({ name }) => process.env.CIRCUITS?.includes(name) ?? true)) {
      const found = await compare(circuit, time);
      speed.push(found.speed);
      accuracy.push(found.accuracy);
      equal.push(found.equal);
      if (circuit === CIRCUITS[0]) notes.push(await floorLine(time, found.microseconds));
    }
    printLines([
      `CPU µs an electrical period; ${version} without its start-up`,
      ...table(speed),
      `With ngspice held to ${100 * EQUAL_ACCURACY} % in place of ${100 * TOLERANCE} %, which sixpulse is within on each`,
      ...table(equal),
      "Worst error in a mean or rms value, and peak memory. The first two are against converged ngspice on a short run;",
      '"timed run" is sixpulse against ngspice as timed; odex is against sixpulse.',
      ...table(accuracy, [0, 5]),
      ...notes,
    ]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
