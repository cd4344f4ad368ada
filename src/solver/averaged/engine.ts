import { clamp } from "../../numerics/interpolation.js";
import { findRoot } from "../../numerics/roots.js";
import type { Circuit } from "../../plant/circuit.js";
import { formatQuantity } from "../../schema/units.js";
import type { Engine, Run } from "../engine.js";
import type { Ledger } from "../ledger.js";
import { storedEnergy } from "../switched/network.js";
import { catchUp } from "./catch-up.js";
import { Integrator } from "./integrator.js";
import { AveragedModel } from "./model.js";
import { isRewired } from "./network.js";
import { Panel } from "./panel.js";
import { type OperatingPoint, operatingPoint } from "./settle.js";
import { BridgeTables } from "./table.js";

/** Electrical time constants below both of these, a share of the run and seconds, are taken as 0. */
const QUICK_SHARE = 5e-4;
const QUICK_TIME = 0.02;
const LEAST_STEPS = 25;
/** How often a step is taken again, shorter, because energy does not balance over it. */
const RETRIES = 10;
/** So many panels shorter than this share of an electrical period are a crawl. */
const CRAWL = 0.02;
const MAX_CRAWLS = 1000;
/** The share of the speed that the torque could take away within one of the six pulses, where means go 1 % wrong. */
const LIGHT_SHAFT = 0.8;
const SAMPLES = 4000;
/** The ledger's item for the energy in the stores that one fidelity follows and the other does not. */
export const HAND_OVERS = "fidelityChanges";

/** Says where averaging no longer holds, for an engine that can hand over to the switched one. */
export interface Lookout {
  /** The last moment booked. */
  point: OperatingPoint | undefined;
  /** The time up to which a panel is calm; Infinity if all of it is. */
  calmUntil(panel: Panel): number;
}

/** By the ledger, which is what all the engines of one run share. */
const tablesOfRuns = new WeakMap<Ledger, BridgeTables>();

/** Simulates means over the ripple. The integrator's steps are cut into panels, and the components act between those. */
export class AveragedEngine implements Engine {
  readonly fidelity = "averaged";
  time: number;
  /** Why it has stopped short, if it has a lookout. */
  disturbance: "fault" | "transient" | undefined = undefined;
  private model!: AveragedModel;
  private integrator!: Integrator;
  private panel!: Panel;
  /** The scaled states at the last moment booked, and at trial points. */
  private y!: Float64Array;
  private trial!: Float64Array;
  /** Whether a panel has been worked out but not booked, and whether a transient follows it. */
  private planned = false;
  private lastCalm = false;
  /** The time at which the integrator must start afresh. */
  private limit = -Infinity;
  private panelLength = Infinity;
  /** Panels that have made no headway lately, and whether steps are being forced because of them. */
  private crawls = 0;
  private forced = false;

  constructor(
    private readonly run: Run,
    private readonly lookout?: Lookout,
  ) {
    const { plant, state, sampler, ledger } = run;
    this.time = state.time;
    plant.ports.averaged = true;
    catchUp(plant, state.time, state.speed);
    if (state.time === 0)
      for (const [name, energy] of storedEnergy(plant.circuit, state.storage)) ledger.setLevel(name, energy);
    sampler.proposeInterval(run.duration / SAMPLES, state.time);
    this.connect();
  }

  get circuit(): Circuit {
    return this.model.network.circuit;
  }

  advance(pause: number, stop: number): void {
    while (this.time < pause && this.time < stop && (this.planned || this.plan(stop))) {
      this.time = Math.min(this.panel.end, pause);
      this.panel.sample(this.time);
      if (this.time === this.panel.end) this.book();
    }
  }

  flush(): void {
    const { model, run } = this;
    if (this.planned) {
      this.lastCalm = false;
      this.fill(this.time);
      this.book();
    }
    model.load(this.y);
    model.evaluate(this.time);
    const { link, bus } = model.network;
    const storage = { ...bus.storage(), link: link.current };
    Object.assign(run.state, { time: this.time, speed: run.plant.ports.speed, conducting: 0, storage });
    for (const { name, value } of run.plant.stores) run.ledger.setLevel(name, value);
    for (const [name, energy] of [...link.stores(), ...bus.stores()]) run.ledger.setLevel(name, energy);
  }

  /** Electrical, at the working speed; s. */
  private get period(): number {
    const { circuit, typicalSpeed } = this.run.plant;
    return (2 * Math.PI) / (circuit.polePairs * typicalSpeed);
  }

