import { clamp } from "../../numerics/interpolation.js";
import { type Circuit, emfPeakPerSpeed } from "../../plant/circuit.js";
import { lineEmfPeak } from "../steady/cut-in.js";
import { Shooter } from "../steady/shooter.js";
import { repeatsOf } from "../steady/symmetry.js";
import { optionalProbes } from "../switched/probes.js";
import { type Chord, Curve, type Hint } from "./curve.js";
import { leakageOf, rippleCircuit, withChanges, withLoads } from "./ripple-circuit.js";

/** The grid's axes. Scaled by EMF and impedance, curves differ little from one speed or resistance to the next. */
const [SPEED, ANGLE, RESISTANCE, CONDUCTANCE] = [0, 1, 2, 3];
const STEPS = [Math.log(1.08), Math.PI / 180, Math.log(1.15), Math.log(1.2)];
/** An axis has this many places either side of 0, and then holds its last. */
const REACH = [100, 200, 30, 160];
const STRIDES = [1, 202, 202 * 402, 202 * 402 * 62];
const AXES = STEPS.length;
/** A position this close to the grid is on it, which saves a curve. */
const SNAP = 1e-7;
const CACHED_TABLES = 16;

/**
 * The bridge's characteristic: curves on a grid of speed, firing angle, winding resistance and load conductance,
 * interpolated at equal scaled current over the simplex of the grid that holds the operating point.
 */
export class BridgeTable {
  /** The signals in a point's figures. */
  readonly names: readonly string[];
  /** Results of `locate` and `follow`, scaled as in a point. */
  cutIn = 0;
  voltage = 0;
  slope = 0;
  private count = 0;
  private readonly steps: number[];
  private readonly keys = new Int32Array(AXES + 1).fill(-1);
  private readonly corners: Curve[] = [];
  private readonly chords: Chord[] = [];
  private readonly weights = new Float64Array(AXES + 1);
  private readonly fractions = new Float64Array(AXES);
  private readonly curves = new Map<number, Curve>();
  private readonly shooters = new Map<number, Shooter>();
  private readonly cutIns = new Map<number, number>();
  private readonly hint: Hint = { octave: -2, section: undefined };
  /** S that the ripple meets on the bus without the loads. */
  private readonly busConductance: number;
  /** That with the loads, at place 0. */
  private readonly firstConductance: number;
  /** Of winding and cable, at place 0. */
  private readonly firstResistance: number;

  /** The grid passes through `speed`, the resistance of `ripple` and, on a bus of loads alone, their `conductance`. */
  constructor(
    private readonly ripple: Circuit,
    private readonly speed: number,
    conductance: number,
    private readonly signals: readonly string[],
    private readonly coarseness: number,
  ) {
    this.steps = STEPS.map((step) => step * coarseness);
    const rate = ripple.polePairs * speed;
    const capacitor = ripple.capacitance > 0 ? 1 / (ripple.esr + 1 / (rate * ripple.capacitance)) : 0;
    this.busConductance = 1 / ripple.battery!.resistance + capacitor;
    this.firstConductance = this.busConductance || Math.max(conductance, leakageOf(ripple, rate));
    this.firstResistance = ripple.phaseResistance + ripple.cableResistance;
    this.names = this.shooterAt(0, 0).names;
  }

  /** Chooses the curves around an operating point. */
  locate(speed: number, firingAngle: number, phaseResistance: number, conductance: number): void {
    const { ripple, fractions } = this;
    const resistance = (phaseResistance + ripple.cableResistance) / this.firstResistance;
    const shunt =
      conductance > 0 || this.busConductance === 0 ? (this.busConductance + conductance) / this.firstConductance : 1;
    let key =
      this.place(SPEED, Math.log(speed / this.speed)) +
      this.place(ANGLE, ripple.thyristors ? firingAngle : 0) +
      this.place(RESISTANCE, resistance === 1 ? 0 : Math.log(resistance)) +
      this.place(CONDUCTANCE, shunt === 1 ? 0 : Math.log(shunt));

    // Kuhn's simplex: from the cell's lowest corner, step along the axes in the order of their fractions.
    this.count = this.cutIn = 0;
    for (let above = 1; above > 0;) {
      let axis = 0;
      for (let other = 1; other < AXES; other++) if (fractions[other] > fractions[axis]) axis = other;
      if (above > fractions[axis]) this.addCorner(key, above - fractions[axis]);
      above = fractions[axis];
      fractions[axis] = 0;
      key += STRIDES[axis];
    }
  }

  /** Finds `voltage` and its `slope` at a current above 0. */
  follow(current: number): void {
    let [voltage, slope] = [0, 0];
    for (let c = 0; c < this.count; c++) {
      const chord = (this.chords[c] = this.corners[c].chordAt(current));
      voltage += this.weights[c] * (chord.low.voltage + chord.slope * (current - chord.low.current));
      slope += this.weights[c] * chord.slope;
    }
    this.voltage = voltage;
    this.slope = slope;
  }

