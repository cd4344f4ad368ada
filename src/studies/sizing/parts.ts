// The parts file: datasheet values to check, and everything that sizing has to assume.
import * as z from "zod";
import { valvesSchema } from "../../plant/thermal/valves.js";
import { validate } from "../../scenario/load.js";
import { InputError } from "../../schema/errors.js";
import {
  type Range,
  checkRange,
  either,
  nonNegative,
  oneOf,
  parsedBy,
  positive,
  quantity,
  section,
} from "../../schema/keys.js";
import { type Dimension, parseQuantity } from "../../schema/units.js";
import { FAULT_CASES } from "./trial.js";

const rating = (dimension: Dimension, description: string): z.ZodOptional<z.ZodType<number>> =>
  positive(dimension).optional().describe(description);
const factor = (usual: number, description: string): z.ZodDefault<z.ZodType<number>> =>
  quantity("ratio", { min: 1, max: 100 }).default(usual).describe(description);

const temperatureDifference = parsedBy(
  (input) => {
    const kelvin = parseQuantity(input, "temperature");
    if (kelvin >= 0 && kelvin <= 150) return kelvin;
    throw new InputError({ message: 'must be a difference from 0 to 150 K, such as "15 K"' });
  },
  { type: ["number", "string"] },
);

/** Elsewhere C is a degree, but datasheets write it for the coulomb and the C-rate. */
function withUnitC(meaning: string, dimension: Dimension, range: Range, example: string): z.ZodType<number> {
  const parse = (input: unknown): number =>
    checkRange(
      parseQuantity(typeof input === "string" ? input.replace(/C\s*$/, meaning) : input, dimension),
      dimension,
      range,
    );
  return parsedBy(parse, { type: ["number", "string"], examples: [example] });
}
const coulombs = withUnitC("A s", "charge", { min: 0, max: 1 }, "50 µC");
const cRate = withUnitC("", "ratio", { above: 0 }, "2 C");

const fosterSchema = valvesSchema.shape.foster;

const valveSchema = section(() => ({
  name: z.string().max(200).optional().describe("The device, for the report"),
  forwardVoltage: nonNegative("voltage").optional().describe("VT0 for losses; else the scenario's"),
  onResistance: nonNegative("resistance").optional().describe("rT for losses; else the scenario's"),
  recoveryCharge: coulombs.optional().describe("Qrr at this duty; else estimated from carrierLifetime"),
  carrierLifetime: nonNegative("time")
    .optional()
    .describe("For the estimate of Qrr; 0 for a Schottky diode; else 10 µs, or 2 µs above 400 Hz"),
  junctionToCase: either([positive("thermalResistance"), fosterSchema], (input) => Number(Array.isArray(input)))
    .optional()
    .describe("Of one valve: a thermal resistance, or Foster terms {thermalResistance, timeConstant}"),
  caseToSink: nonNegative("thermalResistance").optional().describe("Of one valve"),
  maxJunctionTemperature: quantity("temperature")
    .optional()
    .describe("In service; else 125 °C for a thyristor, 150 °C for a diode"),
  faultJunctionTemperature: quantity("temperature").optional().describe("What the junction may reach in a fault"),
  meanCurrent: rating("current", "ITAV or IFAV of one valve"),
  rmsCurrent: rating("current", "ITRMS or IFRMS of one valve"),
  surgeCurrent: rating("current", "ITSM or IFSM, 10 ms, hot"),
  i2t: rating("meltingIntegral", "I²t, 10 ms, hot"),
  reverseVoltage: rating("voltage", "VRRM"),
  forwardBlockingVoltage: rating("voltage", "VDRM"),
  currentSlope: rating("currentSlope", "Critical di/dt, repetitive"),
  turnOffTime: rating("time", "tq"),
}));

export const partsSchema = section(() => ({
  version: z.literal(1, "must be 1").optional().describe("The file format's version"),
  valve: valveSchema.prefault({}).describe("One diode or thyristor of the six"),
  cooling: section(() => ({
    ambient: quantity("temperature")
      .optional()
      .describe("Air or coolant at the heat sink; else the scenario's, or 40 °C"),
    heatSink: nonNegative("thermalResistance").optional().describe("Sink to ambient, one sink for all six valves"),
  })).prefault({}),
  capacitor: section(() => ({
    voltage: rating("voltage", "Rated voltage"),
    rippleCurrent: rating("current", "Rated ripple current, rms, at six times the electrical frequency"),
  })).prefault({}),
  choke: section(() => ({
    saturationCurrent: rating("current", "The peak current up to which it keeps its inductance"),
    rmsCurrent: rating("current", "Rated current"),
  })).prefault({}),
  battery: section(() => ({
    capacity: rating("charge", "Of the whole battery, for C-rates; else the scenario's"),
    chargeRate: cRate.optional().describe("Highest charging current, in multiples of C"),
    dischargeRate: cRate.optional().describe("Highest discharging current, in multiples of C"),
    rippleCurrent: rating("current", "Permitted ripple current, rms"),
  })).prefault({}),
  generator: section(() => ({
    rmsCurrent: rating("current", "Rated phase current"),
    peakCurrent: rating("current", "The peak phase current that the magnets withstand"),
    peakTorque: rating("torque", "What shaft and coupling withstand"),
    speed: rating("angularSpeed", "Highest permitted speed"),
  })).prefault({}),
  margins: section(() => ({
    valveVoltage: factor(2, "On blocking voltages; it also covers the recovery spike, which is not simulated"),
    valveCurrent: factor(1.5, "On a valve's mean and rms current, and on di/dt"),
    turnOffTime: factor(1.5, "The time available over tq"),
    surge: factor(1.2, "On peak currents, I²t, torque and speed"),
    capacitorVoltage: factor(1.2, "On the capacitor's peak voltage"),
    current: factor(1.2, "On the service currents of capacitor, choke, battery and generator"),
    temperature: temperatureDifference.default(15).describe("Kept below the junction's limit in service"),
  })).prefault({}),
  faults: section(() => ({
    cases: z
      .array(oneOf(FAULT_CASES))
      .default([...FAULT_CASES])
      .describe("The faults that the parts must survive"),
    duration: quantity("time", { min: 1e-4, max: 10 })
      .default(0.1)
      .describe("From a short circuit until protection clears it"),
    resistance: nonNegative("resistance").default(1e-3).describe("Of a short: per phase, or across the bus"),
  })).prefault({}),
  ripple: section(() => ({
    busVoltage: rating("voltage", "Peak to peak; finds the least capacitance"),
    dcCurrent: rating("current", "Peak to peak; finds the least inductance"),
    batteryCurrent: rating("current", "Peak to peak; finds the least capacitance, and the least inductance"),
  })).prefault({}),
}));
export type Parts = z.output<typeof partsSchema>;

/** Validates an object with the keys of a parts file. Throws an InputError that lists every problem. */
export const parseParts = (data: unknown = {}): Parts => validate(partsSchema, data);
