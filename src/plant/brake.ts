import type * as z from "zod";
import { refuse } from "../schema/errors.js";
import { nonNegative, positive, quantity, section } from "../schema/keys.js";
import { formatQuantity } from "../schema/units.js";
import type { Component, Wiring } from "./component.js";
import { Latch } from "./latch.js";
import type { Ports } from "./ports.js";

export const brakeSchema = section(() => ({
  resistance: nonNegative("resistance").default(0).describe("From each phase to the common point"),
  aboveSpeed: positive("angularSpeed").optional().describe("The generator speed that trips it"),
  aboveWind: positive("velocity").optional().describe("The wind speed that trips it"),
  aboveVoltage: positive("voltage").optional().describe("The bus voltage that trips it"),
  releaseAfter: quantity("time", { min: 0.01 })
    .optional()
    .describe("The least time for which it holds after a trip; without it, only a brake-release event lets go"),
  releaseBelowWind: positive("velocity").optional().describe("It holds for as long as the wind is above this"),
}));
type BrakeSpec = z.output<typeof brakeSchema>;

/** A tripped brake lets go only this share below every trip level. */
const HYSTERESIS = 0.05;

/** Shorts the three phases at the bridge, when an event says so or a limit trips it. */
export function buildBrake(spec: BrakeSpec, hasWind: boolean, wiring: Wiring): Component {
  for (const key of ["aboveWind", "releaseBelowWind"] as const)
    if (spec[key] !== undefined && !hasWind) refuse(`brake.${key}`, "needs a wind turbine; remove it");
  const { aboveSpeed = Infinity, aboveWind = Infinity, aboveVoltage = Infinity, releaseBelowWind = Infinity } = spec;
  const releaseAfter = spec.releaseAfter ?? (spec.releaseBelowWind === undefined ? Infinity : 0.01);
  const tripped = new Latch(wiring, "brake.tripped");
  const applied = new Latch(wiring, "brake.applied");
  const signal = wiring.signal("brake.applied", "");
  const toTrip = ({ speed, windSpeed, busVoltage }: Ports): number =>
    1 - Math.max(Math.abs(speed) / aboveSpeed, windSpeed / aboveWind, busVoltage / aboveVoltage);
  const toRelease = (ports: Ports): number =>
    ports.time < tripped.since + releaseAfter
      ? 1
      : Math.max(HYSTERESIS - toTrip(ports), ports.windSpeed / releaseBelowWind - 1);
  return {
    command(ports) {
      ports.braking = applied.on;
      signal.value = Number(applied.on);
    },
    update(ports) {
      const { time } = ports;
      if (tripped.on && (ports.brakeReleasedAt > tripped.since || toRelease(ports) <= 0)) tripped.set(false, time);
      if (!tripped.on && toTrip(ports) <= 0) {
        tripped.set(true, time);
        const message = `The brake tripped at ${formatQuantity(ports.speed, "rad/s")}.`;
        wiring.log.report({ name: "brake-trip", time, message, stopped: false });
      }
      applied.set(tripped.on || ports.brakeHeld, time);
      const brakeResistance = applied.on ? spec.resistance : undefined;
      if (brakeResistance !== wiring.circuit.brakeResistance) wiring.changeCircuit({ brakeResistance });
    },
    guard: (ports) => (tripped.on ? toRelease(ports) : toTrip(ports)),
    nextBreak: ({ time }) =>
      tripped.on && time < tripped.since + releaseAfter ? tripped.since + releaseAfter : Infinity,
    results: ({ time }) => ({
      "brake.applications": { value: applied.count, unit: "" },
      "brake.time": { value: applied.timeOn(time), unit: "s" },
    }),
  };
}
