import type * as z from "zod";
import { either, positive, section } from "../../schema/keys.js";
import type { Cell, Wiring } from "../component.js";
import { Curve, pointList } from "../curve.js";
import { efficiency, share } from "../keys.js";

export const tractionKeys = section(() => ({
  motor: section(() => ({
    maxPower: positive("power").default(100e3).describe("At its shaft, driving or regenerating"),
    maxForce: positive("force").default(6000).describe("Its torque limit, as force at the wheels"),
    efficiency: either([efficiency(), pointList(share(), efficiency())], (input) => Number(Array.isArray(input)))
      .default(0.92)
      .describe("One value, or a list of [share of maxPower, efficiency]"),
  }))
    .prefault({})
    .describe("The traction motor"),
  inverterEfficiency: efficiency().default(0.96).describe("Between the bus and the motor, either way"),
  transmissionEfficiency: efficiency().default(0.97).describe("Between the motor and the wheels, either way"),
  regeneration: share().default(0.7).describe("Share of the braking force that the motor is asked for"),
}));
type TractionSpec = z.output<typeof tractionKeys>;

/** Inverter, motor and transmission: from a force wanted at the wheels to the power taken from the bus. */
export class Traction {
  /** At the wheels, N, and from the bus, W, as `drive` or `regenerate` left them. */
  force = 0;
  power = 0;
  private readonly motorEfficiency: Curve;
  private readonly transmissionLoss: Cell;
  private readonly motorLoss: Cell;
  private readonly inverterLoss: Cell;

  constructor(
    private readonly spec: TractionSpec,
    wiring: Wiring,
  ) {
    const points = spec.motor.efficiency;
    this.motorEfficiency = new Curve(typeof points === "number" ? [[0, points]] : points);
    this.transmissionLoss = wiring.flow("losses", "transmission");
    this.motorLoss = wiring.flow("losses", "motor");
    this.inverterLoss = wiring.flow("losses", "inverter");
  }

  /** `wanted` and `speed` have the same sign. `available` is what the bus can give, W. */
  drive(wanted: number, speed: number, available: number): void {
    const { motor, inverterEfficiency, transmissionEfficiency } = this.spec;
    const atMotor = available * inverterEfficiency;
    const mostShaftPower = Math.min(motor.maxPower, atMotor * this.efficiencyAt(atMotor));
    const most = available > 0 ? (mostShaftPower * transmissionEfficiency) / Math.abs(speed) : 0;
    this.force = Math.sign(wanted) * Math.min(Math.abs(wanted), motor.maxForce, most);
    const shaft = (this.force * speed) / transmissionEfficiency;
    const terminals = shaft / this.efficiencyAt(shaft);
    this.book(this.force * speed, shaft, terminals, terminals / inverterEfficiency);
  }

  /** `wanted` opposes `speed`. `acceptable` is what the bus can take, W. */
  regenerate(wanted: number, speed: number, acceptable: number): void {
    const { motor, inverterEfficiency, transmissionEfficiency, regeneration } = this.spec;
    const atMotor = acceptable / inverterEfficiency;
    const mostShaftPower = Math.min(motor.maxPower, atMotor / this.efficiencyAt(atMotor));
    const most = mostShaftPower / (transmissionEfficiency * Math.abs(speed));
    this.force = Math.sign(wanted) * Math.min(regeneration * Math.abs(wanted), motor.maxForce, most);
    const shaft = this.force * speed * transmissionEfficiency;
    const terminals = shaft * this.efficiencyAt(-shaft);
    this.book(this.force * speed, shaft, terminals, terminals * inverterEfficiency);
  }

  private efficiencyAt(power: number): number {
    return this.motorEfficiency.at(power / this.spec.motor.maxPower);
  }

  /** Powers towards the road. */
  private book(wheels: number, shaft: number, terminals: number, bus: number): void {
    this.transmissionLoss.value = shaft - wheels;
    this.motorLoss.value = terminals - shaft;
    this.inverterLoss.value = bus - terminals;
    this.power = bus;
  }
}
