import { between } from "../../numerics/series.js";
import { emfPeakPerSpeed } from "../../plant/circuit.js";
import type { Section, Shooter } from "../steady/shooter.js";
import { BUS_VOLTAGE, DC_CURRENT } from "../switched/probes.js";
import { machineImpedance } from "./ripple-circuit.js";

/** Each signal has four figures in a point: its mean, its standard deviation, and its extremes less its mean. */
export const MEAN = 0;
export const DEVIATION = 1;
export const BELOW = 2;
export const ABOVE = 3;
export const FIGURES = 4;

/** A periodic steady state. Voltages are over the EMF's peak, and currents over that peak by the machine's impedance. */
export interface Point {
  /** How far the source lies below the cut-in voltage. */
  depth: number;
  /** Means on the dc side. */
  current: number;
  voltage: number;
  figures: Float64Array;
  commutationFails: boolean;
  section: Section;
}

/** The straight line between two points. */
export class Chord {
  halves: [Chord, Chord] | undefined = undefined;
  readonly slope: number;

  /** `splits` is how many more times it may be halved. */
  constructor(
    readonly low: Point,
    readonly high: Point,
    readonly splits: number,
  ) {
    this.slope = high.current > low.current ? (high.voltage - low.voltage) / (high.current - low.current) : 0;
  }

  shareAt(current: number): number {
    const { low, high } = this;
    return high.current > low.current ? (current - low.current) / (high.current - low.current) : 0;
  }
}

/** Where the curves of a table were last worked on, since the next is usually a neighbour. */
export interface Hint {
  octave: number;
  section: Section | undefined;
}

/** A chord is halved, one last time, once its middle lies within these. The first is a share of the current. */
const CURRENT_TOLERANCE = 5e-3;
const VOLTAGE_TOLERANCE = 1e-3;
const VOLTAGE_NOISE = 1e-5;
const MAX_SPLITS = 10;
const LOWEST_OCTAVE = -12;
const HIGHEST_OCTAVE = 80;
/** No EMF can hold off a source this many octaves deep, so a bridge without current there is open. */
const OPEN_OCTAVE = 3;
/** The point without current is solved this far above cut-in, clear of valves that only just touch. */
export const IDLE_MARGIN = 0.01;
/** Currents below this are as good as none. */
export const TINY_CURRENT = 1e-13;

/**
 * The bridge's mean voltage against its mean current, at one speed, firing angle and set of resistances. Points lie at
 * octaves of depth, and between them by halving until straight lines will do; each is found when it is first needed.
 */
export class Curve {
  private readonly octaves = new Map<number, Point>();
  private readonly roots = new Map<number, Chord>();
  private last: Chord | undefined = undefined;
  private octave: number | undefined = undefined;

  /** `cutIn` is a voltage at and above which no current flows. `leniency` widens the tolerances. */
  constructor(
    private readonly shooterOf: () => Shooter,
    private readonly speed: number,
    private readonly firingAngle: number,
    readonly cutIn: number,
    private readonly hint: Hint,
    private readonly leniency: number,
  ) {}

  /** The point without dc current. */
  get idle(): Point {
    return this.pointAt(LOWEST_OCTAVE - 1);
  }

  chordAt(current: number): Chord {
    const { last } = this;
    if (last && current > last.low.current && current <= last.high.current) return last;
    let chord = this.rootAt(current);
    while (chord.splits > 0) {
      const halves = (chord.halves ??= this.halve(chord));
      chord = halves[current <= halves[0].high.current ? 0 : 1];
    }
    return (this.last = chord);
  }

  private rootAt(current: number): Chord {
    const tiny = current <= TINY_CURRENT;
    let octave = tiny ? LOWEST_OCTAVE : (this.octave ?? this.hint.octave);
    while (octave < HIGHEST_OCTAVE && this.pointAt(octave).current < current) {
      if (octave >= OPEN_OCTAVE && this.pointAt(octave).current === 0) {
        const blocked = { ...this.idle, voltage: -(2 ** OPEN_OCTAVE) };
        return new Chord(blocked, { ...blocked, current: Infinity }, 0);
      }
      octave++;
    }
    while (octave > LOWEST_OCTAVE && this.pointAt(octave - 1).current >= current) octave--;
    if (!tiny) this.octave = this.hint.octave = octave;
    if (!this.roots.has(octave)) {
      const splits = octave > LOWEST_OCTAVE ? MAX_SPLITS : 0;
      this.roots.set(octave, new Chord(this.pointAt(octave - 1), this.pointAt(octave), splits));
    }
    return this.roots.get(octave)!;
  }

