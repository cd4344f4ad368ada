import * as z from "zod";
import { clamp } from "../../numerics/interpolation.js";
import { refuse } from "../../schema/errors.js";
import { positive, quantity, section } from "../../schema/keys.js";
import { nextCorner, profile, valueAt } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";
import { Curve, pointList } from "../curve.js";
import { buildFuelMeter, fuelSchema } from "../fuel.js";
import { efficiency, lag } from "../keys.js";
import { buildSequence, starterSchema } from "./turbine-sequence.js";

/** Of rated torque: how far beyond a limit the governor must ask before its integral stops altogether. */
const LIMIT_BLEND = 0.05;

const relative = quantity("ratio", { min: 0, max: 2 });

const schema = section(() => ({
  type: z.literal("gas-turbine"),
  ratedPower: positive("power").describe("At its shaft"),
  ratedSpeed: positive("angularSpeed").optional().describe("Of its own shaft; by default the generator's, geared"),
  speed: profile("angularSpeed", { above: 0 }).optional().describe("The governor's setpoint; by default ratedSpeed"),
  maxTorque: positive("torque").optional().describe("By default 1.1 times that of rated power and speed"),
  efficiency: efficiency().default(0.28).describe("Shaft power over the fuel's heat, at rated power"),
  partLoad: pointList(relative, relative)
    .default([
      [0, 0.2],
      [1, 1],
    ])
    .describe("[shaft power, fuel flow], both as shares of their rated values"),
  fuel: fuelSchema.prefault({}).describe("What it burns"),
  fuelLag: lag().default(0.15).describe("Time constant from the governor to the fuel flow"),
  spoolLag: lag().default(0.4).describe("Time constant from the fuel flow to the torque"),
  compressorDrag: quantity("ratio", { min: 0.001, max: 1 })
    .default(0.15)
    .describe("Braking torque without fuel at rated speed, as a share of rated torque"),
  governor: section(() => ({
    gain: positive("ratio")
      .optional()
      .describe("Share of rated torque per share of speed; by default from the inertia"),
    integralTime: lag().optional().describe("By default twenty times the two lags together"),
  }))
    .prefault({})
    .describe("A PI speed controller that is also told the generator's torque"),
  starter: starterSchema.prefault({}).describe("Cranks it up to the speed at which it lights"),
  running: z.boolean().default(true).describe("Whether it may run; change it with a set event to start and stop"),
}));
type Spec = z.output<typeof schema>;

/** The part-load line, carried down to no fuel where the compressor brakes, and on beyond its last point. */
function fuelCurve({ partLoad, compressorDrag, efficiency }: Spec): Curve {
  if (partLoad.some(([power, fuel]) => power * efficiency > fuel))
    refuse(
      "primeMover.partLoad",
      "has a point that gives more power than its fuel holds; check the order in each pair",
    );
  const [[x0, y0], [x1, y1]] = partLoad.slice(-2);
  return new Curve([
    [-compressorDrag, 0],
    ...partLoad,
    [x1 + 10, y1 + 10 * Math.max(efficiency, (y1 - y0) / (x1 - x0))],
  ]);
}

/** A single-shaft turbine. Fuel, spool and governor work in shares of rated torque, before the compressor's drag. */
function build(spec: Spec, wiring: Wiring): Component[] {
  const { ratedPower, fuelLag, spoolLag, compressorDrag } = spec;
  const { gearRatio, log } = wiring;
  const ratedSpeed = spec.ratedSpeed ?? wiring.machine.ratedSpeed / gearRatio;
  const setpoint = spec.speed ?? ratedSpeed;
  const ratedTorque = ratedPower / ratedSpeed;
  const torqueLimit = spec.maxTorque === undefined ? 1.1 : spec.maxTorque / ratedTorque;
  wiring.typicalSpeed = Math.max(wiring.typicalSpeed, ratedSpeed * gearRatio);
  const bothLags = fuelLag + spoolLag;
  const runUpTime = (wiring.inertia * gearRatio ** 2 * ratedSpeed) / ratedTorque;
  const { gain = runUpTime / (2.5 * bothLags), integralTime = 20 * bothLags } = spec.governor;
  const fuelShare = fuelCurve(spec);

  const { component: sequence, lit } = buildSequence({ ...spec, ratedSpeed, ratedTorque, setpoint }, wiring);
  // A turbine that starts at speed is idling there.
  const idling = spec.running ? (compressorDrag * wiring.initialSpeed) / (gearRatio * ratedSpeed) : 0;
  const integral = wiring.state("turbine.governor", 0, 1);
  const fuel = wiring.state("turbine.fuel", idling, 1);
  const spool = wiring.state("turbine.spool", idling, 1);
  const torque = wiring.signal("turbine.torque", "N m");
  const burning = wiring.flow("sources", "fuel");
  const exhaust = wiring.flow("losses", "turbine");

  const turbine: Component = {
    command(ports) {
      const speed = ports.moverSpeed / ratedSpeed;
      torque.value = ratedTorque * (spool.value - compressorDrag * speed);
      ports.moverTorque += torque.value;
      const flow = lit.on ? fuelShare.at((fuel.value - compressorDrag * speed) * speed) : 0;
      burning.value = (flow * ratedPower) / spec.efficiency;
      exhaust.value = burning.value - torque.value * ports.moverSpeed;
    },
    rates(ports) {
      const drag = (compressorDrag * ports.moverSpeed) / ratedSpeed;
      const error = (valueAt(setpoint, ports.time) - ports.moverSpeed) / ratedSpeed;
      const load = (gearRatio * (ports.generatorTorque + ports.dragTorque + ports.frictionTorque)) / ratedTorque;
      const asked = drag + load + gain * error + integral.value;
      const given = lit.on ? clamp(asked, 0, drag + torqueLimit) : 0;
      // Against windup, the integral fades away while the fuel is at a limit.
      const limited = lit.on ? Math.min(1, Math.abs(given - asked) / LIMIT_BLEND) : 1;
      integral.rate = ((1 - limited) * gain * error - limited * integral.value) / integralTime;
      fuel.rate = (given - fuel.value) / fuelLag;
      spool.rate = (fuel.value - spool.value) / spoolLag;
    },
    update({ time, moverSpeed, generatorTorque }) {
      const overloaded = gearRatio * generatorTorque > 0.9 * torqueLimit * ratedTorque;
      if (lit.on && overloaded && moverSpeed < 0.9 * valueAt(setpoint, time) && !log.has("turbine-overload"))
        log.alarm("turbine-overload", time, "The turbine is at its torque limit and has lost a tenth of its speed.");
    },
    nextBreak: ({ time }) => nextCorner(setpoint, time),
  };
  return [sequence, turbine, buildFuelMeter(spec.fuel, burning, spec, wiring)];
}

export const gasTurbine = { schema, build };
