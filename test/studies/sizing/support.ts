import { parseParts } from "../../../src/studies/sizing/parts.js";
import { size } from "../../../src/studies/sizing/size.js";
import { scenarioWith } from "../../support/ideal-source.js";

export * from "../../support/ideal-source.js";

/** With only the fault `cases` that are named. */
export function sized(keys, cases: string[] = [], parts: Record<string, object> = {}) {
  return size(scenarioWith(keys), parseParts({ ...parts, faults: { cases, ...parts.faults } })).sizing;
}

/** A current that no voltage moves, brought up gently so that it forces no jump. */
export const smoothLoad = (current) => ({
  type: "current",
  current: [
    [0, 0],
    [0.02, 0],
    [0.04, current],
  ],
});

export const valueOf = (sizing, figure, name = "mission") => sizing.stresses[figure].cases[name].value;
export const errorOf = (value, expected) => Math.abs(value / expected - 1);