  private pointAt(octave: number): Point {
    let point = this.octaves.get(octave);
    if (!point) {
      const neighbour = this.octaves.get(octave - 1) ?? this.octaves.get(octave + 1);
      point =
        octave < LOWEST_OCTAVE
          ? this.solve(-IDLE_MARGIN)
          : this.solve(2 ** octave, neighbour?.section ?? this.hint.section);
      this.octaves.set(octave, point);
    }
    return point;
  }

  private halve(chord: Chord): [Chord, Chord] {
    const { low, high } = chord;
    const stored = between(low.section.stored, high.section.stored, 0.5);
    const middle = this.solve(0.5 * (low.depth + high.depth), { stored, conducting: high.section.conducting });
    const splits = isStraight(chord, middle, this.leniency) ? 0 : chord.splits - 1;
    return [new Chord(low, middle, splits), new Chord(middle, high, splits)];
  }

  private solve(depth: number, guess?: Section): Point {
    const { speed, firingAngle } = this;
    const shooter = this.shooterOf();
    const { circuit } = shooter.network;
    const volts = emfPeakPerSpeed(circuit) * speed;
    const amperes = volts / machineImpedance(circuit, circuit.polePairs * speed);
    const openCircuitVoltage = (this.cutIn - depth) * volts;
    guess ??= shooter.sectionOf({ capacitor: Math.max(openCircuitVoltage, 0.9 * this.cutIn * volts) });
    const section = shooter.solve({ speed, firingAngle, openCircuitVoltage }, guess);
    if (depth > 0) this.hint.section = section;

    const figures = scaledFigures(shooter, volts, amperes, (volts * amperes) / speed);
    const mean = figures[FIGURES * DC_CURRENT + MEAN];
    return {
      // The point without current stands for cut-in itself.
      depth: Math.max(0, depth),
      current: depth > 0 && mean > 0.1 * TINY_CURRENT ? mean : 0,
      voltage: depth > 0 ? figures[FIGURES * BUS_VOLTAGE + MEAN] : this.cutIn,
      figures,
      commutationFails: shooter.commutationFails,
      section,
    };
  }
}

/** The shooter's statistics over the units of voltage, current and torque. */
function scaledFigures(shooter: Shooter, volts: number, amperes: number, torque: number): Float64Array {
  const { probes, mean, rms, min, max } = shooter;
  const figures = new Float64Array(FIGURES * mean.length);
  for (let place = 0; place < mean.length; place++) {
    const unit = place >= probes.length ? torque : probes[place].isCurrent ? amperes : volts;
    const variance = rms[place] * rms[place] - mean[place] * mean[place];
    figures[FIGURES * place + MEAN] = mean[place] / unit;
    figures[FIGURES * place + DEVIATION] = Math.sqrt(Math.max(0, variance)) / unit;
    figures[FIGURES * place + BELOW] = (min[place] - mean[place]) / unit;
    figures[FIGURES * place + ABOVE] = (max[place] - mean[place]) / unit;
  }
  return figures;
}

function isStraight(chord: Chord, middle: Point, leniency: number): boolean {
  const { low, high } = chord;
  const share = chord.shareAt(middle.current);
  const error = Math.abs(low.voltage + share * (high.voltage - low.voltage) - middle.voltage);
  const allowed = Math.min(VOLTAGE_TOLERANCE, CURRENT_TOLERANCE * middle.current * Math.abs(chord.slope));
  // The first signal is the current of phase a.
  const rms = low.figures[DEVIATION] + share * (high.figures[DEVIATION] - low.figures[DEVIATION]);
  const rmsHolds = Math.abs(rms - middle.figures[DEVIATION]) <= leniency * CURRENT_TOLERANCE * rms;
  return error <= leniency * allowed + VOLTAGE_NOISE * (1 + Math.abs(middle.voltage)) && rmsHolds;
}
