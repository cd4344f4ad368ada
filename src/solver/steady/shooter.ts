// Periodic steady states by shooting: the switched solver runs over one repeat of the waveforms, and its starting
// state is corrected until it comes back to itself. No other file of the steady or averaged solver drives the stepper.
import { Anderson } from "../../numerics/anderson.js";
import { between, dot } from "../../numerics/series.js";
import type { Circuit } from "../../plant/circuit.js";
import { LINES, PHASES, VALVES } from "../signals.js";
import { Bridge } from "../switched/bridge.js";
import { type Network, buildNetwork } from "../switched/network.js";
import { DC_CURRENT, PHASE_CURRENT, type Probe } from "../switched/probes.js";
import { PAUSED, Stepper } from "../switched/stepper.js";
import { TALLY_DC_POWER, TALLY_TORQUE } from "../switched/tally.js";
import { type Orbit, type Repeats, orbitsOf, repeatsOf, turnPhasesBack, turnValvesBack } from "./symmetry.js";

/** What is held constant over the period. */
interface Conditions {
  /** Mechanical rad/s, above 0. */
  speed: number;
  firingAngle?: number;
  emfScale?: number;
  /** Where the battery has no `fixedVoltage`. */
  openCircuitVoltage?: number;
}

/** The network's state at the angle where the shooting starts. */
export interface Section {
  /** In the stepper's energy coordinates. */
  stored: Float64Array;
  conducting: number;
}

/** What may be left of the state's drift: volts across inductors over the EMF, and amperes over the current. */
const VOLTAGE_TOLERANCE = 2e-6;
const CURRENT_TOLERANCE = 5e-5;
/** Drift below this share of the state is rounding. */
const ROUNDING = 1e-10;
const MAX_PASSES = 80;
const MAX_STEPS = 1e7;
/** Just before a valve is due to take over, where the fewest conduct; electrical rad. */
const SECTION_ANGLE = Math.PI / 6 - 0.02;

/** Symmetry needs all the signals of a kind where one is asked for. */
function withFamilies(signals: readonly string[]): string[] {
  const families = { phase: PHASES, line: LINES, valve: VALVES };
  return signals.flatMap((name) => {
    const [kind, , quantity] = name.split(".");
    return families[kind as keyof typeof families]?.map((member) => `${kind}.${member}.${quantity}`) ?? name;
  });
}

export class Shooter {
  readonly network: Network;
  /** The signals that have statistics, by place: currents and voltages, then the torque and the dc power. */
  readonly names: string[];
  /** The statistics, over a whole period of the last solution. */
  readonly mean: Float64Array;
  readonly rms: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** Of the last solution. */
  converged = false;
  commutationFails = false;
  private readonly bridge: Bridge;
  private readonly stepper: Stepper;
  private readonly repeats: Repeats;
  private readonly orbits: Orbit[];
  private readonly tallyPlaces: number[];
  private readonly mixer = new Anderson(4);
  /** The time of one repeat, s. */
  private span = 0;
  private emfPeak = 0;

  /**
   * The circuit's battery stands for all that is on the bus. `rate` is the electrical rad/s around which it will work;
   * `signals` are wanted beyond the standard ones.
   */
  constructor(circuit: Circuit, rate: number, signals: readonly string[] = []) {
    this.network = buildNetwork(circuit, 0, false, rate);
    this.bridge = new Bridge(this.network, withFamilies(signals));
    this.stepper = new Stepper(circuit);
    this.repeats = repeatsOf(circuit);
    const probes = this.bridge.tallied.map(({ name }) => name);
    this.names = [...probes, "generator.torque", "dc.power"];
    this.mean = new Float64Array(this.names.length);
    this.rms = this.mean.slice();
    this.min = this.mean.slice();
    this.max = this.mean.slice();
    this.tallyPlaces = [...probes.keys(), TALLY_TORQUE, TALLY_DC_POWER];
    this.orbits = orbitsOf(this.names, this.repeats);
  }

  /** The probes whose statistics come first. */
  get probes(): readonly Probe[] {
    return this.bridge.tallied;
  }

  /** A section from amperes and volts by name, as in `RunState.storage`. */
  sectionOf(values: Record<string, number>): Section {
    const stored = Float64Array.from(this.network.storage, ({ name, size }) => Math.sqrt(size) * (values[name] ?? 0));
    return { stored, conducting: 0 };
  }

  valuesOf({ stored }: Section): Record<string, number> {
    return Object.fromEntries(this.network.storage.map(({ name, size }, j) => [name, stored[j] / Math.sqrt(size)]));
  }

  /** The periodic state at an electrical `angle`, from a guess at it. The statistics then describe its period. */
  solve(conditions: Conditions, guess: Section, angle = SECTION_ANGLE + (conditions.firingAngle ?? 0)): Section {
    this.impose(conditions);
    const section = this.iterate(guess, angle);
    this.describePeriod();
    return section;
  }

