import { STANDARD_ERROR, STANDARD_OUTPUT, writeText } from "../host/standard-streams.js";

/** Users' text without the control characters that a terminal would act on. */
export const plain = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, " ");

export function printLines(lines: readonly string[]): void {
  writeText(STANDARD_OUTPUT, `${plain(lines.join("\n"))}\n`);
}

export function printJson(document: unknown): void {
  writeText(STANDARD_OUTPUT, `${JSON.stringify(document, null, 2)}\n`);
}

/** A line on standard error. */
export function printNote(note: string): void {
  writeText(STANDARD_ERROR, `${plain(note)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printNote(`warning: ${warning}`);
}

/** Aligned columns: those in `textColumns` to the left, figures to the right. */
export function table(rows: readonly (readonly string[])[], textColumns: readonly number[] = [0]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const pad = (cell: string, i: number): string =>
    textColumns.includes(i) ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}