  /** Builds the model of the plant's present circuit, from the run's state. */
  private connect(): void {
    const { run } = this;
    const { plant, state, ledger, duration } = run;
    if (!tablesOfRuns.has(ledger)) tablesOfRuns.set(ledger, new BridgeTables(plant.typicalSpeed));
    const tables = tablesOfRuns.get(ledger)!;
    tables.want([...run.reportSignals, ...run.sampler.signals.map(({ name }) => name)]);
    plant.command(state.time, state.speed);
    const quickTime = Math.min(QUICK_SHARE * duration, QUICK_TIME);
    const model = (this.model = new AveragedModel(plant, tables, quickTime, state.storage));
    const size = model.states.length;
    this.integrator = new Integrator(model.derivative.bind(model), size, 1e-4 * Math.min(this.period, quickTime));
    this.panel = new Panel(run, model);
    [this.y, this.trial] = [new Float64Array(size), new Float64Array(size)];
    model.save(this.y);
    this.limit = -Infinity;
    this.forced = false;
    this.flush();
  }

  /** Lets the components act, and works out the next panel. False if the run cannot go on here. */
  private plan(stop: number): boolean {
    const { plant, maxStep, duration } = this.run;
    if (plant.log.stopped || this.disturbance) return false;
    const acted = this.act();
    this.checkLimits();
    if (plant.log.stopped || this.disturbance) return false;
    const { model, integrator, panel, time } = this;
    const limit = Math.min(stop, plant.nextBreak());
    panel.take(0);
    if (acted || time >= this.limit || limit < this.limit) {
      const longest = duration / LEAST_STEPS;
      this.limit = limit - time < 1.1 * longest ? limit : time + longest;
      model.horizon = Math.max(time, this.limit * (1 - Number.EPSILON));
      integrator.restart(time, this.y, this.limit);
    }
    if (integrator.end <= time) integrator.step();

    // A component that is due again at once, as a switch that undoes its own cause, gets a moment's dwell.
    const due = acted && Array.from({ length: model.guardCount }, (_, g) => panel.guardAt(0, g)).some((g) => g <= 0);
    const dwell = due ? Math.max(this.period / 6, 2e-5 * duration) : Infinity;
    panel.start = time;
    this.fillSmoothly(Math.min(integrator.end, time + Math.min(maxStep, dwell)));
    for (let retry = 0; retry < RETRIES && !this.forced && this.y.length > 0 && panel.imbalance() > 1; retry++) {
      const length = 0.25 * (panel.end - time);
      if (length < 1e-12 * time) break;
      integrator.restart(time, this.y, this.limit, length);
      integrator.step();
      this.fillSmoothly(Math.min(integrator.end, time + length));
    }
    this.cutAtGuards();
    const calm = this.lookout?.calmUntil(panel) ?? Infinity;
    if (calm <= time) this.disturbance = "transient";
    else if (calm < panel.end) this.fill(calm);
    this.lastCalm = calm < Infinity;
    return (this.planned = !this.disturbance);
  }

  /** Calls the components' `update` at the last moment booked, and says whether that has changed the motion. */
  private act(): boolean {
    const { model, y, time } = this;
    const { plant, ledger } = this.run;
    model.horizon = Math.max(model.horizon, time);
    model.load(y);
    model.evaluate(time);
    const before = model.fingerprint();
    plant.update();
    model.save(y);
    if (!isRewired(this.circuit, plant.circuit)) {
      if (plant.circuit !== this.circuit) model.network.setPhaseResistance(plant.circuit);
      model.evaluate(time);
      return model.fingerprint().some((value, i) => !Object.is(value, before[i]));
    }
    if (this.lookout) this.disturbance = "fault";
    else {
      this.flush();
      ledger.replaceParts(() => this.connect(), HAND_OVERS);
      const message = `The circuit changed at ${formatQuantity(time, "s")}. An averaged run leaves out the surge that follows; set simulation.fidelity to auto to see it.`;
      plant.log.warn("averaged fault", message);
    }
    return true;
  }

