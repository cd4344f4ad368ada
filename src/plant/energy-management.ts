import * as z from "zod";
import { clamp } from "../numerics/interpolation.js";
import { refuse } from "../schema/errors.js";
import { byKey, nonNegative, positive, section } from "../schema/keys.js";
import type { Component, Wiring } from "./component.js";
import { lag, share } from "./keys.js";
import { Latch } from "./latch.js";

const common = section(() => ({
  onSoc: share().describe("The generator starts when the state of charge falls to this"),
  offSoc: share().describe("It stops when the state of charge rises to this"),
  rampTime: lag().default(5).describe("The least time in which the demand moves between none and all"),
}));

export const energyManagementSchema = byKey("type", [
  section(() => ({
    type: z.literal("thermostat"),
    power: positive("power").describe("Generated while it runs"),
    ...common.shape,
  })),
  section(() => ({
    type: z.literal("power-following"),
    minPower: nonNegative("power").default(0).describe("The least that is generated while it runs"),
    maxPower: positive("power").describe("The most that is generated"),
    onPower: positive("power").optional().describe("A smoothed load above this starts it too, and keeps it running"),
    smoothingTime: lag().default(10).describe("Time constant of the filter on the load"),
    ...common.shape,
  })),
]);
type Spec = z.output<typeof energyManagementSchema>;

/** Of `rampTime`: the time constant with which the demand settles at the end of a ramp. */
const SETTLING = 0.1;
/** Of `onPower`: the smoothed load must fall to this before the generator may stop. */
const STOP_POWER = 0.8;

/** Of the greatest power: the prime mover stops once the demand has run down to this, so that it does not race. */
const UNLOADED = 0.02;

/** A thermostat follows nothing: its least and its most power are the same. */
function asFollowing(spec: Spec): Extract<Spec, { type: "power-following" }> {
  if (spec.type === "power-following") return spec;
  return { ...spec, type: "power-following", minPower: spec.power, maxPower: spec.power, smoothingTime: 10 };
}

/** Decides when the generator runs and how much it gives, from the state of charge and the load. */
export function buildEnergyManagement(spec: Spec, wiring: Wiring): Component {
  const { onSoc, offSoc, rampTime, minPower, maxPower, onPower = Infinity, smoothingTime } = asFollowing(spec);
  if (onSoc >= offSoc) refuse("energyManagement.offSoc", "must be above onSoc");
  if (minPower > maxPower) refuse("energyManagement.minPower", "must not be above maxPower");
  const running = new Latch(wiring, "energyManagement.on");
  const generating = new Latch(wiring, "energyManagement.generating");
  const load = wiring.state("energyManagement.load", 0, maxPower);
  const demand = wiring.state("energyManagement.demand", 0, maxPower);
  const signal = wiring.signal("energyManagement.demand", "W");
  const middle = (onSoc + offSoc) / 2;
  // At onSoc, half of the greatest power goes to bring the charge back to the middle.
  const restoring = maxPower / (offSoc - onSoc);
  const toSwitch = (soc: number): number =>
    running.on
      ? Math.max(offSoc - soc, load.value / onPower - STOP_POWER)
      : Math.min(soc - onSoc, 1 - load.value / onPower);
  const toUnloaded = (): number => demand.value / maxPower - UNLOADED;
  return {
    command(ports) {
      ports.generationWanted = generating.on;
      ports.powerDemand = signal.value = generating.on ? Math.max(0, demand.value) : 0;
    },
    rates(ports) {
      const { powerWanted, loadCurrent, loadConductance, busVoltage, stateOfCharge } = ports;
      const drawn = powerWanted + (loadCurrent + loadConductance * busVoltage) * busVoltage;
      load.rate = (drawn - load.value) / smoothingTime;
      const wanted = clamp(load.value + restoring * (middle - stateOfCharge), minPower, maxPower);
      const gap = (running.on && ports.moverReady ? wanted : 0) - demand.value;
      demand.rate = clamp(gap / SETTLING, -maxPower, maxPower) / rampTime;
    },
    update(ports) {
      if (toSwitch(ports.stateOfCharge) <= 0) running.set(!running.on, ports.time);
      generating.set(running.on || (generating.on && toUnloaded() > 0), ports.time);
      ports.generationWanted = generating.on;
    },
    guard: (ports) => Math.min(toSwitch(ports.stateOfCharge), generating.on && !running.on ? toUnloaded() : 1),
  };
}
