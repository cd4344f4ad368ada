import * as z from "zod";
import { clamp } from "../../numerics/interpolation.js";
import { count, nonNegative, positive, quantity, section } from "../../schema/keys.js";
import { nextCorner, profile, valueAt } from "../../schema/profile.js";
import { requireStiffBus } from "../bus.js";
import type { Component, Wiring } from "../component.js";
import { CycleCursor, cycleOf, cycleSchema } from "../vehicle/cycle.js";
import { watchLag } from "../vehicle/lag-watch.js";
import { Traction, tractionKeys } from "../vehicle/traction.js";

const GRAVITY = 9.80665;
/** Time constants, s: of the driver who makes up lost speed, and of the drive's estimate of the generator's power. */
const DRIVER_LAG = 1;
const SUPPLY_LAG = 0.5;
/** m/s. Below it rolling resistance fades to zero, so that a standing vehicle does not chatter. */
const CREEP = 0.05;

const schema = section(() => ({
  type: z.literal("vehicle"),
  cycle: cycleSchema().describe("nedc, ece-15, eudc, {file: PATH}, or a profile of speed"),
  laps: count(1, 100).default(1).describe("How many times the cycle is driven"),
  grade: profile("ratio", { min: -1, max: 1 }).default(0).describe("Rise over run, added to the cycle's own"),
  mass: positive("mass").default(1500).describe("With its load"),
  rotatingMass: nonNegative("mass").default(50).describe("The inertia of wheels and motor, as further mass"),
  dragArea: nonNegative("area").default(0.65).describe("Drag coefficient times frontal area"),
  rollingResistance: quantity("ratio", { min: 0, max: 1 }).default(0.009).describe("Force over weight"),
  airDensity: positive("density").default(1.2).describe("For the drag"),
  auxiliaryPower: nonNegative("power").default(500).describe("Drawn from the bus all the time"),
  ...tractionKeys.shape,
}));

/** A point mass whose driver asks for the force that follows the cycle, and gets what the drive can give. */
function build(spec: z.output<typeof schema>, wiring: Wiring, key: string): Component[] {
  requireStiffBus(wiring, key);
  const road = new CycleCursor(cycleOf(spec));
  const weight = spec.mass * GRAVITY;
  const inertialMass = spec.mass + spec.rotatingMass;
  const traction = new Traction(spec, wiring);
  const speed = wiring.state("vehicle.speed", road.speed, 30);
  const distance = wiring.state("vehicle.distance", 0, 1000);
  const height = wiring.state("vehicle.height", 0, 100);
  const supply = wiring.state("vehicle.supply", 0, 10 * spec.motor.maxPower);
  const speedSignal = wiring.signal("vehicle.speed", "m/s");
  const target = wiring.signal("vehicle.cycleSpeed", "m/s");
  const distanceSignal = wiring.signal("vehicle.distance", "m");
  const power = wiring.signal("vehicle.power", "W");
  const [dragLoss, rollingLoss, auxiliaries] = ["airDrag", "rolling", "auxiliaries"].map((name) =>
    wiring.flow("loads", name),
  );
  const brakeLoss = wiring.flow("losses", "wheelBrakes");
  const kinetic = wiring.store("vehicleMotion");
  const potential = wiring.store("vehicleHeight");

  const motion: Component = {
    command(ports) {
      road.moveTo(ports.time);
      target.value = road.speed;
      const grade = road.grade + valueAt(spec.grade, ports.time);
      const cosine = 1 / Math.sqrt(1 + grade * grade);

      const v = (speedSignal.value = speed.value);
      const drag = 0.5 * spec.airDensity * spec.dragArea * v * Math.abs(v);
      const rolling = spec.rollingResistance * weight * cosine * clamp(v / CREEP, -1, 1);
      const resistance = drag + rolling + weight * grade * cosine;
      const wanted = resistance + inertialMass * (road.acceleration + (target.value - v) / DRIVER_LAG);

      const powered = ports.busLive && !ports.loadsShed;
      auxiliaries.value = powered ? spec.auxiliaryPower : 0;
      const rollsBack = v <= 0 && target.value >= 0;
      const braking = wanted * v < 0 && !rollsBack;
      if (braking) traction.regenerate(wanted, v, powered ? ports.chargePowerLimit + auxiliaries.value : 0);
      else {
        const available = ports.dischargePowerLimit + supply.value - auxiliaries.value;
        traction.drive(wanted, v, powered ? Math.max(0, available) : 0);
      }
      // The wheel brakes take whatever braking the motor leaves, and stop a vehicle from rolling back down a hill.
      const holding = resistance - traction.force - (inertialMass * v) / DRIVER_LAG;
      const brakes = rollsBack ? Math.max(0, holding) : braking ? wanted - traction.force : 0;
      speed.rate = (traction.force + brakes - resistance) / inertialMass;
      distance.rate = Math.abs(v);
      height.rate = v * grade * cosine;

      power.value = traction.power + auxiliaries.value;
      ports.loadPower += power.value;
      ports.powerWanted += ports.busLive ? power.value : spec.motor.maxPower;
      ports.distance = distanceSignal.value = distance.value;
      dragLoss.value = drag * v;
      rollingLoss.value = rolling * v;
      brakeLoss.value = -brakes * v;
      kinetic.value = 0.5 * inertialMass * v * v;
      potential.value = weight * height.value;
    },
    rates({ busVoltage, dcCurrent }) {
      supply.rate = (busVoltage * dcCurrent - supply.value) / SUPPLY_LAG;
    },
    nextBreak: ({ time }) => Math.min(road.nextPoint(time), nextCorner(spec.grade, time)),
  };
  return [motion, watchLag(speed, target, wiring)];
}

export const vehicleLoad = { schema, build };
