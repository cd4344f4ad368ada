// The plant's components move slowly beside the network. Over a slow step their commands are straight lines, predicted
// with the last measurements; the stepper runs under those; then states and ledger are corrected with what it measured
// (Kutta's third-order rule and Simpson's).
import type { Plant } from "../../plant/plant.js";
import { refuse } from "../../schema/errors.js";
import type { Run } from "../engine.js";
import type { Account } from "../ledger.js";
import type { Statistic } from "../statistics.js";

/** Places of the commands in a stage. */
export const SPEED = 0;
export const SHAFT_TORQUE = 1;
export const FIRING_ANGLE = 2;
export const OPEN_CIRCUIT_VOLTAGE = 3;
export const CONVERTER = 4;
export const CONDUCTANCE = 5;
export const CURRENT = 6;
export const POWER = 7;
const COMMANDS = 8;

/** How far each command may bend from a straight line within a step, over its recent magnitude. */
const BEND = Float64Array.of(1e-6, 1e-3, 1e-3, 1e-5, 1e-4, 1e-3, 1e-3, 1e-3);
/** The loads' energy is booked with the mean voltage of a step, so they may change only this much within one. */
const LOAD_CHANGE = 0.002;
/** So many steps in a row shorter than this electrical angle mean a run that would never end. */
const CRAWL_ANGLE = 5e-3;
const MOST_CRAWLS = 2e5;
const STATE_TOLERANCE = 1e-4;

/** The plant at the start, the middle or the end of a step. */
class Stage {
  readonly commands = new Float64Array(COMMANDS);
  readonly rates: Float64Array;
  readonly flows: Float64Array;
  readonly signals: Float64Array;

  constructor({ states, flows, signals }: Plant) {
    this.rates = new Float64Array(states.length);
    this.flows = new Float64Array(flows.length);
    this.signals = new Float64Array(signals.length);
  }

  take(plant: Plant, time: number, speed: number): void {
    plant.command(time, speed);
    plant.rates();
    const { ports, states, flows, signals } = plant;
    const { commands } = this;
    commands[SPEED] = ports.speed;
    commands[SHAFT_TORQUE] = ports.shaftTorque;
    commands[FIRING_ANGLE] = ports.firingAngle;
    commands[OPEN_CIRCUIT_VOLTAGE] = ports.openCircuitVoltage;
    commands[CONVERTER] = ports.converterVoltage;
    commands[CONDUCTANCE] = ports.loadConductance;
    commands[CURRENT] = ports.loadCurrent;
    commands[POWER] = ports.loadPower;
    for (let i = 0; i < states.length; i++) this.rates[i] = states[i].rate;
    for (let i = 0; i < flows.length; i++) this.flows[i] = flows[i].value;
    for (let i = 0; i < signals.length; i++) this.signals[i] = signals[i].value;
  }
}

const simpson = (start: number, middle: number, end: number): number => (start + 4 * middle + end) * (1 / 6);

export class SlowStep {
  start = 0;
  end = 0;
  readonly first: Stage;
  readonly middle: Stage;
  readonly last: Stage;
  emfScale = 1;
  private readonly plant: Plant;
  private readonly initial: Float64Array;
  private readonly predicted: Float64Array;
  private readonly scales = new Float64Array(COMMANDS);
  private readonly guards: Float64Array;
  private readonly accounts: Account[];
  private readonly statistics: Statistic[];
  /** The length that error control proposes, and that of the last step; s. */
  private proposed = 0;
  private previous = 0;
  private endsAtCorner = false;
  private crawls = 0;

  constructor(private readonly run: Run) {
    const plant = (this.plant = run.plant);
    [this.first, this.middle, this.last] = [new Stage(plant), new Stage(plant), new Stage(plant)];
    this.initial = new Float64Array(plant.states.length);
    this.predicted = new Float64Array(plant.states.length);
    this.guards = new Float64Array(plant.guardCount).fill(NaN);
    this.accounts = plant.flows.map(({ name }, i) => run.ledger.account(plant.flowKinds[i], name));
    this.statistics = plant.signals.map(({ name, unit }) => run.statistics.of(name, unit));
    this.scales[FIRING_ANGLE] = 1;
  }

