import { clamp } from "../../numerics/interpolation.js";
import type { Circuit } from "../../plant/circuit.js";
import type { Cell } from "../../plant/component.js";
import type { Ports } from "../../plant/ports.js";
import { type Network, buildNetwork } from "../switched/network.js";
import {
  BATTERY_CURRENT,
  BUS_VOLTAGE,
  DC_CURRENT,
  PHASE_CURRENT,
  VALVE_CURRENT,
  lossTerms,
} from "../switched/probes.js";
import { Bus, type Scales } from "./bus.js";
import { ABOVE, BELOW, DEVIATION, FIGURES, MEAN } from "./curve.js";
import { Link } from "./link.js";
import { batteryRippleResistance, withChanges } from "./ripple-circuit.js";
import type { BridgeTable, BridgeTables } from "./table.js";

interface Loss {
  item: number;
  place: number;
  linear: number;
  quadratic: number;
}

/** The currents on the machine's side of the bus, whose losses the generator pays for directly. */
const BEFORE_BUS = /^(phase|valve|brake|fault)\.[a-c1-6]\.current$|^dc\.current$/;

/**
 * The electrical network as means over the ripple. The means of the dc side come from the link and the bus; the ripple
 * about them, and all of the ac side, from the bridge's table.
 */
export class AveragedNetwork {
  readonly states: Cell[];
  readonly bus: Bus;
  readonly link: Link;
  readonly table: BridgeTable;
  /** Its signals, and by their places the results of `solve`, then those of `findExtremes`. */
  readonly names: string[];
  readonly mean: Float64Array;
  readonly deviation: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** Items of the ledger, with the watts that `findLosses` gives them. */
  readonly lossItems: string[];
  readonly losses: Float64Array;

  private readonly parts: Network;
  private readonly figures: Float64Array;
  /** The figures that `solve` needs, and all of them. */
  private readonly essential: Int32Array;
  private readonly everything: Int32Array;
  private readonly currentPlaces: number[];
  private readonly voltagePlaces: number[];
  private readonly at: Record<"capacitor" | "torque" | "power" | "short" | "pairs", number>;
  private readonly shortConductance: number;
  /** Ω that the ripple meets in the battery, and the battery's share of the ripple in the table's source. */
  private readonly rippleResistance: number;
  private batteryShare = 0;
  private terms: Loss[] = [];
  private termsBeforeBus: Loss[] = [];
  /** Whether the machine drives current whatever the bus does. */
  private readonly shorted: boolean;
  private ripplePower = 0;

  /** With the commands set in `ports`. Slow states start from `storage` and from the dc current in `ports`. */
  constructor(circuit: Circuit, ports: Ports, tables: BridgeTables, scales: Scales, storage: Record<string, number>) {
    const rate = circuit.polePairs * tables.speed;
    this.parts = buildNetwork(circuit, 0, true, rate);
    this.shortConductance = 1 / (this.parts.branches.find(({ name }) => name === "fault.dc")?.resistance ?? Infinity);
    this.rippleResistance = circuit.batteryConnected ? batteryRippleResistance(circuit, rate) : Infinity;
    this.shorted =
      circuit.terminalShort !== undefined || circuit.brakeResistance !== undefined || circuit.shortedValves > 0;
    this.table = tables.of(circuit, ports.loadConductance);
    this.bus = new Bus(withChanges(circuit, { esr: this.parts.esr }), this.shortConductance, scales, storage);
    this.bus.prepare(ports);
    this.link = new Link(circuit, this.table, this.bus, scales, ports.dcCurrent);
    this.states = this.link.state ? [this.link.state, ...this.bus.states] : this.bus.states;

    const tabled = this.table.names;
    const pairs = Array.from(this.bus.pairVoltages, (_, k) => `rc.${k}.voltage`);
    const names = (this.names = [...tabled, "fault.dc.current", ...pairs]);
    const column = (): Float64Array => new Float64Array(names.length);
    [this.mean, this.deviation, this.min, this.max] = [column(), column(), column(), column()];
    const [capacitor, torque, power] = ["capacitor.current", "generator.torque", "dc.power"].map((name) =>
      names.indexOf(name),
    );
    this.at = { capacitor, torque, power, short: tabled.length, pairs: tabled.length + 1 };
    this.currentPlaces = [...tabled.keys()].filter((place) => tabled[place].endsWith("current"));
    this.voltagePlaces = [...tabled.keys()].filter((place) =>
      /^(phase|line|valve|bridge).*voltage$/.test(tabled[place]),
    );
    this.figures = new Float64Array(FIGURES * tabled.length);
    this.everything = Int32Array.from(this.figures.keys());
    this.essential = Int32Array.from(
      [...this.currentPlaces, BUS_VOLTAGE].flatMap((place) => [FIGURES * place + MEAN, FIGURES * place + DEVIATION]),
    );
    const items = lossTerms(this.parts).map(({ item }) => item);
    this.lossItems = [
      ...new Set([
        ...items.filter((item) => item !== "leakage"),
        ...(this.bus.leastConductance > 0 ? ["leakage"] : []),
      ]),
    ];
    this.losses = new Float64Array(this.lossItems.length);
    this.setPhaseResistance(circuit);
  }

