import type { Outcome } from "../../plant/log.js";
import type { Scenario } from "../../scenario/schema.js";
import { refuse } from "../../schema/errors.js";
import { formatQuantity } from "../../schema/units.js";
import { VERSION } from "../../version.js";
import { assumptionsOf } from "./assumptions.js";
import { Cooling } from "./cooling.js";
import { type Assumption, deviceOf } from "./device.js";
import { type FaultResult, examineFaults } from "./faults.js";
import type { Context } from "./figure.js";
import { type Filter, solveFilters } from "./filters.js";
import { type Mission, examineMission } from "./mission.js";
import { type Parts, parseParts } from "./parts.js";
import { type Plot, plotsOf } from "./plots.js";
import { type Rating, ratingsOf } from "./ratings.js";
import { type Remarks, addRemarks, restates } from "./remarks.js";
import { type Stress, stressesOf } from "./stresses.js";
import { type CaseName, FAULT_CASES, type Onset, type Trial } from "./trial.js";

export interface CaseReport {
  name: CaseName;
  simulated: boolean;
  description: string;
  /** The instants from which a fault was followed to its end. */
  onsets: Onset[];
  outcomes: Outcome[];
}

/** Plain JSON in SI. */
export interface Sizing {
  sixpulse: string;
  name?: string;
  /** False if a datasheet value fails, a ripple limit cannot be met or the mission stops early; null with nothing to check. */
  passed: boolean | null;
  cases: CaseReport[];
  stresses: Record<string, Stress>;
  ratings: Rating[];
  filters: Filter[];
  assumptions: Assumption[];
  warnings: string[];
  parts: Parts;
  scenario: Scenario;
}

const seconds = (time: number): string => formatQuantity(time, "s");

function caseReport(name: CaseName, description: string, trials: readonly Trial[]): CaseReport {
  const outcomes = new Map(trials.flatMap(({ remarks }) => remarks.outcomes).map((outcome) => [outcome.name, outcome]));
  const onsets = trials.flatMap(({ fault }) => fault?.onset ?? []);
  return { name, simulated: trials.length > 0, description, onsets, outcomes: [...outcomes.values()] };
}

function caseReports({ service, startUp, from, to, inWindows }: Mission, faults: readonly FaultResult[]): CaseReport[] {
  const detail = inWindows
    ? `peaks from all of it, other figures from ${service.recordings.length} switched windows`
    : "every period examined";
  const faultReports = FAULT_CASES.map((name) => {
    const { description, trials } = faults.find((fault) => fault.name === name) ?? {
      description: "Left out by faults.cases.",
      trials: [],
    };
    return caseReport(name, description, trials);
  });
  return [
    caseReport("mission", `The scenario from ${seconds(from)} to ${seconds(to)}; ${detail}.`, [service]),
    ...(startUp
      ? [caseReport("start-up", `The first ${seconds(from)}, from zero current until the waveforms repeat.`, [startUp])]
      : []),
    ...faultReports,
  ];
}

function warningsOf(
  { service, startUp, inWindows }: Mission,
  trials: readonly Trial[],
  stresses: Sizing["stresses"],
  parts: Parts,
): string[] {
  const remarks: Remarks = { outcomes: [], warnings: [] };
  for (const trial of [startUp, service]) if (trial) addRemarks(remarks, trial.remarks);
  const warnings = [...remarks.warnings];
  for (const trial of trials.filter(({ fault }) => fault)) {
    // Impulses and alarms already show as the case's outcomes.
    const fresh = trial.remarks.warnings.filter((warning) => !restates(warning, trial.remarks.outcomes));
    const known = remarks.warnings.length;
    addRemarks(remarks, { outcomes: [], warnings: fresh });
    warnings.push(...remarks.warnings.slice(known).map((warning) => `In the ${trial.name} case: ${warning}`));
  }
  const { mission: lasting, "start-up": first } = stresses["valve.rmsCurrent"].cases;
  if (first?.value && first.value > 1.5 * (lasting?.value ?? 0))
    warnings.push(
      `The start-up takes a valve to ${formatQuantity(first.value, "A")} rms. Surge ratings cover that, but continuous ratings do not.`,
    );
  const stop = service.remarks.outcomes.find(({ stopped }) => stopped);
  if (stop)
    warnings.push(
      `The mission stopped at ${seconds(stop.time)} (${stop.name}), so the figures leave out the rest of it.`,
    );
  const recorded = Math.max(...service.recordings.map(({ peaks }) => peaks.valueOf("phaseCurrent")));
  if (inWindows && recorded < 0.9 * service.peaks.valueOf("phaseCurrent"))
    warnings.push(
      "The mission's highest current fell between the windows, so means, rms values and temperatures may be low. Size that part of the mission on its own.",
    );
  const choke = stresses["choke.peakCurrent"].worst;
  if (choke && (choke.value ?? Infinity) > (parts.choke.saturationCurrent ?? Infinity))
    warnings.push(`The choke saturates in the ${choke.case} case, where currents will rise faster than simulated.`);
  return warnings;
}

/**
 * The worst stress on each part over the scenario and its fault cases, with the ratings that follow. `plots` simulates
 * the waveforms behind them when it is called.
 */
export function size(
  scenario: Scenario,
  parts: Parts = parseParts(),
  onProgress: (share: number, step: string) => void = () => {},
): { sizing: Sizing; plots(): Plot[] } {
  if (parts.ripple.batteryCurrent !== undefined && !scenario.battery)
    refuse("battery", "is missing, but ripple.batteryCurrent sets a limit for it");
  if (scenario.converter && (parts.ripple.busVoltage ?? parts.ripple.batteryCurrent))
    refuse("converter", "is averaged, so the bus has none of its ripple; only ripple.dcCurrent can be solved for");
  const mission = examineMission(scenario, (share) => onProgress(0.6 * share, "mission"));
  const faults = examineFaults(scenario, mission, parts, (share) => onProgress(0.6 + 0.3 * share, "faults"));
  onProgress(0.9, "ratings");
  const { service, startUp } = mission;
  const trials = [service, ...(startUp ? [startUp] : []), ...faults.flatMap((fault) => fault.trials)];
  const { circuit } = service.recordings[0].origin.standing;
  const { battery } = scenario;
  const device = deviceOf(scenario, parts, service.periods);
  const context: Context = {
    circuit,
    cooling: new Cooling(service, device, parts.margins.temperature),
    capacity: battery && (parts.battery.capacity ?? (battery.capacity && battery.capacity * battery.parallel)),
    faultDuration: parts.faults.duration,
  };
  const stresses = stressesOf(trials, context);
  const ratings = ratingsOf(stresses, parts);
  const filters = solveFilters(scenario, mission, parts.ripple);
  const results = [
    ...ratings
      .filter(({ verdict }) => verdict === "pass" || verdict === "fail")
      .map(({ verdict }) => verdict === "pass"),
    ...filters.map(({ key }) => filters.some((other) => other.key === key && other.least !== null)),
  ];
  const sizing: Sizing = {
    sixpulse: VERSION,
    name: scenario.name,
    passed: results.length > 0 ? results.every(Boolean) && !service.stopped : null,
    cases: caseReports(mission, faults),
    stresses,
    ratings,
    filters,
    assumptions: assumptionsOf(parts, device, context, service),
    warnings: warningsOf(mission, trials, stresses, parts),
    parts,
    scenario,
  };
  return { sizing, plots: () => plotsOf(service, faults, context) };
}
