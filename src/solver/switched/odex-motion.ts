import { type SolutionSegment, Solver } from "odex";
import { findRoot } from "../../numerics/roots.js";
import { refuse } from "../../schema/errors.js";
import { BASIS_SIZE, BATTERY_VOLTAGE, CONVERTER_VOLTAGE, EMF_ALPHA, EMF_BETA, FIRST_MODE } from "./basis.js";
import { LOAD_CURRENT, ONE, SLOPE } from "./basis.js";
import { MODAL, POINT } from "./kernel.generated.js";
import { BUS_VOLTAGE, PHASE_CURRENT } from "./probes.js";
import { dotRows, unitRow } from "./rows.js";
import type { Stepper } from "./stepper.js";
import type { ConductionState } from "./topology.js";

const TOLERANCE = 1e-8;
/** An explicit method needs some steps for every time constant; past this many to a radian, a run would never end. */
const STIFFEST = 1e5;

/** What holds at the start of a step, copied out of the kernel's memory, where it is slower to read. */
class Given {
  readonly polePairs: number;
  readonly emfScale: number;
  readonly inverseInertia: number;
  readonly speedSlope: number;
  readonly electricalAngle: number;
  readonly shaftTorque: number;
  readonly shaftTorqueSlope: number;
  readonly batteryVoltage: number;
  readonly converterVoltage: number;
  readonly loadCurrent: number;
  readonly loadFollowsVoltage: boolean;

  constructor(stepper: Stepper) {
    const { drive, now } = stepper;
    this.polePairs = drive.polePairs;
    this.emfScale = drive.emfScale;
    this.inverseInertia = drive.inverseInertia;
    this.speedSlope = drive.speedSlope;
    this.electricalAngle = now.electricalAngle;
    this.shaftTorque = drive.shaftTorque + drive.shaftTorqueSlope * now.elapsed;
    this.shaftTorqueSlope = drive.shaftTorqueSlope;
    this.batteryVoltage = drive.openCircuitVoltage + drive.openCircuitVoltageSlope * now.elapsed;
    this.converterVoltage = drive.converterVoltage + drive.converterVoltageSlope * now.elapsed;
    this.loadCurrent = stepper.load().exports.loadCurrentAt(now.elapsed, now.busVoltage);
    this.loadFollowsVoltage = drive.loadFollowsVoltage;
  }
}

/**
 * The same equations under odex, in place of the kernel's series (see kernel/motion.ts): the EMF from its sines, and
 * shaft and load coupled inside the derivative. The unknowns are speed, angle turned and modes, each over its scale,
 * against time over the step's proposed length.
 */
export class OdexMotion {
  private readonly solvers: Solver[] = [];
  private state!: ConductionState;
  private given!: Given;
  private segment!: SolutionSegment;
  private span = 0;
  private speedUnit = 1;
  private readonly modalUnit: number[] = [];
  private readonly unknowns: number[] = [];
  /** The basis and the speed at the time last given to `setPoint`. */
  private readonly point = unitRow(BASIS_SIZE, ONE, 1);
  private speed = 0;

  constructor(private readonly stepper: Stepper) {}

  expand(): void {
    const { now, drive, motion, emf, bridge } = this.stepper;
    const { polePairs } = drive;
    const { doubles } = this.stepper.load();
    const state = (this.state = bridge.state(now.conducting));
    const { count, real, imaginary } = state.modes;
    this.given = new Given(this.stepper);
    this.point[SLOPE + BATTERY_VOLTAGE] = drive.openCircuitVoltageSlope;
    this.point[SLOPE + CONVERTER_VOLTAGE] = drive.converterVoltageSlope;
    this.point[SLOPE + LOAD_CURRENT] = drive.loadCurrentSlope;
    this.speedUnit = Math.abs(now.speed) + now.speedScale;
    const turnRate = polePairs * this.speedUnit + 2 * Math.sqrt(polePairs * Math.abs(drive.speedSlope));
    let span = Math.min(motion.length, emf.longestStep / turnRate);
    const start = [now.speed / this.speedUnit, 0];
    for (let k = 0; k < count; k++) {
      const rate = Math.hypot(real[k], imaginary[k]);
      if (rate > STIFFEST * polePairs * Math.max(this.speedUnit, 1e3 * now.speedScale)) {
        refuse("simulation.solver", "this circuit is too stiff for odex, an explicit method; use the fast solver");
      }
      // Five nodes must describe the step, so it starts short after a switching while fast modes die away.
      span = Math.min(span, Math.max(2.6 / rate, imaginary[k] === 0 ? now.dwell : 0));
      const unit = Math.min(
        now.voltageScale / state.reach(k, false),
        (now.currentScale || Infinity) / state.reach(k, true),
      );
      this.modalUnit[k] = Number.isFinite(unit) ? unit : 1;
      start.push(doubles[MODAL / 8 + state.lanes.modes.indexOf(k)] / this.modalUnit[k]);
    }
    this.span = span;
    this.solvers[start.length] ??= new Solver((x, y, rates) => this.differentiate(x, y, rates), start.length, {
      relativeTolerance: TOLERANCE,
      absoluteTolerance: TOLERANCE,
      initialStepSize: 1,
      maxStepSize: 1,
      rawFunction: true,
    });
    this.segment = this.solvers[start.length].solutionSegments(0, start, 2).next().value!;
    motion.length = span * this.segment.x1;
  }

