import * as z from "zod";
import { orFile } from "../schema/data-file.js";
import { InputError, refuse } from "../schema/errors.js";
import { count, either, isMapping, nonNegative, oneOf, positive, quantity, section } from "../schema/keys.js";
import type { EmfHarmonic } from "./equivalent-circuit.js";

const harmonicList = z
  .array(
    section(() => ({
      order: count(1, 199).describe("Multiple of the electrical frequency"),
      peak: nonNegative("voltage").describe("Peak voltage of this harmonic"),
      phase: quantity("angle").default(0).describe("In peak · sin(order · θ + phase)"),
    })),
  )
  .min(1, "needs at least the fundamental, such as {order: 1, peak: 37 V}")
  .superRefine((list, context) => {
    const orders = list.map(({ order }) => order);
    const repeat = orders.findIndex((order, i) => orders.indexOf(order) < i);
    if (repeat < 0) return;
    context.addIssue({ code: "custom", path: [repeat, "order"], message: "is listed twice; give each order once" });
  });
type VoltageHarmonic = z.output<typeof harmonicList>[number];

const volts = (what: string): z.ZodOptional<z.ZodType<number>> =>
  positive("voltage").optional().describe(`${what} voltage of a sine wave, on open circuit at "speed"`);
const voltsPerSpeed = (what: string): z.ZodOptional<z.ZodType<number>> =>
  positive("voltsPerSpeed").optional().describe(`${what} voltage over shaft speed, such as 50 V/krpm`);

const forms = section(() => ({
  harmonics: harmonicList.optional().describe('One phase\'s EMF at "speed", harmonic by harmonic'),
  phasePeak: volts("Peak phase"),
  phaseRms: volts("Rms phase"),
  linePeak: volts("Peak line-to-line"),
  lineRms: volts("Rms line-to-line"),
  phasePeakPerSpeed: voltsPerSpeed("Peak phase"),
  phaseRmsPerSpeed: voltsPerSpeed("Rms phase"),
  linePeakPerSpeed: voltsPerSpeed("Peak line-to-line"),
  lineRmsPerSpeed: voltsPerSpeed("Rms line-to-line"),
  speedPerLinePeakVolt: positive("speedPerVolt")
    .optional()
    .describe("Kv as brushless motors are sold, such as 190 rpm/V"),
  capture: orFile(
    "waveform",
    section(() => ({
      frequency: positive("frequency").describe("Of the fundamental"),
      harmonics: harmonicList.describe("Of the captured voltage"),
    })),
  )
    .optional()
    .describe("An oscilloscope's {file} of the open-circuit voltage at a steady speed"),
}));
type Form = keyof typeof forms.shape;

const emfSection = section(() => ({
  speed: positive("angularSpeed").optional().describe("Shaft speed at which the voltages hold"),
  ...forms.shape,
  measured: oneOf(["line", "phase"])
    .optional()
    .describe("Where the capture was taken: line to line, or over one phase"),
}));
type Emf = z.output<typeof emfSection>;

export const emfSchema = either([emfSection], (input) => {
  const kv = isMapping(input) && Object.keys(input).find((key) => key.toLowerCase() === "kv");
  if (!kv) return 0;
  const message = 'makers define it in several ways; for the usual one write "speedPerLinePeakVolt: 190 rpm/V"';
  throw new InputError({ path: [kv], message });
});

/** A voltage waveform as given: at what shaft speed, and between which terminals. */
interface Waveform {
  speed: number;
  harmonics: VoltageHarmonic[];
  lineToLine: boolean;
}

/** rad/s: where a constant such as volts per rpm is reported, unless the file names a speed. */
const THOUSAND_RPM = (1000 * Math.PI) / 30;
/** Captured harmonics below this share of the fundamental are noise. */
const NOISE_SHARE = 5e-4;

function captured({ capture, measured, speed }: Emf, polePairs: number): Waveform | undefined {
  if (!capture) return measured && refuse("emf.measured", 'applies only to a "capture"; remove it');
  if (!measured) refuse("emf.measured", 'is missing; write "line" for a line-to-line capture, or "phase"');
  if (speed) refuse("emf.speed", "follows from the capture's frequency and the number of poles; remove it");
  const largest = Math.max(...capture.harmonics.map(({ peak }) => peak));
  return {
    speed: (2 * Math.PI * capture.frequency) / polePairs,
    harmonics: capture.harmonics.filter(({ peak }) => peak >= NOISE_SHARE * largest),
    lineToLine: measured === "line",
  };
}

function waveformOf(emf: Emf, polePairs: number): Waveform {
  const [form, second] = (Object.keys(forms.shape) as Form[]).filter((key) => emf[key] !== undefined);
  if (!form) refuse("emf", `needs one of: ${Object.keys(forms.shape).join(", ")}`);
  if (second) refuse(`emf.${second}`, `conflicts with "${form}"; give the EMF one way`);
  const capture = captured(emf, polePairs);
  if (capture) return capture;
  const isConstant = /Per/.test(form);
  const speed = emf.speed ?? (isConstant ? THOUSAND_RPM : refuse("emf.speed", `is missing; "${form}" needs it`));
  if (emf.harmonics) return { speed, harmonics: emf.harmonics, lineToLine: false };
  const value = emf[form] as number;
  const voltage = form === "speedPerLinePeakVolt" ? speed / value : isConstant ? speed * value : value;
  const peak = /Rms/.test(form) ? Math.SQRT2 * voltage : voltage;
  return { speed, harmonics: [{ order: 1, peak, phase: 0 }], lineToLine: /line/i.test(form) };
}

/**
 * From v_ab = e_a − e_b back to e_a. Orders 1, 4, 7 … lead by 30° and orders 2, 5, 8 … lag by 30°; the origin of θ then
 * moves by 30° to leave the fundamental's phase as it was. Multiples of 3 cancel between lines.
 */
function lineToPhase(harmonics: readonly VoltageHarmonic[]): VoltageHarmonic[] {
  return harmonics
    .filter(({ order }) => order % 3 !== 0)
    .map(({ order, peak, phase }) => {
      const shifted = phase + ((order - (order % 3 === 1 ? 1 : -1)) * Math.PI) / 6;
      return { order, peak: peak / Math.sqrt(3), phase: Math.atan2(Math.sin(shifted), Math.cos(shifted)) };
    });
}

/** The star equivalent's EMF, and the shaft speed at which it was given. A delta's phase lies between two lines. */
export function starEmf(
  emf: Emf,
  polePairs: number,
  isDelta: boolean,
): { speed: number; harmonics: EmfHarmonic[]; warnings: string[] } {
  const { speed, harmonics: given, lineToLine } = waveformOf(emf, polePairs);
  const voltages = lineToLine || isDelta ? lineToPhase(given) : [...given];
  const warnings: string[] = [];
  if (isDelta && emf.harmonics?.some(({ order, peak }) => order % 3 === 0 && peak > 0)) {
    warnings.push("harmonics at multiples of 3 drive a current round the delta, whose loss is left out");
  }
  if (!voltages.some(({ order }) => order === 1)) {
    warnings.push("the EMF has no fundamental (order 1)");
    voltages.push({ order: 1, peak: 0, phase: 0 });
  }
  const harmonics = voltages
    .map(({ order, peak, phase }) => ({ order, fluxLinkagePeak: peak / (order * polePairs * speed), phase }))
    .sort((a, b) => a.order - b.order);
  return { speed, harmonics, warnings };
}
