import { solveGenerator } from "../../fields/machines.js";
import { interpolate } from "../../numerics/interpolation.js";
import type { Scenario } from "../../scenario/schema.js";
import { Simulation, type Summary, summarise } from "../../stream/simulation.js";
import { type Site, energyOfCurve } from "../annual-energy.js";
import { type PowerCurve, type WindPoint, powerCurve } from "../power-curve.js";

/** One point of a sweep, as plain JSON that needs no file. With a `site`, a year's yield takes the place of a run. */
export interface Job {
  scenario: Scenario;
  site?: Site;
}

/** What a sweep can tabulate, by the name of its column. */
export type Figures = Record<string, { value: number | null; unit: string }>;

export interface JobResult {
  /** `stopped` is a run that ended early, on an outcome such as an empty battery. */
  status: "ok" | "stopped" | "failed";
  /** Why it failed, or its outcomes and warnings. */
  note: string;
  figures: Figures;
}

/** Over the mean wind: near the wind that brings most of a year's energy. */
const DESIGN_WIND = 1.4;

const STATISTICS = ["mean", "rms", "min", "max", "final"] as const;
const ENERGY_GROUPS = ["sources", "losses", "loads", "stores"] as const;

/** Those of these that a scenario has are the default columns, after its results. */
const USUAL = [
  "dc.power.mean",
  "dc.current.mean",
  "dc.voltage.mean",
  "phase.a.current.rms",
  "shaft.speed.mean",
  "battery.soc.final",
  "annual.energy",
  "curve.cutInWind",
  "curve.tipSpeedRatio",
  "curve.efficiency",
  "curve.maxCurrent",
  "curve.maxSpeed",
];

export const usualColumns = (figures: Figures): string[] => [
  ...Object.keys(figures).filter((name) => name.startsWith("results.")),
  ...USUAL.filter((name) => name in figures),
];

function runFigures({ time, signals, energy, results }: Summary): Figures {
  const figures: Figures = { time: { value: time, unit: "s" } };
  for (const [name, signal] of Object.entries(signals))
    for (const statistic of STATISTICS)
      figures[`${name}.${statistic}`] = { value: signal[statistic], unit: signal.unit };
  for (const group of ENERGY_GROUPS) {
    const items = Object.entries(energy[group]);
    figures[`energy.${group}`] = { value: items.reduce((sum, [, joules]) => sum + joules, 0), unit: "J" };
    for (const [name, value] of items) figures[`energy.${group}.${name}`] = { value, unit: "J" };
  }
  figures["energy.relativeResidual"] = { value: energy.relativeResidual, unit: "" };
  for (const [name, result] of Object.entries(results)) figures[`results.${name}`] = result;
  return figures;
}

/** Tip-speed ratio and efficiency are those in the design wind. */
function yieldFigures({ points, cutInWind }: PowerCurve, site: Site): Figures {
  const { energy, meanPower } = energyOfCurve(points, site);
  type Key = Exclude<keyof WindPoint, "cycling">;
  const along = (key: Key): number[] => points.map((point) => point[key]);
  const inDesignWind = (key: Key): number => interpolate(along("wind"), along(key), DESIGN_WIND * site.meanWind);
  return {
    "annual.energy": { value: energy, unit: "J" },
    "annual.meanPower": { value: meanPower, unit: "W" },
    "curve.cutInWind": { value: cutInWind, unit: "m/s" },
    "curve.tipSpeedRatio": { value: inDesignWind("tipSpeedRatio"), unit: "" },
    "curve.efficiency": { value: inDesignWind("efficiency"), unit: "" },
    "curve.maxPower": { value: Math.max(...along("power")), unit: "W" },
    "curve.maxCurrent": { value: Math.max(...along("phaseCurrentRms")), unit: "A" },
    "curve.maxSpeed": { value: Math.max(...along("speed")), unit: "rad/s" },
  };
}

/** The names and units of a job's figures, without its work. Throws an InputError for a job that could not start. */
export function figuresAtStart({ scenario, site }: Job): Figures {
  if (site) return yieldFigures(powerCurve(scenario, { winds: [0] }), site);
  return runFigures(new Simulation(scenario, { signals: [] }).summary());
}

export const failure = (error: unknown): JobResult => ({
  status: "failed",
  note: (error instanceof Error ? error.message : String(error)).replaceAll("\n", "; "),
  figures: {},
});

/** Depends on nothing but the job, and throws whatever makes it fail. */
export function runJob({ scenario, site }: Job): JobResult {
  if (site) {
    const { circuit: machine, warnings } = solveGenerator(scenario.machine);
    return { status: "ok", note: warnings.join(" "), figures: yieldFigures(powerCurve(scenario, { machine }), site) };
  }
  const summary = summarise(scenario);
  const outcomes = summary.outcomes.map(({ name, time }) => `${name} at ${Number(time.toPrecision(4))} s.`);
  // An alarm is both an outcome and a warning, and its time need be given only once.
  const warnings = summary.warnings.map(
    (warning) => summary.outcomes.find(({ message }) => warning.endsWith(message))?.message ?? warning,
  );
  return {
    status: summary.outcomes.some(({ stopped }) => stopped) ? "stopped" : "ok",
    note: [...outcomes, ...warnings].join(" "),
    figures: runFigures(summary),
  };
}