  evaluate(time: number): void {
    const { modes, lanes } = this.state;
    for (let i = 0; i < 2 + modes.count; i++) this.unknowns[i] = this.segment.f(i, time / this.span);
    this.setPoint(time, this.unknowns);
    const { doubles } = this.stepper.load();
    for (let lane = 0; lane < lanes.basis.length; lane++)
      doubles[POINT / 8 + lane] = lanes.basis[lane] < 0 ? 0 : this.point[lanes.basis[lane]];
    this.stepper.motion.pointSpeed = this.speed;
  }

  angleAt(time: number): number {
    return this.given.electricalAngle + this.segment.f(1, time / this.span);
  }

  cutAtCrossing(guard: number, level: number, from: number, to: number): boolean {
    const { exports } = this.stepper.load();
    const margin = (time: number): number => {
      this.evaluate(time);
      return exports.guardAtPoint(guard) - level;
    };
    if (margin(to) > 0 || margin(from) < 0) return false;
    this.stepper.motion.length = findRoot(margin, from, to, 1e-12 * to);
    return true;
  }

  private differentiate(x: number, y: number[], rates: number[]): void {
    const { span, point, given } = this;
    const { constant } = this.stepper.emf;
    const { count, real, imaginary, forcing } = this.state.modes;
    this.setPoint(x * span, y);
    const currentA = this.probe(PHASE_CURRENT);
    const currentBeta = (currentA + 2 * this.probe(PHASE_CURRENT + 1)) / Math.sqrt(3);
    const torque = given.polePairs * given.emfScale * 1.5 * (constant[0] * currentA + constant[1] * currentBeta);
    const driving = given.shaftTorque + given.shaftTorqueSlope * x * span;
    const acceleration = given.inverseInertia === 0 ? given.speedSlope : given.inverseInertia * (driving - torque);
    rates[0] = (span * acceleration) / this.speedUnit;
    rates[1] = span * given.polePairs * this.speed;
    for (let k = 0, second = false; k < count; k++) {
      const q = FIRST_MODE + k;
      let rate = real[k] * point[q] + dotRows(forcing[k], point);
      if (imaginary[k] !== 0) {
        rate += second ? imaginary[k] * point[q - 1] : -imaginary[k] * point[q + 1];
        second = !second;
      }
      rates[2 + k] = (span * rate) / this.modalUnit[k];
    }
  }

  private setPoint(time: number, y: readonly number[]): void {
    const { point, given } = this;
    const { emf } = this.stepper;
    const { emfScale, polePairs } = given;
    this.speed = y[0] * this.speedUnit;
    const rate = polePairs * this.speed;
    emf.constantAt(given.electricalAngle + y[1]);
    for (let u = EMF_ALPHA; u <= EMF_BETA; u++) {
      point[u] = emfScale * rate * emf.constant[u];
      point[SLOPE + u] =
        emfScale * (rate * rate * emf.constant[2 + u] + polePairs * given.speedSlope * emf.constant[u]);
    }
    point[BATTERY_VOLTAGE] = given.batteryVoltage + point[SLOPE + BATTERY_VOLTAGE] * time;
    point[CONVERTER_VOLTAGE] = given.converterVoltage + point[SLOPE + CONVERTER_VOLTAGE] * time;
    point[LOAD_CURRENT] = given.loadCurrent + point[SLOPE + LOAD_CURRENT] * time;
    for (let k = 0; k < this.state.modes.count; k++) point[FIRST_MODE + k] = y[2 + k] * this.modalUnit[k];
    if (given.loadFollowsVoltage) this.settleLoad(time);
  }

  /** The load current and the bus voltage depend on each other through the bus's resistance. */
  private settleLoad(time: number): void {
    const { point } = this;
    const { exports } = this.stepper.load();
    const elapsed = this.stepper.now.elapsed + time;
    for (let pass = 0; pass < 50; pass++) {
      const before = point[LOAD_CURRENT];
      point[LOAD_CURRENT] = exports.loadCurrentAt(elapsed, this.probe(BUS_VOLTAGE));
      if (Math.abs(point[LOAD_CURRENT] - before) <= 1e-12 * Math.abs(before)) break;
    }
  }

  private probe(place: number): number {
    return dotRows(this.state.probeRows[place], this.point);
  }
}