  /** Sets the `wanted` places of `figures` for the current last followed, or for none. */
  read(current: number, wanted: Int32Array, figures: Float64Array): void {
    for (let i = 0; i < wanted.length; i++) figures[wanted[i]] = 0;
    for (let c = 0; c < this.count; c++) {
      const chord = this.chords[c];
      const low = current > 0 ? chord.low.figures : this.corners[c].idle.figures;
      const high = current > 0 ? chord.high.figures : low;
      const ofHigh = current > 0 ? this.weights[c] * chord.shareAt(current) : 0;
      const ofLow = this.weights[c] - ofHigh;
      for (let i = 0; i < wanted.length; i++) figures[wanted[i]] += ofLow * low[wanted[i]] + ofHigh * high[wanted[i]];
    }
  }

  /** Whether commutation fails on most of the curves, at the current last followed. */
  get commutationFails(): boolean {
    let share = 0;
    for (let c = 0; c < this.count; c++) if (this.chords[c].high.commutationFails) share += this.weights[c];
    return share > 0.5;
  }

  /** Notes the fraction of a cell along an axis, and gives that axis's part of the key of the cell. */
  private place(axis: number, coordinate: number): number {
    const position = clamp(coordinate / this.steps[axis] || 0, -REACH[axis], REACH[axis]);
    const below = Math.floor(position + SNAP);
    this.fractions[axis] = position - below > SNAP ? position - below : 0;
    return (below + REACH[axis]) * STRIDES[axis];
  }

  private addCorner(key: number, weight: number): void {
    const c = this.count++;
    if (this.keys[c] !== key) {
      this.keys[c] = key;
      this.corners[c] = this.curves.get(key) ?? this.addCurve(key);
    }
    this.weights[c] = weight;
    this.cutIn += weight * this.corners[c].cutIn;
  }

  private addCurve(key: number): Curve {
    const places = STRIDES.map((stride, axis) => (Math.floor(key / stride) % (2 * REACH[axis] + 2)) - REACH[axis]);
    const speed = this.speed * Math.exp(places[SPEED] * this.steps[SPEED]);
    const firingAngle = places[ANGLE] * this.steps[ANGLE];
    if (!this.cutIns.has(places[ANGLE])) this.cutIns.set(places[ANGLE], cutInOf(this.ripple, firingAngle));
    const shooterOf = (): Shooter => this.shooterAt(places[RESISTANCE], places[CONDUCTANCE]);
    const curve = new Curve(
      shooterOf,
      speed,
      firingAngle,
      this.cutIns.get(places[ANGLE])!,
      this.hint,
      this.coarseness ** 2,
    );
    this.curves.set(key, curve);
    return curve;
  }

  private shooterAt(resistancePlace: number, conductancePlace: number): Shooter {
    const key = resistancePlace * STRIDES[RESISTANCE] + conductancePlace * STRIDES[CONDUCTANCE];
    if (!this.shooters.has(key)) {
      const { ripple, busConductance } = this;
      const rate = ripple.polePairs * this.speed;
      const phaseResistance = this.firstResistance * Math.exp(resistancePlace * this.steps[RESISTANCE]);
      const loads = this.firstConductance * Math.exp(conductancePlace * this.steps[CONDUCTANCE]) - busConductance || 0;
      const circuit = withLoads(withChanges(ripple, { phaseResistance, cableResistance: 0 }), loads, rate);
      this.shooters.set(key, new Shooter(circuit, rate, this.signals));
    }
    return this.shooters.get(key)!;
  }
}

/** A scaled bus voltage at and above which no current flows. */
export function cutInOf(circuit: Circuit, firingAngle: number): number {
  // A fault's current shifts the terminal voltages against the gates, and can lift one by 15 % over the line EMF.
  const shifted =
    circuit.terminalShort !== undefined || circuit.brakeResistance !== undefined || circuit.shortedValves > 0;
  const gated = circuit.thyristors && !shifted && repeatsOf(circuit) > 1;
  const peak = lineEmfPeak(circuit, gated ? firingAngle : undefined) / emfPeakPerSpeed(circuit);
  return (shifted ? 1.2 : 1) * peak + 1e-9;
}

/** The tables of one run. They outlive its engines and plants, so that a change costs only what it alters. */
export class BridgeTables {
  private readonly byCircuit = new Map<string, BridgeTable>();

  private signals: string[] = [];

  /** `speed` is the generator's working speed, roughly. `coarseness` stretches the grid; errors grow as its square. */
  constructor(
    readonly speed: number,
    private readonly coarseness = 1,
  ) {}

  /** Tables from now on hold these signals too. */
  want(signals: readonly string[]): void {
    this.signals = optionalProbes(signals).map(({ name }) => name);
  }

  of(circuit: Circuit, conductance: number): BridgeTable {
    const ripple = rippleCircuit(circuit, circuit.polePairs * this.speed);
    // The winding's resistance has an axis, which is logarithmic and so cannot start from 0.
    const key = JSON.stringify([this.signals, { ...ripple, phaseResistance: ripple.phaseResistance > 0 }]);
    const table =
      this.byCircuit.get(key) ?? new BridgeTable(ripple, this.speed, conductance, this.signals, this.coarseness);
    this.byCircuit.delete(key);
    this.byCircuit.set(key, table);
    if (this.byCircuit.size > CACHED_TABLES) this.byCircuit.delete(this.byCircuit.keys().next().value!);
    return table;
  }
}
