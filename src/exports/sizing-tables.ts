// A sizing in words and rows, for the terminal and the HTML report alike.
import { formatQuantity } from "../schema/units.js";
import type { Assumption } from "../studies/sizing/device.js";
import type { Filter } from "../studies/sizing/filters.js";
import type { Rating } from "../studies/sizing/ratings.js";
import type { CaseReport, Sizing } from "../studies/sizing/size.js";
import type { Reading, Stress } from "../studies/sizing/stresses.js";

export interface Table {
  title: string;
  head: string[];
  rows: string[][];
  /** The columns that hold words; the others hold figures. */
  textColumns: number[];
  notes: string[];
}

const rounded = (value: number): number => Number(value.toPrecision(4));
const seconds = (time: number): string => (time < 10 ? formatQuantity(time, "s") : `${Number(time.toFixed(2))} s`);

/** A value in the units of a datasheet. `name` is that of its figure or key. */
function shown(value: number, unit: string, name = ""): string {
  if (unit === "A/s") return `${rounded(value / 1e6)} A/µs`;
  if (unit === "A^2 s") return `${rounded(value)} A²s`;
  if (name === "battery.capacity") return `${rounded(value / 3600)} Ah`;
  if (unit === "A s") return `${rounded(value * 1e6)} µC`;
  if (name === "margins.temperature") return `${rounded(value)} K`;
  if (name.endsWith("Thd")) return `${rounded(100 * value)} %`;
  return name.endsWith("Rate") ? `${rounded(value)} C` : formatQuantity(value, unit);
}

export const readingText = (reading: Reading | undefined, unit: string, name: string): string =>
  !reading ? "–" : reading.value === null ? reading.status : shown(reading.value, unit, name);

function whenText({ time, fault }: Reading): string {
  if (!fault) return time === undefined ? "" : seconds(time);
  const after = time === undefined ? "" : ` + ${seconds(Number(Math.max(0, time - fault.time).toPrecision(3)))}`;
  return `${seconds(fault.time)}${after}, θ ${Math.round((fault.electricalAngle * 180) / Math.PI) % 360}°`;
}

/** One line for each reason that leaves figures without a value. */
function missingValues(stresses: Sizing["stresses"]): string[] {
  const groups = new Map<string, string[]>();
  const add = (reason: string, what: string): unknown => groups.set(reason, [...(groups.get(reason) ?? []), what]);
  for (const [name, { label, unit, cases }] of Object.entries(stresses)) {
    for (const { status, reason, reached, case: where } of Object.values(cases)) {
      const beyond = reached === undefined ? "" : ` (over ${shown(reached, unit, name)})`;
      if (status !== "ok")
        add(`${status} in the ${where} case, as ${reason}`, `${name.split(".")[0]} ${label}${beyond}`);
    }
  }
  return [...groups].map(([reason, figures]) => `${figures.join(", ")}: ${reason}.`);
}

function notApplicable(stresses: Sizing["stresses"]): string[] {
  const absent = Object.entries(stresses).filter(([, stress]) => stress.notApplicable);
  return [...new Set(absent.map(([, stress]) => stress.notApplicable))].map((reason) => {
    const figures = absent.filter(([, stress]) => stress.notApplicable === reason);
    return `${figures.map(([name, { label }]) => `${name.split(".")[0]} ${label}`).join(", ")}: not given; ${reason}.`;
  });
}

export const presentStresses = ({ stresses }: Sizing): [string, Stress][] =>
  Object.entries(stresses).filter(([, { worst }]) => worst);

/** The part's name in the first of its rows only. */
export function partCell(entries: readonly [string, Stress][], i: number): string {
  const [part, before] = [entries[i], entries[i - 1]].map((entry) => entry?.[0].split(".")[0]);
  return part === before ? "" : part;
}

export function stressTable(sizing: Sizing): Table {
  const entries = presentStresses(sizing);
  const rows = entries.map(([name, { label, unit, cases, worst }], i) => [
    partCell(entries, i),
    label,
    readingText(cases.mission, unit, name),
    cases.mission ? whenText(cases.mission) : "",
    readingText(worst, unit, name),
    worst!.case,
    worst!.case === "mission" ? "" : whenText(worst!),
  ]);
  const notes = [
    "Means and rms values are over the worst electrical period. A fault is dated by its instant, the time since, and its electrical angle θ.",
    ...missingValues(sizing.stresses),
    ...notApplicable(sizing.stresses),
  ];
  return {
    title: "Stresses",
    head: ["", "", "mission", "at", "worst", "in", "at"],
    rows,
    textColumns: [0, 1, 3, 5, 6],
    notes,
  };
}

