import type * as z from "zod";
import { refuse } from "../../schema/errors.js";
import { positive, quantity, section } from "../../schema/keys.js";
import { type Profile, valueAt } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";
import { efficiency } from "../keys.js";
import { Latch } from "../latch.js";
import type { Ports } from "../ports.js";

export const starterSchema = section(() => ({
  torque: positive("torque").optional().describe("At the turbine's shaft; by default 0.3 of rated torque"),
  lightOff: quantity("ratio", { min: 0.01, max: 0.9 }).default(0.3).describe("Share of rated speed at which it lights"),
  efficiency: efficiency().default(0.8).describe("From the bus to the shaft"),
}));

interface Turbine {
  starter: z.output<typeof starterSchema>;
  running: boolean;
  compressorDrag: number;
  ratedSpeed: number;
  ratedTorque: number;
  setpoint: Profile;
}

/** Of the governor's setpoint: from here on the turbine takes load. Of the light-off speed: here the flame dies. */
const READY = 0.95;
const FLAME_OUT = 0.5;

/** Cranks, lights, releases for load and shuts down. The starter draws on the battery, or else on an outside supply. */
export function buildSequence(turbine: Turbine, wiring: Wiring): { component: Component; lit: Latch } {
  const { starter, running, compressorDrag, ratedSpeed, ratedTorque, setpoint } = turbine;
  const starterTorque = starter.torque ?? 0.3 * ratedTorque;
  if (starterTorque <= compressorDrag * starter.lightOff * ratedTorque)
    refuse("primeMover.starter.torque", "cannot turn the compressor at light-off speed; raise it, or lower lightOff");
  const onBattery = wiring.circuit.battery !== undefined && wiring.initialBusVoltage > 0;
  const lit = new Latch(wiring, "turbine.lit");
  const ready = new Latch(wiring, "turbine.ready");
  const litSignal = wiring.signal("turbine.running", "");
  const loss = wiring.flow("losses", "starter");
  const outside = onBattery ? undefined : wiring.flow("sources", "starter");

  const isWanted = (ports: Ports): boolean => running && ports.generationWanted;
  const toLight = ({ moverSpeed }: Ports): number => starter.lightOff - moverSpeed / ratedSpeed;
  const toFlameOut = ({ moverSpeed }: Ports): number => moverSpeed / ratedSpeed - FLAME_OUT * starter.lightOff;
  const toReady = ({ moverSpeed, time }: Ports): number => READY - moverSpeed / valueAt(setpoint, time);
  const component: Component = {
    command(ports) {
      ports.moverReady = ready.on;
      litSignal.value = Number(lit.on);
      const cranking = isWanted(ports) && !lit.on && wiring.circuit.batteryConnected;
      const power = cranking ? starterTorque * ports.moverSpeed : 0;
      if (cranking) ports.moverTorque += starterTorque;
      loss.value = Math.abs(power) * (1 / starter.efficiency - 1);
      if (outside) outside.value = power + loss.value;
      else ports.loadPower += power + loss.value;
    },
    update(ports) {
      const { time } = ports;
      if (!isWanted(ports)) lit.set(false, time);
      else if (!lit.on) lit.set(toLight(ports) <= 0, time);
      else if (toFlameOut(ports) <= 0) {
        lit.set(false, time);
        wiring.log.alarm("flame-out", time, "The load pulled the turbine down until its flame went out.");
      }
      ready.set(lit.on && (ready.on || toReady(ports) <= 0), time);
    },
    guard(ports) {
      if (!isWanted(ports)) return 1;
      return lit.on ? Math.min(toFlameOut(ports), ready.on ? 1 : toReady(ports)) : toLight(ports);
    },
    results: ({ time }) => ({
      "turbine.starts": { value: lit.count, unit: "" },
      "turbine.runningTime": { value: lit.timeOn(time), unit: "s" },
    }),
  };
  return { component, lit };
}