  get circuit(): Circuit {
    return this.link.circuit;
  }

  /** Takes up a circuit that differs in the winding's resistance alone. */
  setPhaseResistance(circuit: Circuit): void {
    this.link.circuit = circuit;
    this.terms = lossTerms({ ...this.parts, circuit, leakage: 0 }).map(({ item, probe, linear, quadratic }) => ({
      item: this.lossItems.indexOf(item),
      place: this.names.indexOf(probe),
      // The table lifts the bus by two thresholds, even where one of the two valves is shorted.
      linear: item === "valves" ? circuit.forwardVoltage : linear,
      quadratic,
    }));
    this.termsBeforeBus = this.terms.filter(({ place }) => BEFORE_BUS.test(this.names[place]));
  }

  /** Sets the measured ports and the states' rates from the commands and the states. */
  solve(ports: Ports): void {
    const { bus, link, mean, deviation } = this;
    const { converter, forwardVoltage } = link.circuit;
    bus.prepare(ports);
    link.solve(ports);
    if (converter) bus.carry(ports, 0, bus.voltageAt(0, ports.loadPower));
    else bus.carry(ports, link.current, link.voltage);
    this.readTable(ports);

    let squares = 0;
    for (let place = PHASE_CURRENT; place < PHASE_CURRENT + 3; place++) squares += this.meanSquare(place);
    for (let valve = 0, place = VALVE_CURRENT; valve < 6; valve++, place++)
      ports.valveLoss[valve] = forwardVoltage * mean[place] + this.parts.onResistance * this.meanSquare(place);
    ports.phaseCurrentSquared = squares / 3;
    ports.dcCurrent = link.current;
    ports.busVoltage = bus.voltage;
    ports.busVoltageSquared = bus.voltage ** 2 + deviation[BUS_VOLTAGE] ** 2;
    ports.batteryCurrent = bus.batteryCurrent;

    // The torque is that which carries the power, so that interpolation neither makes nor loses any. The bound, from
    // the EMF's peak, matters only near rest, where a freewheeling current leaves a small difference of large powers.
    mean[this.at.power] = link.voltage * link.current + this.ripplePower;
    let power = mean[this.at.power] + link.storing;
    for (let i = 0; i < this.termsBeforeBus.length; i++) power += this.lossOf(this.termsBeforeBus[i]);
    const bound = 3 * link.volts * Math.sqrt(squares);
    power = clamp(power, link.circuit.thyristors ? -bound : 0, bound);
    mean[this.at.torque] = ports.generatorTorque = (power * ports.speed) / (link.speed * link.speed);
    ports.generatorPower = ports.generatorTorque * ports.speed;
  }

  /** After `solve`. */
  findLosses(ports: Ports): void {
    const { losses, terms, lossItems, bus } = this;
    losses.fill(0);
    for (let i = 0; i < terms.length; i++) losses[terms[i].item] += this.lossOf(terms[i]);
    if (bus.leastConductance > 0) losses[lossItems.length - 1] = bus.leakage * ports.busVoltageSquared;
    const inPairs = this.rippleResistance - (this.circuit.battery?.resistance ?? 0);
    if (inPairs > 0 && inPairs < Infinity)
      losses[lossItems.indexOf("battery")] += inPairs * this.deviation[BATTERY_CURRENT] ** 2;
  }