function marginText({ unit, margin, bound }: Rating): string {
  if (unit === "K") return margin > 0 ? `+ ${margin} K` : "";
  return margin === 1 ? "" : `${bound === "at most" ? "÷" : "×"} ${margin}`;
}

export function ratingTable({ ratings, parts, assumptions }: Sizing): Table {
  const checked = ratings.some(({ verdict }) => verdict);
  const rows = ratings.map((rating) => {
    const { label, unit, figure, stress, required, bound, datasheet, verdict } = rating;
    const needed =
      required === null
        ? stress
          ? "none is safe"
          : "–"
        : `${bound === "at most" ? "≤" : "≥"} ${shown(required, unit, figure)}`;
    const check = [
      datasheet === undefined ? "" : shown(datasheet, unit, figure),
      verdict === "fail" ? "FAIL" : (verdict ?? ""),
    ];
    return [
      label,
      readingText(stress, unit, figure),
      stress?.case ?? "",
      marginText(rating),
      needed,
      ...(checked ? check : []),
    ];
  });
  const head = ["", "stress", "in", "margin", "needed", ...(checked ? ["datasheet", ""] : [])];
  const notes = [
    "Continuous ratings cover the mission; surge and voltage ratings cover every case.",
    ...(assumptions.some(({ note }) => note === "the one needed")
      ? ["Junction temperatures are with the heat sink needed."]
      : []),
    ...ratings
      .filter(({ verdict }) => verdict === "unchecked")
      .map(({ key, reason }) => `${key} is unchecked: ${reason}.`),
  ];
  return {
    title: parts.valve.name ? `Ratings, with ${parts.valve.name}` : "Ratings",
    head,
    rows,
    textColumns: [0, 2, 3, 6],
    notes,
  };
}

const RIPPLES: Record<Filter["key"], string> = {
  busVoltage: "bus voltage",
  dcCurrent: "dc current",
  batteryCurrent: "battery current",
};

export function filterTable({ filters }: Sizing): Table {
  const rows = filters.map(({ key, limit, unit, element, elementUnit, present, presentRipple, least, ripple }) => [
    RIPPLES[key],
    shown(limit, unit),
    `dcLink.${element}`,
    shown(present, elementUnit),
    presentRipple === null ? "unsettled" : shown(presentRipple, unit),
    least === null ? "none" : shown(least, elementUnit),
    ripple === undefined ? "" : shown(ripple, unit),
  ]);
  const notes = [
    "Peak to peak, at the mission's worst. Each value is found with the rest of the scenario as it is; the stresses above are without it.",
    ...filters
      .filter(({ reason }) => reason)
      .map(({ key, element, reason }) => `${RIPPLES[key]} by ${element}: ${reason}.`),
  ];
  return {
    title: "Ripple limits",
    head: ["", "limit", "by", "now", "gives", "least", "gives"],
    rows,
    textColumns: [0, 2],
    notes,
  };
}

export function caseText({ description, outcomes }: CaseReport): string {
  const events = outcomes.map(
    ({ name, time, stopped }) => `${name} at ${seconds(time)}${stopped ? ", where it stopped" : ""}`,
  );
  return events.length > 0 ? `${description} Outcomes: ${events.join("; ")}.` : description;
}

export function assumptionTable({ assumptions }: Sizing): Table {
  const row = ({ key, value, unit, source, note }: Assumption): string[] => [
    key,
    shown(value, unit, key),
    note ? `${source}: ${note}` : source,
  ];
  return { title: "What the figures rest on", head: [], rows: assumptions.map(row), textColumns: [0, 2], notes: [] };
}

export function verdictText({ passed, ratings, filters, cases }: Sizing): string {
  const stopped = cases[0].outcomes.some((outcome) => outcome.stopped);
  if (passed === null)
    return stopped
      ? "The mission stopped early, so these ratings are not complete."
      : "No datasheet values were checked.";
  const checks = ratings.filter(({ verdict }) => verdict === "pass" || verdict === "fail");
  const unmet = filters.filter(({ key }) => !filters.some((other) => other.key === key && other.least !== null));
  const failures = [
    ...(stopped ? ["the mission stopped early"] : []),
    ...checks.filter(({ verdict }) => verdict === "fail").map(({ label }) => label),
    ...new Set(unmet.map(({ key }) => `${RIPPLES[key]} ripple`)),
  ];
  if (!passed) return `FAIL: ${failures.join("; ")}.`;
  return checks.length > 0
    ? `PASS: ${checks.length} of ${ratings.length} ratings were checked, and none fails.`
    : "No datasheet values were checked.";
}
