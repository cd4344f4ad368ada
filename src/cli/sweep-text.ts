import { displayUnit } from "../exports/svg-sheet.js";
import type { SweepResults } from "../host/sweep/execute.js";
import { type SweepPlan, recordOf } from "../host/sweep/plan.js";
import { formatQuantity } from "../schema/units.js";
import type { ResultColumn, Row } from "../studies/sweep/table.js";

const LEAST_WIDTH = 10;
const NOTE_LENGTH = 120;

function shown(value: number | null, { name, unit }: ResultColumn): string {
  if (value === null) return "-";
  const display = displayUnit(unit, name);
  return display.unit === "kWh" ? formatQuantity(display.convert(value), "kWh") : formatQuantity(value, unit);
}

const labelsOf = ({ grid, varied }: SweepPlan, point: number): string[] =>
  grid.placeOf(point).map((v, a) => varied[a].labels[v]);

/** A table whose widths are fixed beforehand, so that it can be printed as it grows. */
export class SweepText {
  private readonly titles: string[];
  private readonly widths: number[];
  private readonly held = new Map<number, Row>();
  private next = 0;

  constructor(
    private readonly plan: SweepPlan,
    private readonly columns: readonly ResultColumn[],
  ) {
    // The last part of a key is enough where no other key ends in it.
    const ends = plan.varied.map(({ name }) => name.split(".").at(-1)!);
    const keys = plan.varied.map(({ name }, a) => (ends.filter((end) => end === ends[a]).length > 1 ? name : ends[a]));
    this.titles = ["run", ...keys, ...columns.map(({ name }) => name.replace(/^(results|curve)\./, ""))];
    const contents = [
      `${plan.grid.size}`.length,
      ...plan.varied.map(({ labels }) => labels.reduce((most, { length }) => Math.max(most, length), 0)),
    ];
    this.widths = this.titles.map(({ length }, i) => Math.max(length, contents[i] ?? LEAST_WIDTH));
  }

  header(): string {
    return this.line(this.titles, "");
  }

  /** The lines that can now be printed in the grid's order. */
  add(row: Row): string[] {
    this.held.set(row.point, row);
    const lines: string[] = [];
    for (let due; (due = this.held.get(this.next)); this.held.delete(this.next++)) {
      const values = due.values.map((value, c) => shown(value, this.columns[c]));
      const note = due.note.length > NOTE_LENGTH ? `${due.note.slice(0, NOTE_LENGTH)}…` : due.note;
      const cells = [`${due.point + 1}`, ...labelsOf(this.plan, due.point), ...values];
      lines.push(this.line(cells, due.status === "failed" ? `failed: ${due.note}` : note));
    }
    return lines;
  }

  private line(cells: readonly string[], note: string): string {
    return `${cells.map((cell, i) => cell.padStart(this.widths[i])).join("  ")}  ${note}`.trimEnd();
  }
}

/** Where the first result that varies is greatest and least, among the runs that reached their end. */
export function extremeLines(plan: SweepPlan, { columns, rows }: SweepResults): string[] {
  for (const [c, column] of columns.entries()) {
    const ranked = rows.filter(({ status, values }) => status === "ok" && values[c] !== null);
    ranked.sort((a, b) => b.values[c]! - a.values[c]!);
    if (ranked[0]?.values[c] === ranked.at(-1)?.values[c]) continue;
    const line = (word: string, { point, values }: Row): string => {
      const keys = labelsOf(plan, point).map((label, a) => `${plan.varied[a].name}=${label}`);
      return `${word} ${column.name}: ${shown(values[c], column)} in run ${point + 1}, with ${keys.join(", ")}`;
    };
    return [line("Greatest", ranked[0]), line("Least", ranked.at(-1)!)];
  }
  return [];
}

export function sweepDocument(plan: SweepPlan, { columns, rows }: SweepResults): object {
  const { grid, varied } = plan;
  return {
    ...recordOf(plan),
    units: Object.fromEntries([...varied, ...columns].map(({ name, unit }) => [name, unit])),
    rows: rows.map(({ point, values, status, note }) => ({
      run: point + 1,
      varied: Object.fromEntries(grid.placeOf(point).map((v, a) => [varied[a].name, varied[a].values[v]])),
      results: Object.fromEntries(columns.map(({ name }, c) => [name, values[c]])),
      status,
      note,
    })),
  };
}
