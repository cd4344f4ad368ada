import { emfPeakPerSpeed } from "../../plant/circuit.js";
import { Cell } from "../../plant/component.js";
import type { Plant } from "../../plant/plant.js";
import { AveragedNetwork } from "./network.js";
import type { BridgeTables } from "./table.js";

/** The plant around the averaged network, as a system of ordinary differential equations in scaled states. */
export class AveragedModel {
  readonly network: AveragedNetwork;
  /** The shaft's speed unless it is imposed, the components' states, and the network's. */
  readonly states: Cell[];
  readonly speed: Cell;
  /** Commands are read no later than this, so that a step in a profile does not reach back into the time before it. */
  horizon = Infinity;

  /** With the plant's commands set. Electrical time constants below `quickTime` are taken as 0. */
  constructor(
    readonly plant: Plant,
    tables: BridgeTables,
    quickTime: number,
    storage: Record<string, number>,
  ) {
    const { circuit, ports, typicalSpeed, collapseVoltage } = plant;
    const voltage = Math.abs(plant.initialBusVoltage) || emfPeakPerSpeed(circuit) * typicalSpeed;
    const scales = { speed: typicalSpeed, voltage: 0.1 * voltage, collapseVoltage, quickTime };
    this.network = new AveragedNetwork(circuit, ports, tables, scales, storage);
    this.speed = new Cell("shaft.speed", ports.speed, 0.1 * typicalSpeed, "rad/s");
    this.states = [...(plant.inertia < Infinity ? [this.speed] : []), ...plant.states, ...this.network.states];
  }

  /** Finds every port, rate and flow for the states as they stand. */
  evaluate(time: number): void {
    const { plant, speed } = this;
    const { ports } = plant;
    plant.command(Math.min(time, this.horizon), speed.value);
    this.network.solve(ports);
    plant.rates();
    speed.rate = (ports.shaftTorque - ports.generatorTorque) / plant.inertia;
  }

  load(y: Float64Array): void {
    const { states } = this;
    for (let i = 0; i < states.length; i++) states[i].value = y[i] * states[i].scale;
  }

  save(y: Float64Array): void {
    const { states } = this;
    for (let i = 0; i < states.length; i++) y[i] = states[i].value / states[i].scale;
  }

  // Not an arrow in a field: V8 makes those in its old generation, where they keep the whole model from dying young.
  derivative(time: number, y: Float64Array, rates: Float64Array): void {
    const { states } = this;
    this.load(y);
    this.evaluate(time);
    for (let i = 0; i < states.length; i++) rates[i] = states[i].rate / states[i].scale;
  }

  /** States, rates and guards as just evaluated. If none of them changes, neither does the motion ahead. */
  fingerprint(): number[] {
    const values: number[] = [];
    for (const { value, rate } of this.states) values.push(value, rate);
    for (let g = 0; g < this.guardCount; g++) values.push(this.guard(g));
    return values;
  }

  /** The components' guards, and then the bus's margin over collapse. */
  get guardCount(): number {
    return this.plant.guardCount + 1;
  }

  guard(index: number): number {
    const { plant } = this;
    if (index < plant.guardCount) return plant.guard(index);
    return plant.ports.loadPower > 0 ? plant.ports.busVoltage - plant.collapseVoltage : Infinity;
  }
}
