import * as z from "zod";
import { either, isMapping, oneOf, positive, quantity, section } from "./keys.js";
import type { Dimension } from "./units.js";

export type DataKind = "profile" | "wind" | "drive-cycle" | "cp" | "bh" | "steel" | "ocv" | "waveform" | "machine";

const file = z.string().min(1).describe("Path of the data file, relative to the file that names it");
const nameOrNumber = (description: string): z.ZodOptional<z.ZodType<string | number>> =>
  z
    .union([z.string(), z.int().min(1)], { error: "must be a name, or a number from 1" })
    .optional()
    .describe(description);

/** Keys that say how to read a data file. */
export const fileReference = section(() => ({
  file,
  column: nameOrNumber("Column of the values: its name, or its number from 1"),
  unit: z.string().optional().describe('Unit of the values, where the file does not say; for a B-H curve, "Oe, G"'),
  timeColumn: nameOrNumber("Column of the times"),
  timeUnit: z.string().optional().describe("Unit of the times, where the file does not say; seconds by default"),
  interval: positive("time").optional().describe("Time between rows, for a file without times"),
  dateOrder: oneOf(["day-first", "month-first", "year-first"]).optional().describe("How to read a date like 01/02/03"),
  decimal: oneOf(["point", "comma"]).optional().describe("The decimal mark, where 1,234 could be read two ways"),
  sheet: nameOrNumber("Sheet of a workbook: its name, or its number from 1"),
  table: nameOrNumber("One of several tables in the file: a word of its title, or its number from 1"),
  xColumn: nameOrNumber("Column of a curve's tip-speed ratio, field strength or state of charge"),
  gradeUnit: oneOf(["fraction", "%", "deg"]).optional().describe("Unit of a drive cycle's grade column"),
  height: positive("length").optional().describe("Height at which the wind was measured; picks that column"),
  hubHeight: positive("length").optional().describe("Height to which the wind is scaled by the power law"),
  shearExponent: quantity("ratio", { min: -0.5, max: 1 })
    .optional()
    .describe("Exponent of the wind's power law; by default from the file, if it has two heights"),
}));
export type FileReference = z.output<typeof fileReference>;

/** What validation asks the loader to read. The loader puts the data in its place and validates again. */
export interface DataRequest {
  kind: DataKind;
  /** Of the values, for `profile`. */
  dimension?: Dimension;
  reference: FileReference;
}

/** A value that may be written in place, or as `{file: ...}`. */
export function orFile<T>(kind: DataKind, inline: z.ZodType<T>, dimension?: Dimension): z.ZodType<T> {
  // Beside a machine file stand keys of the machine.
  const reference = kind === "machine" ? z.looseObject({ file }) : fileReference;
  const request = reference.transform((reference, context) => {
    const params: DataRequest = { kind, dimension, reference };
    context.addIssue({ code: "custom", message: "names a file; use loadScenario to read it", params });
    return z.NEVER;
  });
  return either([inline, request], (input) => (isMapping(input) && "file" in input ? 1 : 0));
}
