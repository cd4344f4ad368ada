import * as z from "zod";
import { clamp } from "../../numerics/interpolation.js";
import { BETZ_LIMIT } from "../../schema/constants.js";
import { refuse } from "../../schema/errors.js";
import { positive, section } from "../../schema/keys.js";
import { peakOf, profile, valueAt } from "../../schema/profile.js";
import { Cell, type Component, type Wiring } from "../component.js";
import { buildWind, windKeys } from "../wind/field.js";
import { buildFurling, furlingSchema } from "../wind/furling.js";
import { buildPitch, pitchControlSchema } from "../wind/pitch.js";
import { Rotor, cpSchema } from "../wind/rotor.js";
import { watchRotor } from "../wind/rotor-watch.js";

/** In a calm the tip-speed ratio and Cp have no bounds, so their signals are cut off here. */
const GREATEST_RATIO = 30;
const LEAST_CP = -1;

const schema = section(() => ({
  type: z.literal("wind-turbine"),
  radius: positive("length").describe("Of the rotor"),
  airDensity: positive("density").default(1.225).describe("By default that at sea level and 15 °C"),
  cp: cpSchema()
    .prefault({ type: "analytic" })
    .describe("A list of [tip-speed ratio, Cp], a table over pitch too, {type: analytic} or {file: PATH}"),
  ...windKeys.shape,
  pitch: profile("angle", { min: -Math.PI / 2, max: Math.PI / 2 })
    .default(0)
    .describe("The blades' working pitch, from which pitchControl starts"),
  pitchControl: pitchControlSchema.optional().describe("Limits the rotor's speed by pitching towards feather"),
  furling: furlingSchema.optional().describe("Turns the rotor out of a strong wind"),
}));
type Spec = z.output<typeof schema>;

function checkRotor({ bestCp, followsPitch }: Rotor, spec: Spec, { log }: Wiring): void {
  if (bestCp <= 0) refuse("primeMover.cp", "is nowhere above 0 at the working pitch, so the rotor gives no power");
  if (!followsPitch && (spec.pitchControl || peakOf(spec.pitch) > 0)) {
    const key = spec.pitchControl ? "pitchControl" : "pitch";
    refuse(`primeMover.${key}`, "needs a cp that depends on pitch: a table over pitch, or {type: analytic}");
  }
  if (bestCp > BETZ_LIMIT)
    log.warn("betz", `The rotor's best Cp, ${bestCp.toFixed(3)}, is above the Betz limit of 0.593 for an open rotor.`);
}

function build(spec: Spec, wiring: Wiring): Component[] {
  const { radius, furling } = spec;
  const workingPitch = valueAt(spec.pitch, 0);
  const rotor = new Rotor(spec.cp, workingPitch);
  checkRotor(rotor, spec, wiring);
  /** Torque over wind speed squared and Cp/λ. */
  const size = 0.5 * spec.airDensity * Math.PI * radius ** 3;
  wiring.optimalTorqueGain = (size * radius ** 2 * rotor.bestCp) / (rotor.bestRatio * wiring.gearRatio) ** 3;

  const wind = buildWind(spec, wiring);
  const ratio = wiring.signal("rotor.tipSpeedRatio", "");
  const cp = wiring.signal("rotor.cp", "");
  const power = wiring.signal("rotor.power", "W");
  const angle = (name: string, shown: boolean): Cell => (shown ? wiring.signal(name, "rad") : new Cell(name, 0, 1, ""));
  const pitch = angle("rotor.pitch", spec.pitchControl !== undefined || spec.pitch !== 0);
  const furl = angle("rotor.furlAngle", furling !== undefined);
  const source = wiring.flow("sources", "primeMover");
  const aerodynamics: Component = {
    command(ports) {
      // A furled rotor works on the wind along its axis.
      const axial = furling ? ports.windSpeed * Math.cos(furl.value) : ports.windSpeed;
      const lambda = (ports.moverSpeed * radius) / Math.max(axial, 1e-9);
      const coefficient = rotor.torqueCoefficient(lambda, pitch.value);
      ports.moverTorque = size * axial * axial * coefficient;
      source.value = power.value = ports.moverTorque * ports.moverSpeed;
      ratio.value = clamp(lambda, -GREATEST_RATIO, GREATEST_RATIO);
      cp.value = clamp(coefficient * lambda, LEAST_CP, 1);
    },
  };
  return [
    wind,
    furling ? buildFurling(furling, valueAt(spec.wind, 0), furl, wiring) : {},
    buildPitch(spec.pitch, spec.pitchControl, rotor.range.greatestPitch, pitch, wiring),
    aerodynamics,
    watchRotor(rotor, { ratio, cp, pitch }, workingPitch, wiring),
  ];
}

export const windTurbine = { schema, build };