  private iterate(guess: Section, angle: number): Section {
    const { mixer } = this;
    mixer.forget();
    let start = guess;
    let plain: Section | undefined;
    let previous = Infinity;
    let stride = 0;
    let excused = false;
    for (let pass = 1; ; pass++) {
      const drift = new Float64Array(start.stored.length);
      const end = this.shoot(start, angle, drift);
      this.converged = this.isSettled(end.stored, drift);
      if (this.converged || pass === MAX_PASSES) return end;
      const size = Math.sqrt(dot(drift, drift));
      const worse = size > 2 * previous;
      excused = worse && !excused;
      if (excused) {
        // A long stride in a slow state upsets the quick ones, and one plain pass puts those right.
        start = end;
        continue;
      }
      if (plain && worse) {
        // The mix overshot into another pattern of conduction: go back most of the way.
        start = { stored: between(plain.stored, start.stored, 0.25), conducting: plain.conducting };
        previous *= 1.2;
        continue;
      }
      // A capacitor above the EMF's peak falls at one rate wherever it starts, so there is no slope to go by.
      stride = Math.abs(size - previous) < 1e-9 * size ? 2 * stride + 1 : 0;
      if (stride > 0) mixer.forget();
      previous = size;
      plain = end;
      const stored =
        stride > 0 ? end.stored.map((value, j) => value + stride * drift[j]) : mixer.next(end.stored, drift);
      start = { stored, conducting: end.conducting };
    }
  }

  private describePeriod(): void {
    const { tally } = this.stepper;
    const { integral, squareIntegral } = tally.integrals();
    const extremes = tally.extremes();
    for (let place = 0; place < this.orbits.length; place++) {
      const { places, alternates } = this.orbits[place];
      let sum = 0;
      let squares = 0;
      let min = Infinity;
      let max = -Infinity;
      for (let i = 0; i < places.length; i++) {
        const at = this.tallyPlaces[places[i]];
        sum += integral[at];
        squares += squareIntegral[at];
        min = Math.min(min, extremes.min[at]);
        max = Math.max(max, extremes.max[at]);
      }
      const time = places.length * this.span;
      const peak = Math.max(max, -min);
      this.mean[place] = alternates ? 0 : sum / time;
      this.rms[place] = Math.sqrt(Math.max(0, squares) / time);
      this.min[place] = alternates ? -peak : min;
      this.max[place] = alternates ? peak : max;
    }
  }

  private impose({ speed, firingAngle = 0, emfScale = 1, openCircuitVoltage = 0 }: Conditions): void {
    const { drive, now } = this.stepper;
    const { polePairs, harmonics } = this.network.circuit;
    drive.speed = now.speed = speed;
    drive.firingAngle = firingAngle;
    drive.emfScale = emfScale;
    drive.openCircuitVoltage = openCircuitVoltage;
    this.span = (2 * Math.PI) / (this.repeats * polePairs * speed);
    this.emfPeak = emfScale * polePairs * speed * harmonics[0].fluxLinkagePeak;
  }

  /** Runs over one repeat. Gives the end, turned back to the starting angle, and its `drift` from the start. */
  private shoot(start: Section, angle: number, drift: Float64Array): Section {
    const { stepper, span, repeats } = this;
    const { now, tally } = stepper;
    const count = start.stored.length;
    now.elapsed = 0;
    now.electricalAngle = angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI));
    now.steps = now.commutationFailures = now.shortedLegs = 0;
    stepper.connect(this.bridge, start.stored, start.conducting, false);
    tally.clearIntegrals();
    tally.clearExtremes();
    const first = stepper.stored;
    if (stepper.run(span, Infinity, MAX_STEPS, Infinity) === PAUSED)
      throw new Error("the solver found no steady state; please report this scenario");
    const inverts = this.network.circuit.thyristors && stepper.drive.firingAngle > Math.PI / 2;
    this.commutationFails = now.commutationFailures > 0 || (inverts && now.shortedLegs > 0);
    const { stored } = stepper;
    if (this.network.circuit.phaseInductance > 0) turnPhasesBack(stored, repeats);
    for (let j = 0; j < count; j++) drift[j] = stored[j] - first[j];
    return { stored, conducting: turnValvesBack(now.conducting, repeats) };
  }

  private isSettled(stored: Float64Array, drift: Float64Array): boolean {
    const { span } = this;
    const { squareIntegral } = this.stepper.tally.integrals();
    const current = Math.sqrt(Math.max(squareIntegral[DC_CURRENT], squareIntegral[PHASE_CURRENT], 0) / span);
    const { storage } = this.network;
    for (let j = 0; j < storage.length; j++) {
      const { size, inductive } = storage[j];
      const root = Math.sqrt(size);
      const allowed = inductive
        ? Math.min(CURRENT_TOLERANCE * current * root, (VOLTAGE_TOLERANCE * this.emfPeak * span) / root)
        : Math.min((CURRENT_TOLERANCE * current * span) / root, CURRENT_TOLERANCE * this.emfPeak * root);
      if (!(Math.abs(drift[j]) <= allowed + ROUNDING * Math.abs(stored[j]))) return false;
    }
    return true;
  }
}
