import * as z from "zod";
import type { EquivalentCircuit } from "../fields/equivalent-circuit.js";
import { machineSchema, solveGenerator } from "../fields/machines.js";
import { PLANT_SECTIONS } from "../plant/spec.js";
import { cycleOf } from "../plant/vehicle/cycle.js";
import { refuse } from "../schema/errors.js";
import { isMapping, nonNegative, oneOf, positive, section } from "../schema/keys.js";
import { formatQuantity } from "../schema/units.js";
import { validate } from "./load.js";
import { versionSchema } from "./machine-file.js";

export const scenarioSchema = section(() => ({
  $schema: z.string().optional().describe("Where an editor finds the JSON Schema"),
  version: versionSchema.describe("The file format's version"),
  name: z.string().max(500).optional().describe("A title for results"),
  machine: machineSchema.describe("The generator, or {file: PATH} of a machine file"),
  ...PLANT_SECTIONS,
  simulation: section(() => ({
    duration: positive("time").optional().describe("By default the length of the drive cycle or wind series"),
    fidelity: oneOf(["switched", "averaged", "auto"])
      .default("switched")
      .describe("Every switching, means over the ripple, or each where it is needed"),
    solver: oneOf(["fast", "odex"]).default("fast").describe("odex integrates the switched equations as a cross-check"),
  })).prefault({}),
  report: section(() => ({
    from: nonNegative("time").default(0).describe("Statistics cover the time from here to the end"),
    signals: z.array(z.string()).default([]).describe("Further signals for the summary, such as valve.1.voltage"),
  })).prefault({}),
}));

/** A validated scenario: plain JSON in SI, with the content of every file that it named. */
export type Scenario = z.output<typeof scenarioSchema>;

/** Validates an object with the keys of a scenario file. Throws an InputError that lists every problem. */
export function parseScenario(data: unknown): Scenario {
  return validate(scenarioSchema, data);
}

/** The last time of any series in `node`: a drive cycle, a wind record or another profile. */
function lengthOfData(node: unknown): number {
  if (isMapping(node) && Array.isArray(node.time)) return node.time.at(-1);
  return typeof node === "object" && node !== null ? Math.max(0, ...Object.values(node).map(lengthOfData)) : 0;
}

export function durationOf({ simulation, report, primeMover, load }: Scenario): number {
  const loads = [load ?? []].flat().map((each) => (each.type === "vehicle" ? cycleOf(each) : each));
  const duration = simulation.duration ?? (lengthOfData(loads) || lengthOfData(primeMover));
  if (duration <= 0)
    refuse("simulation.duration", 'is missing, and no drive cycle or wind series gives it; add one, such as "10 s"');
  if (report.from >= duration) refuse("report.from", `must come before the end, ${formatQuantity(duration, "s")}`);
  return duration;
}

/** The scenario's machine, solved. */
export function equivalentCircuit({ machine }: Scenario): EquivalentCircuit {
  return solveGenerator(machine).circuit;
}
