import { formatQuantity } from "../schema/units.js";
import type { Plot } from "../studies/sizing/plots.js";
import type { CaseReport, Sizing } from "../studies/sizing/size.js";
import { ThinnedSeries } from "./thinned-series.js";
import * as tables from "./sizing-tables.js";
import { svgChart } from "./svg-chart.js";
import { escapeXml } from "./svg.js";

const CHART = { width: 540, height: 260 };

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1110px; margin: 2em auto; padding: 0 1em; }
h1 { margin-bottom: 0.2em; } h2 { margin-top: 1.8em; border-bottom: 1px solid #ccc; } h3 { margin-bottom: 0; }
.scroll { overflow-x: auto; } table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px; }
th, td { padding: 0.2em 0.7em; text-align: right; white-space: nowrap; vertical-align: top; border-bottom: 1px solid #eee; }
th { border-bottom-color: #999; } .text { text-align: left; } .prose td:last-child { white-space: normal; }
.note { color: #555; font-size: 13.5px; margin: 0.4em 0; } .bad { color: #b3261e; font-weight: 600; } .good { color: #146c2e; font-weight: 600; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); gap: 0.8em; }
.charts > svg { width: 100%; height: auto; break-inside: avoid; } pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: 12px; }`;

const tag = (name: string, className: string, content: string): string =>
  `<${name}${className && ` class="${className}"`}>${escapeXml(content)}</${name}>`;

function toneOf(words: string): string {
  if (/^(FAIL|unbounded$|unsettled$|impossible$|none is safe$)/.test(words)) return "bad";
  return /^(PASS|pass$)/.test(words) ? "good" : "";
}

function tableHtml({ title, head, rows, textColumns, notes }: tables.Table, className = ""): string {
  if (rows.length === 0) return "";
  const row = (cells: string[], name: string): string =>
    `<tr>${cells.map((cell, i) => tag(name, `${textColumns.includes(i) ? "text" : ""} ${toneOf(cell)}`.trim(), cell)).join("")}</tr>`;
  const body = [row(head, "th"), ...rows.map((cells) => row(cells, "td"))].join("\n");
  return [
    tag("h2", "", title),
    `<div class="scroll ${className}"><table>${body}</table></div>`,
    ...notes.map((note) => tag("p", "note", note)),
  ].join("\n");
}

/** Every figure in every case. */
function caseTable(sizing: Sizing): tables.Table {
  const names = sizing.cases.filter(({ simulated }) => simulated).map(({ name }) => name);
  const entries = tables.presentStresses(sizing);
  const rows = entries.map(([name, { label, unit, cases }], i) => [
    tables.partCell(entries, i),
    label,
    ...names.map((where) => tables.readingText(cases[where], unit, name)),
  ]);
  return {
    title: "Stresses in each case",
    head: ["", "", ...names],
    rows,
    textColumns: [0, 1],
    notes: ["– marks a figure that does not apply to the case."],
  };
}

function definitionTable(sizing: Sizing): tables.Table {
  const entries = tables.presentStresses(sizing);
  const rows = entries.map(([, { label, definition }], i) => [tables.partCell(entries, i), label, definition]);
  return { title: "Definitions", head: [], rows, textColumns: [0, 1, 2], notes: [] };
}

const DISPLAY: Record<string, { unit: string; convert(value: number): number }> = {
  "rad/s": { unit: "rpm", convert: (speed) => (speed * 30) / Math.PI },
  K: { unit: "°C", convert: (kelvin) => kelvin - 273.15 },
};

function chartOf({ title, timeLabel, quantity, unit, series }: Plot): string {
  const display = DISPLAY[unit] ?? { unit, convert: (value: number) => value };
  const end = Math.max(...series.map(({ time }) => time[time.length - 1]));
  const [timeUnit, perSecond] = end < 1 ? ["ms", 1e3] : end > 1e5 ? ["h", 1 / 3600] : ["s", 1];
  const lines = series.map(({ label, time, value }) => {
    const line = new ThinnedSeries(CHART.width);
    // To seven figures, so that the axis of a constant does not zoom in on its rounding.
    for (let i = 0; i < time.length; i++)
      line.add(time[i] * perSecond, Number(display.convert(value[i]).toPrecision(7)));
    return { label, ...line.points() };
  });
  return svgChart({
    ...CHART,
    title,
    xAxis: { label: timeLabel, unit: timeUnit },
    yAxis: { label: quantity, unit: display.unit },
    series: lines,
  });
}

function caseHtml(report: CaseReport, plots: readonly Plot[]): string {
  const onsets = report.onsets.map(
    ({ time, speed, electricalAngle }) =>
      `${formatQuantity(time, "s")} (${formatQuantity(speed, "rad/s")}, θ ${Math.round((electricalAngle * 180) / Math.PI) % 360}°)`,
  );
  const followed = onsets.length > 0 ? ` Followed from ${onsets.join(", ")}.` : "";
  const charts = plots.filter((plot) => plot.case === report.name).map(chartOf);
  return [
    tag("h3", "", report.name),
    tag("p", "note", tables.caseText(report) + followed),
    `<div class="charts">${charts.join("\n")}</div>`,
  ].join("\n");
}

/** One page that needs no other file, script or network. */
export function sizingHtml(sizing: Sizing, plots: readonly Plot[]): string {
  const title = `Sizing: ${sizing.name ?? "scenario"}`;
  const verdict = tables.verdictText(sizing);
  const inputs = JSON.stringify({ parts: sizing.parts, scenario: sizing.scenario });
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">',
    tag("title", "", title),
    `<style>${STYLE}</style>`,
    tag("h1", "", title),
    tag("p", toneOf(verdict), verdict),
    ...sizing.warnings.map((warning) => tag("p", "note", `Warning: ${warning}`)),
    tableHtml(tables.ratingTable(sizing)),
    tableHtml(tables.stressTable(sizing)),
    tableHtml(tables.filterTable(sizing)),
    tableHtml(tables.assumptionTable(sizing), "prose"),
    tag("h2", "", "Cases"),
    ...sizing.cases.map((report) => caseHtml(report, plots)),
    tableHtml(caseTable(sizing)),
    tableHtml(definitionTable(sizing), "prose"),
    tag("h2", "", "Inputs"),
    `<details>${tag("summary", "", `The parts and the scenario as resolved by sixpulse ${sizing.sixpulse}`)}${tag("pre", "", inputs)}</details>`,
    "</html>\n",
  ].join("\n");
}
