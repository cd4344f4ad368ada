import * as z from "zod";
import { orFile } from "../../schema/data-file.js";
import { count, nonNegative, oneOf, positive, quantity, section } from "../../schema/keys.js";
import { pointList } from "../curve.js";
import { share } from "../keys.js";

export const batterySchema = section(() => ({
  voltage: quantity("voltage").optional().describe("Fixed open-circuit voltage; negative for an inverting bridge"),
  chemistry: oneOf(["lead-acid", "lfp", "nmc"]).optional().describe("A typical open-circuit curve of one cell"),
  ocv: orFile("ocv", pointList(share(), nonNegative("voltage")))
    .optional()
    .describe("[state of charge, open-circuit voltage] of one cell, or {file: PATH}"),
  capacity: positive("charge").optional().describe('Of one cell; a plain number is A s, so write "100 Ah"'),
  resistance: nonNegative("resistance").default(0).describe("Series resistance of one cell"),
  rc: z
    .array(
      section(() => ({
        resistance: positive("resistance").describe("Of one cell"),
        capacitance: positive("capacitance").describe("Of one cell"),
      })),
    )
    .max(8)
    .default([])
    .describe("Parallel resistor-capacitor pairs in series with it"),
  series: count(1, 10_000).default(1).describe("Cells in series; with 1, the cell's values are the whole battery's"),
  parallel: count(1, 10_000).default(1).describe("Strings in parallel"),
  initialSoc: share().optional().describe("State of charge at the start; by default 50 %"),
  limits: section(() => ({
    chargeCurrent: nonNegative("current").optional().describe("Of the whole battery"),
    dischargeCurrent: nonNegative("current").optional().describe("Of the whole battery"),
    maxVoltage: positive("voltage").optional().describe("At the whole battery's terminals"),
    minVoltage: positive("voltage").optional().describe("At the whole battery's terminals"),
  }))
    .optional()
    .describe("Controllers and vehicles keep within these, and the run warns of whatever does not"),
  charger: section(() => ({
    current: positive("current").describe("The constant current into the whole battery"),
    voltage: positive("voltage").describe("The constant voltage at its terminals"),
  }))
    .optional()
    .describe("CC-CV charging through the rectifier's controller or the converter, or else by diverting the surplus"),
  loadShedding: section(() => ({
    offSoc: share().describe("The loads are cut off at this state of charge"),
    onSoc: share().describe("They are put back at this one"),
  }))
    .optional()
    .describe("Saves the battery from running empty"),
}));
export type BatterySpec = z.output<typeof batterySchema>;
