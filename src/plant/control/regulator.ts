import * as z from "zod";
import { clamp } from "../../numerics/interpolation.js";
import { refuse } from "../../schema/errors.js";
import { byKey, positive, quantity, section } from "../../schema/keys.js";
import { nextCorner, profile, valueAt } from "../../schema/profile.js";
import { bridgeResistance, loopInductance, noLoadVoltage } from "../bridge-estimate.js";
import type { Cell, Wiring } from "../component.js";
import { lag } from "../keys.js";
import type { Ports } from "../ports.js";
import { SampleClock } from "./sample-clock.js";

const tuning = section(() => ({
  maxCurrent: positive("current").optional().describe("Limit on the mean current out of the bridge"),
  responseTime: lag().default(0.05).describe("Time constant of the closed loop; lengthened if the circuit is slower"),
  sampleRate: quantity("frequency", { min: 1, max: 1e6 }).default(500).describe("How often the output is renewed"),
}));

export const controlSchema = byKey("mode", [
  section(() => ({
    mode: z.literal("current"),
    setpoint: profile("current", { min: 0 }).describe("Mean current out of the bridge"),
    ...tuning.shape,
  })),
  section(() => ({
    mode: z.literal("voltage"),
    setpoint: profile("voltage").describe("Mean bus voltage"),
    ...tuning.shape,
  })),
  section(() => ({
    mode: z.literal("power"),
    setpoint: profile("power", { min: 0 })
      .optional()
      .describe("Mean power out of the bridge; by default what energyManagement asks for"),
    ...tuning.shape,
  })),
  section(() => ({
    mode: z.literal("optimal-torque"),
    setpoint: profile("ratio", { min: 0 }).default(1).describe("Factor on the torque of the best tip-speed ratio"),
    ...tuning.shape,
  })),
  section(() => ({ mode: z.literal("charger"), ...tuning.shape })),
]);
export type ControlSpec = z.output<typeof controlSchema>;

/** Of the short-circuit current: the error that closes a bridge which is to give nothing. */
const SHUT_OFF = 0.02;
/** Of the working speed: below it the loop is tuned as at that speed. */
const SLOWEST = 0.05;

/** What the loop works against, as its actuator sees it at present. */
class Loop {
  /** The range of `Regulator.current` within which the actuator follows it, A. */
  low = 0;
  high = 0;
  /** The voltage against which the bridge works. */
  linkVoltage = 0;
  /** Rise in bus voltage, and in battery current, for each ampere from the bridge. */
  busResistance = 1;
  batteryShare = 1;
  /** The sum of the small time constants in the loop, s. */
  delay = 0;
  /** Whether the actuator has nowhere to send power. */
  blocked = false;
}

/**
 * An integral controller whose state is the bridge current that it asks for. The actuator turns that into a firing
 * angle or a voltage by a rough model, so the loop gain is near 1 everywhere. Setpoint and limits each give an error in
 * amperes, and the lowest rules. The error is integrated between samples, as an averaging converter would.
 */
export class Regulator {
  readonly current: Cell;
  readonly loop = new Loop();
  readonly clock: SampleClock;
  private readonly setpoint;
  private readonly maxCurrent: number;
  private readonly torquePerAmpere: number;

  constructor(
    private readonly spec: ControlSpec,
    private readonly wiring: Wiring,
    key: string,
  ) {
    const { circuit, typicalSpeed } = wiring;
    if (spec.mode === "optimal-torque" && wiring.optimalTorqueGain === 0)
      refuse(`${key}.mode`, "optimal-torque needs a wind turbine; choose current, voltage, power or charger");
    if (bridgeResistance(circuit, typicalSpeed) < 1e-8)
      refuse(key, "cannot control a source without impedance; give the machine a resistance or an inductance");
    const shortCircuit = noLoadVoltage(circuit, typicalSpeed) / bridgeResistance(circuit, typicalSpeed);
    this.current = wiring.state(`${key}.current`, 0, shortCircuit);
    this.clock = new SampleClock(wiring, key, spec.sampleRate);
    this.setpoint = spec.mode === "charger" ? undefined : spec.setpoint;
    this.maxCurrent = spec.maxCurrent ?? Infinity;
    this.torquePerAmpere = noLoadVoltage(circuit, 1);
  }

  /** The time that sampling, the six pulses and the inductance take to pass on a change through `resistance`. */
  delayOf({ speed }: Ports, resistance: number): number {
    const { circuit, typicalSpeed } = this.wiring;
    const pulse = Math.PI / (3 * circuit.polePairs * Math.max(Math.abs(speed), SLOWEST * typicalSpeed));
    return 1 / this.spec.sampleRate + pulse + Math.min(loopInductance(circuit) / resistance, 1000 * pulse);
  }

  /** Sets the state's rate from `loop`. Whatever the actuator cannot follow is fed back, against windup. */
  integrate(ports: Ports): void {
    const { current, loop } = this;
    const excess = current.value - clamp(current.value, loop.low, loop.high);
    // An error far beyond the actuator's range would only take longer to unwind.
    const reach = loop.high - loop.low + current.scale;
    const error = clamp(this.error(ports), -reach, reach);
    current.rate = (error - excess) / Math.max(this.spec.responseTime, 2 * loop.delay);
  }

  nextBreak(ports: Ports): number {
    return Math.min(this.clock.nextBreak(ports), nextCorner(this.setpoint ?? 0, ports.time));
  }

  private error(ports: Ports): number {
    const { loop, spec, wiring } = this;
    const setpoint = this.setpoint === undefined ? ports.powerDemand : valueAt(this.setpoint, ports.time);
    const regulatesVoltage = spec.mode === "voltage";
    const idle = setpoint <= 0 && !regulatesVoltage && spec.mode !== "charger";
    const lostBattery = !wiring.circuit.batteryConnected && !regulatesVoltage;
    if (idle || lostBattery || loop.blocked || !ports.moverReady || !ports.generationWanted)
      return -ports.dcCurrent - SHUT_OFF * this.current.scale;
    const margin = Math.min(this.maxCurrent - ports.dcCurrent, ports.chargeMargin / loop.batteryShare);
    return Math.min(margin, this.setpointError(ports, setpoint));
  }

  private setpointError(ports: Ports, setpoint: number): number {
    const { loop, wiring } = this;
    switch (this.spec.mode) {
      case "current":
        return setpoint - ports.dcCurrent;
      case "voltage":
        return (setpoint - ports.busVoltage) / loop.busResistance;
      case "power": {
        const floor = 0.1 * this.torquePerAmpere * Math.abs(ports.speed) + 1e-9;
        return (setpoint - loop.linkVoltage * ports.dcCurrent) / Math.max(loop.linkVoltage, floor);
      }
      case "optimal-torque": {
        const wanted = setpoint * wiring.optimalTorqueGain * ports.speed ** 2 - ports.dragTorque - ports.frictionTorque;
        return (wanted - ports.generatorTorque) / this.torquePerAmpere;
      }
      case "charger":
        return Infinity;
    }
  }
}