  /** Lets the components act, then chooses a step that ends by `stop`. `period` is the electrical one, in s. */
  predict(time: number, speed: number, stop: number, period: number): void {
    const { plant, first } = this;
    const { circuit } = plant;
    this.start = time;
    first.take(plant, time, speed);
    plant.update();
    first.take(plant, time, speed);
    this.emfScale = plant.ports.emfScale;
    for (let i = 0; i < this.initial.length; i++) this.initial[i] = plant.states[i].value;

    const shortest = Math.max(1e-6 * period, 1e-13 * time);
    if (this.proposed === 0 || plant.circuit !== circuit)
      this.proposed = Math.min(this.proposed || Infinity, period / 6);
    const limit = Math.min(stop, plant.nextBreak());
    let length = Math.min(
      this.proposed,
      8 * period,
      this.run.duration / 20,
      this.run.maxStep,
      Math.max(period / 6, this.timeToGuard()),
    );
    for (;;) {
      this.end = time + 1.01 * length >= limit ? limit : time + length;
      this.endsAtCorner = this.end === limit;
      const error = this.tryStep(Math.min(period, this.run.duration / 6));
      const tried = this.end - time;
      if (!(error > 1) || tried <= shortest) {
        // A step that a corner cut short says little about the next.
        this.proposed = Math.min(
          2 * this.proposed,
          Math.max(this.endsAtCorner ? length : shortest, (0.9 * tried) / Math.sqrt(error)),
        );
        return;
      }
      this.proposed = length = Math.max(0.99 * shortest, tried * Math.max(0.1, 0.8 / Math.sqrt(error)));
    }
  }

  /** When the first guard will pass zero if it goes on as over the last step. */
  private timeToGuard(): number {
    let soonest = Infinity;
    for (let i = 0; i < this.guards.length; i++) {
      const value = this.plant.guard(i);
      const fall = this.guards[i] - value;
      if (Number.isNaN(fall) && Number.isFinite(value)) soonest = 0;
      else if (fall > 0 && value > 0) soonest = Math.min(soonest, (0.75 * this.previous * value) / fall);
      this.guards[i] = value;
    }
    return soonest;
  }

  /** The step's error over what is allowed; it grows about as the square of the length. */
  private tryStep(period: number): number {
    const { plant, first, middle, last, scales } = this;
    const length = this.end - this.start;
    const speed = first.commands[SPEED];
    const perTorque = length / plant.inertia;
    const early = perTorque * (first.commands[SHAFT_TORQUE] - plant.ports.generatorTorque);
    this.takeMiddle(speed + 0.5 * early);
    const central = perTorque * (middle.commands[SHAFT_TORQUE] - plant.ports.generatorTorque);
    this.takeLast(speed + central);

    let error = 0;
    for (let i = 0; i < this.initial.length; i++) {
      const rate = simpson(first.rates[i], middle.rates[i], last.rates[i]);
      this.predicted[i] = this.initial[i] + length * rate;
      error = Math.max(error, Math.abs(length * (rate - middle.rates[i])) / (STATE_TOLERANCE * plant.states[i].scale));
    }
    scales[SHAFT_TORQUE] = Math.max(scales[SHAFT_TORQUE], Math.abs(plant.ports.generatorTorque));
    for (let c = plant.inertia === Infinity ? SPEED : SHAFT_TORQUE; c < COMMANDS; c++) {
      const from = first.commands[c];
      const to = last.commands[c];
      const bend = Math.abs(middle.commands[c] - 0.5 * (from + to));
      if (from === to && bend === 0) continue;
      const scale = Math.max(scales[c], Math.abs(from), Math.abs(to)) + 1e-100;
      error = Math.max(error, bend / (BEND[c] * scale));
      if (c === CONDUCTANCE || c === CURRENT)
        error = Math.max(error, Math.min(Math.abs(to - from) / (LOAD_CHANGE * scale), (200 * length) / period) ** 2);
    }
    return error;
  }

  private takeMiddle(speed: number): void {
    const { plant, first } = this;
    const half = 0.5 * (this.end - this.start);
    for (let i = 0; i < this.initial.length; i++) plant.states[i].value = this.initial[i] + half * first.rates[i];
    this.middle.take(plant, this.start + half, speed);
  }

  private takeLast(speed: number): void {
    const { plant, first, middle } = this;
    const length = this.end - this.start;
    for (let i = 0; i < this.initial.length; i++)
      plant.states[i].value = this.initial[i] + length * (2 * middle.rates[i] - first.rates[i]);
    // Just before the end, where a profile may step.
    this.last.take(plant, this.end * (1 - Number.EPSILON), speed);
  }

