import * as z from "zod";
import { refuse } from "../schema/errors.js";
import { count, nonNegative, oneOf, positive, section } from "../schema/keys.js";
import { emfSchema, starEmf } from "./circuit-emf.js";
import type { DragCurve } from "./equivalent-circuit.js";
import { perKelvin } from "./keys.js";
import { CONDUCTORS } from "./materials/conductor.js";
import type { MachineSolution } from "./solution.js";

const dragSchema = section(() => ({
  name: z
    .string()
    .regex(/^[a-z][A-Za-z0-9]{0,39}$/, "must be one word that starts with a small letter, such as ironLoss")
    .describe("Its name in the energy ledger"),
  torque: z
    .array(z.tuple([nonNegative("angularSpeed"), nonNegative("torque")], "must be [speed, torque]"))
    .min(1, "needs a point [speed, torque]")
    .describe("A list of [speed, torque]: straight lines from rest, the last value held"),
}));

const schema = section(() => ({
  type: z.literal("circuit"),
  polePairs: count(1, 1000).optional().describe('Half the number of magnet poles; or give "poles"'),
  poles: count(2, 2000).optional().describe("Number of magnet poles that one side of the rotor shows the winding"),
  ratedSpeed: positive("angularSpeed").optional().describe("Speed at which figures are reported; else the EMF's"),
  connection: oneOf(["star", "delta"])
    .optional()
    .describe("How the phases are joined, star unless given; line-to-line values do not depend on it"),
  resistance: nonNegative("resistance").optional().describe("Of one phase, dc, at 20 °C; 0 unless given"),
  lineToLineResistance: nonNegative("resistance").optional().describe("Between two terminals, dc, at 20 °C"),
  inductance: nonNegative("inductance").optional().describe("Of one phase, self minus mutual; 0 unless given"),
  lineToLineInductance: nonNegative("inductance").optional().describe("Between two terminals, the third open"),
  emf: emfSchema.describe("The open-circuit voltage, in one of several forms"),
  drag: z.array(dragSchema).optional().describe("Speed-dependent losses, as torque against the rotation"),
  resistanceTemperatureCoefficient: perKelvin.optional().describe("Copper's 0.393 %/K unless given"),
  emfTemperatureCoefficient: perKelvin.optional().describe("Such as -0.12 %/K for NdFeB; 0 unless given"),
  saturationCurrentPeak: positive("current").optional().describe("Peak line current beyond which a run warns"),
}));
export type CircuitMachine = z.output<typeof schema>;

function polePairsOf({ poles, polePairs }: CircuitMachine): number {
  if (poles === undefined) return polePairs ?? refuse("polePairs", 'is missing; add it, or "poles"');
  if (polePairs !== undefined) refuse("poles", 'conflicts with "polePairs"; give one of them');
  if (poles % 2 !== 0) refuse("poles", "must be even, as poles come in north and south pairs");
  return poles / 2;
}

/** One phase of the star equivalent is half of what lies between two terminals, and a third of a delta's phase. */
function starValue(
  machine: CircuitMachine,
  phaseKey: "resistance" | "inductance",
  lineKey: "lineToLineResistance" | "lineToLineInductance",
): number {
  const [phase, line] = [machine[phaseKey], machine[lineKey]];
  if (line === undefined) return (phase ?? 0) / (machine.connection === "delta" ? 3 : 1);
  if (phase !== undefined) refuse(lineKey, `conflicts with "${phaseKey}"; give one of them`);
  return line / 2;
}

function dragCurves({ drag = [] }: CircuitMachine): DragCurve[] {
  return drag.map(({ name, torque }, i) => {
    if (name in Object.prototype || drag.findIndex((other) => other.name === name) < i) {
      refuse(`drag.${i}.name`, "is taken; choose another");
    }
    const falls = torque.findIndex(([speed], j) => j > 0 && speed <= torque[j - 1][0]);
    if (falls > 0) refuse(`drag.${i}.torque.${falls}`, "must be at a higher speed than the point before it");
    if (torque[0][0] === 0 && torque[0][1] > 0) {
      refuse(`drag.${i}.torque.0`, "must have no torque at rest; move this point to a low speed, such as 1 rpm");
    }
    const points = torque[0][0] === 0 ? torque : [[0, 0], ...torque];
    return { name, speed: points.map((point) => point[0]), torque: points.map((point) => point[1]) };
  });
}

function solve(machine: CircuitMachine): MachineSolution {
  const polePairs = polePairsOf(machine);
  const { speed, harmonics, warnings } = starEmf(machine.emf, polePairs, machine.connection === "delta");
  const inductance = starValue(machine, "inductance", "lineToLineInductance");
  const { saturationCurrentPeak } = machine;
  return {
    circuit: {
      polePairs,
      ratedSpeed: machine.ratedSpeed ?? speed,
      resistance: starValue(machine, "resistance", "lineToLineResistance"),
      inductance,
      harmonics,
      drag: dragCurves(machine),
      resistanceTemperatureCoefficient:
        machine.resistanceTemperatureCoefficient ?? CONDUCTORS.copper.temperatureCoefficient,
      emfTemperatureCoefficient: machine.emfTemperatureCoefficient ?? 0,
      ...(saturationCurrentPeak === undefined ? {} : { saturationCurrentPeak }),
    },
    inductance: { synchronous: inductance, additional: 0 },
    losses: {},
    details: {},
    highlights: [],
    warnings,
  };
}

export const circuit = { schema, solve };