  private checkLimits(): void {
    const { model, time } = this;
    const { log, ports, circuit } = this.run.plant;
    if (model.guard(model.guardCount - 1) <= 0) {
      log.collapse(time, ports.loadPower);
    }
    const { inertia, typicalSpeed } = this.run.plant;
    const perPulse = Math.abs(ports.generatorTorque * this.period) / (6 * inertia);
    if (Math.abs(ports.speed) > 0.2 * typicalSpeed && perPulse > LIGHT_SHAFT * Math.abs(ports.speed)) {
      log.warn(
        "light shaft",
        "The shaft is so light that its speed ripples, which an averaged run leaves out; set simulation.fidelity to switched.",
      );
    }
    if (!circuit.thyristors || model.network.link.scaledCurrent === 0) return;
    if (ports.speed < 0)
      log.warn("backwards", "The averaged model fires the thyristors as if the shaft turned forwards.");
    if (!model.network.table.commutationFails) return;
    if (this.lookout) this.disturbance = "transient";
    else {
      const message =
        "Commutation failed while inverting, and averaged results do not hold from there. Advance the firing angle, or lower the current.";
      log.report({ name: "commutation-failure", time, message, stopped: false });
    }
  }

  private evaluateAt(time: number): void {
    this.integrator.at(time, this.trial);
    this.model.load(this.trial);
    this.model.evaluate(time);
  }

  private fill(end: number): void {
    this.panel.end = end;
    for (let node = 1; node < 5; node++) {
      this.evaluateAt(this.panel.timeOf(node));
      this.panel.take(node);
    }
  }

  /** Fills the longest panel, up to `end`, that five nodes describe. */
  private fillSmoothly(end: number): void {
    const { time } = this;
    const shortest = Math.max(1e-4 * (end - time), (this.forced ? CRAWL : 1e-9) * this.period, 1e-13 * time);
    for (;;) {
      const length = Math.max(this.panelLength, shortest);
      const whole = time + 1.2 * length >= end;
      this.fill(whole ? end : time + length);
      const error = this.panel.error();
      if (Number.isNaN(error)) throw new Error(`the solver failed at ${time} s; please report this scenario`);
      const next = (this.panel.end - time) * clamp(0.8 / Math.cbrt(error), 0.2, 5);
      const accepted = error <= 1 || length <= shortest;
      this.panelLength = accepted && whole ? Math.max(next, length) : next;
      if (accepted) return;
    }
  }

  /** Ends the panel just past the first moment at which a guard falls to 0. */
  private cutAtGuards(): void {
    const { panel, model } = this;
    for (let g = 0; g < model.guardCount; g++) {
      let node = 1;
      while (node < 5 && !(panel.guardAt(node - 1, g) > 0 && panel.guardAt(node, g) <= 0)) node++;
      if (node === 5) continue;
      const [before, after] = [panel.timeOf(node - 1), panel.timeOf(node)];
      let failed = after;
      const margin = (time: number): number => {
        if (time === before || time === after)
          return clamp(panel.guardAt(time === before ? node - 1 : node, g), -1e30, 1e30);
        this.evaluateAt(time);
        const value = clamp(model.guard(g), -1e30, 1e30);
        if (value <= 0) failed = Math.min(failed, time);
        return value;
      };
      findRoot((time) => margin(time) || -Number.MIN_VALUE, before, after, 1e-8 * (after - before) + 1e-15 * after);
      // A little beyond, so that rounding cannot undo the crossing.
      this.fill(Math.min(after, failed + 1e-8 * (after - before)));
    }
  }

  /** Means that keep changing far within a period, as between two branches of the bridge's curve, mean nothing. */
  private watchHeadway(length: number): void {
    const { period, run } = this;
    this.crawls =
      length < Math.min(CRAWL * period, 1e-4 * run.duration, 0.1 * run.maxStep)
        ? this.crawls + 1
        : Math.max(0, this.crawls - 10);
    if (this.crawls < MAX_CRAWLS || this.forced) return;
    if (this.lookout) this.disturbance = "transient";
    else {
      this.forced = true;
      this.integrator.forceOn(CRAWL * period);
      const message = `From ${formatQuantity(this.time, "s")} the means change faster than the ripple, so averaged results are rough; set simulation.fidelity to auto.`;
      run.plant.log.warn("averaged crawl", message);
    }
  }

  private book(): void {
    const { panel, lookout } = this;
    panel.post();
    this.integrator.at(panel.end, this.y);
    this.planned = false;
    this.watchHeadway(panel.end - panel.start);
    if (!lookout) return;
    lookout.point = operatingPoint(this.circuit, this.run.plant.ports);
    if (this.lastCalm) this.disturbance = "transient";
  }
}