  /** Takes back a step that has been predicted but not begun. */
  abandon(): void {
    this.plant.states.forEach((state, i) => (state.value = this.initial[i]));
  }

  /** A command over the predicted step is the line from here, with this slope. */
  startOf(command: number): number {
    return this.first.commands[command];
  }

  slopeOf(command: number): number {
    return (this.last.commands[command] - this.first.commands[command]) / (this.end - this.start);
  }

  /** Shifts the line to the command's mean, so that it does the work that the ledger books. */
  unbiasedStartOf(command: number): number {
    const from = this.first.commands[command];
    return from + (2 / 3) * (this.middle.commands[command] - from - 0.5 * (this.last.commands[command] - from));
  }

  /** A command's mean over the step, by the stages as they stand. */
  meanOf(command: number): number {
    return simpson(this.first.commands[command], this.middle.commands[command], this.last.commands[command]);
  }

  /**
   * Ends the step at `time`, with the measured ports set to their means over it. `appliedTorque` is the mean of what
   * the stepper was given. Returns the speed, corrected for what the shaft torque turned out to be.
   */
  correct(time: number, meanSpeed: number, endSpeed: number, appliedTorque: number, speedTolerance: number): number {
    const { plant, first, middle, last, scales } = this;
    const wasWhole = time === this.end;
    const length = (this.previous = time - this.start);
    const startSpeed = first.commands[SPEED];
    this.end = time;
    this.watchHeadway(length, wasWhole && this.endsAtCorner);
    for (let i = 0; i < this.initial.length; i++) plant.states[i].value = this.initial[i];
    first.take(plant, this.start, startSpeed);
    // The speed in the middle that gives Simpson's rule the measured mean.
    this.takeMiddle(1.5 * meanSpeed - 0.25 * (startSpeed + endSpeed));
    this.takeLast(endSpeed);

    const correction = (length * (this.meanOf(SHAFT_TORQUE) - appliedTorque)) / plant.inertia;
    let error = Math.abs(correction) / (2 * speedTolerance * (Math.abs(endSpeed) + 1e-3 * plant.typicalSpeed));
    for (let i = 0; i < this.initial.length; i++) {
      const state = plant.states[i];
      state.value = this.initial[i] + length * simpson(first.rates[i], middle.rates[i], last.rates[i]);
      if (wasWhole)
        error = Math.max(error, Math.abs(state.value - this.predicted[i]) / (10 * STATE_TOLERANCE * state.scale));
    }
    if (error > 0.5) this.proposed = Math.min(this.proposed, length * Math.max(0.2, 0.9 / Math.sqrt(error)));
    for (let c = 0; c < COMMANDS; c++)
      if (c !== FIRING_ANGLE) scales[c] = Math.max(0.99 * scales[c], Math.abs(last.commands[c]));

    for (let i = 0; i < this.accounts.length; i++)
      this.accounts[i].energy += length * simpson(first.flows[i], middle.flows[i], last.flows[i]);
    for (let i = 0; i < this.statistics.length; i++) {
      const statistic = this.statistics[i];
      const a = first.signals[i], b = middle.signals[i], c = last.signals[i]; // prettier-ignore
      statistic.integral += length * simpson(a, b, c);
      statistic.squareIntegral += length * simpson(a * a, b * b, c * c);
      statistic.include(a);
      statistic.include(b);
      statistic.include(c);
      statistic.final = c;
    }
    return endSpeed + correction;
  }

  private watchHeadway(length: number, endedAtCorner: boolean): void {
    const { circuit, typicalSpeed } = this.plant;
    if (length * circuit.polePairs * typicalSpeed > CRAWL_ANGLE || length > 0.1 * this.run.maxStep) this.crawls = 0;
    else if (!endedAtCorner && ++this.crawls > MOST_CRAWLS) {
      refuse(
        "shaft.inertia",
        "the shaft answers thousands of times faster than the machine turns; check it against the prime mover's size",
      );
    }
  }

  /** A component's signal within the step, as predicted: the parabola through the stages. */
  signalAt(signal: number, time: number): number {
    const x = (time - this.start) / (this.end - this.start);
    const a = this.first.signals[signal], b = this.middle.signals[signal], c = this.last.signals[signal]; // prettier-ignore
    return a + x * (4 * (b - a) - (c - a) + x * (2 * (c - a) - 4 * (b - a)));
  }
}