  /** After `solve`: the extremes with the ripple, and the signals that only reports need. */
  findExtremes(ports: Ports): void {
    const { link, figures, at, mean, deviation, min, max } = this;
    const { converter } = link.circuit;
    if (link.scaledCurrent > 0 || this.shorted || this.voltagePlaces.length > 0)
      this.table.read(link.scaledCurrent, this.everything, figures);
    for (const place of this.currentPlaces) this.spread(place, link.amperes);
    this.spread(BATTERY_CURRENT, this.batteryShare * link.amperes);
    this.spread(BUS_VOLTAGE, converter ? 0 : link.volts);
    this.spread(at.torque, (Math.sign(ports.speed) * link.volts * link.amperes) / link.speed);
    min[DC_CURRENT] = Math.max(0, min[DC_CURRENT]);

    // The table's bus differs from the real one by the valves' thresholds, and by any margin over cut-in.
    const lift = link.voltage - link.volts * figures[FIGURES * BUS_VOLTAGE + MEAN];
    for (const place of this.voltagePlaces) {
      const share = this.names[place].startsWith("valve") ? -0.5 : Number(this.names[place].startsWith("bridge"));
      mean[place] = link.volts * figures[FIGURES * place + MEAN] + share * lift;
      this.spread(place, link.volts);
      // Only leakage shares the margin among blocking valves, so one of them may get all of it.
      if (share < 0 && link.scaledCurrent === 0) min[place] += share * Math.max(0, lift);
    }

    // The power's ripple follows from that of its factors, whose covariance is the ripple's power.
    const [v, i, ripple] = [link.voltage, link.current, deviation[DC_CURRENT]];
    const variance = (v * ripple) ** 2 + (i * deviation[BUS_VOLTAGE]) ** 2 + 2 * v * i * this.ripplePower;
    const resistance = ripple > 0 ? this.ripplePower / (ripple * ripple) : 0;
    const atLeast = min[DC_CURRENT] * (v + resistance * (min[DC_CURRENT] - i));
    const atMost = max[DC_CURRENT] * (v + resistance * (max[DC_CURRENT] - i));
    deviation[at.power] = Math.sqrt(Math.max(0, variance));
    min[at.power] = Math.min(atLeast, atMost);
    max[at.power] = Math.max(atLeast, atMost);
  }

  private readTable(ports: Ports): void {
    const { bus, link, figures, at, mean, deviation, currentPlaces, rippleResistance } = this;
    const { converter } = link.circuit;
    if (link.scaledCurrent > 0 || this.shorted) this.table.read(link.scaledCurrent, this.essential, figures);
    else figures.fill(0);
    for (let i = 0; i < currentPlaces.length; i++) {
      const place = currentPlaces[i];
      mean[place] = link.amperes * figures[FIGURES * place + MEAN];
      deviation[place] = link.amperes * figures[FIGURES * place + DEVIATION];
    }
    const shunt = ports.loadConductance + this.shortConductance;
    const hasBattery = rippleResistance < Infinity && !converter;
    this.batteryShare = hasBattery ? 1 / (1 + rippleResistance * shunt) : 0;
    deviation[BATTERY_CURRENT] *= this.batteryShare;
    deviation[BUS_VOLTAGE] = converter ? 0 : link.volts * figures[FIGURES * BUS_VOLTAGE + DEVIATION];
    deviation[at.short] = this.shortConductance * deviation[BUS_VOLTAGE];
    mean[DC_CURRENT] = link.current;
    mean[BUS_VOLTAGE] = bus.voltage;
    mean[BATTERY_CURRENT] = bus.batteryCurrent;
    mean[at.capacitor] = bus.capacitorCurrent;
    mean[at.short] = this.shortConductance * bus.voltage;
    for (let k = 0; k < bus.pairVoltages.length; k++) mean[at.pairs + k] = bus.pairVoltages[k];
    this.ripplePower =
      (shunt + bus.leakage) * deviation[BUS_VOLTAGE] ** 2 +
      this.parts.esr * deviation[at.capacitor] ** 2 +
      (hasBattery ? rippleResistance * deviation[BATTERY_CURRENT] ** 2 : 0);
  }

  /** Lays the table's ripple, in `unit`, about a signal's mean. */
  private spread(place: number, unit: number): void {
    const below = unit * this.figures[FIGURES * place + BELOW];
    const above = unit * this.figures[FIGURES * place + ABOVE];
    this.deviation[place] = Math.abs(unit) * this.figures[FIGURES * place + DEVIATION];
    this.min[place] = this.mean[place] + Math.min(below, above);
    this.max[place] = this.mean[place] + Math.max(below, above);
  }

  meanSquare(place: number): number {
    return this.mean[place] * this.mean[place] + this.deviation[place] * this.deviation[place];
  }

  private lossOf({ place, linear, quadratic }: Loss): number {
    return linear * this.mean[place] + quadratic * this.meanSquare(place);
  }
}

/** Whether the circuits differ in more than the winding's resistance, which heat moves in small steps. */
export function isRewired(before: Circuit, after: Circuit): boolean {
  const shape = (circuit: Circuit): string =>
    JSON.stringify({ ...circuit, phaseResistance: circuit.phaseResistance > 0 });
  return before !== after && shape(before) !== shape(after);
}
