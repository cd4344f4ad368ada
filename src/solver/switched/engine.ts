import type { Circuit } from "../../plant/circuit.js";
import { formatQuantity } from "../../schema/units.js";
import type { Engine, Run } from "../engine.js";
import { Books } from "./books.js";
import { Bridge } from "./bridge.js";
import { buildNetwork, storedEnergy } from "./network.js";
import { stepSampler } from "./sampling.js";
import {
  CONDUCTANCE,
  CONVERTER,
  CURRENT,
  FIRING_ANGLE,
  OPEN_CIRCUIT_VOLTAGE,
  POWER,
  SHAFT_TORQUE,
  SPEED,
  SlowStep,
} from "./slow-step.js";
import { COLLAPSED, PAUSED, Stepper } from "./stepper.js";
import { TALLY_POWER, TALLY_SPEED } from "./tally.js";

/** The share by which the loads' conductance may differ from the network's, the rest being drawn as a current. */
const CONDUCTANCE_DRIFT = 0.06;
/** A slow step ends early when the speed strays from its prediction by this share. */
const SPEED_SURPRISE = 2e-3;
const SAMPLES_PER_PERIOD = 60;
const CACHED_NETWORKS = 32;

/** Simulates every switching of every valve. */
export class SwitchedEngine implements Engine {
  readonly fidelity = "switched";
  private readonly stepper: Stepper;
  private readonly slow: SlowStep;
  private readonly cache = new Map<string, Books>();
  private books: Books | undefined = undefined;
  private conductance = 0;
  private injects = false;
  /** Whether a slow step is under way. */
  private stepping = false;

  constructor(private readonly run: Run) {
    const { plant, state, sampler } = run;
    this.stepper = new Stepper(plant.circuit, run.solver);
    this.slow = new SlowStep(run);
    const { now, drive } = this.stepper;
    drive.start = state.time;
    drive.inverseInertia = 1 / plant.inertia;
    drive.collapseVoltage = plant.collapseVoltage;
    now.speed = state.speed;
    now.electricalAngle = state.electricalAngle;
    now.torque = plant.ports.generatorTorque;
    now.busVoltage = plant.ports.busVoltage;
    plant.ports.averaged = false;
    sampler.proposeInterval(
      Math.min(this.periodAt(plant.typicalSpeed) / SAMPLES_PER_PERIOD, run.duration / 1000),
      state.time,
    );
    this.recordStores();
    this.begin(Infinity);
    this.flush();
  }

  get time(): number {
    return this.stepper.drive.start + this.stepper.now.elapsed;
  }

  advance(pause: number, stop: number): void {
    const { log } = this.run.plant;
    while (this.time < pause && this.time < stop && !log.stopped) {
      if (!this.stepping) this.begin(stop);
      if (log.stopped || this.runStepper(pause)) this.end();
    }
  }

  /** Steps until the slow step is over, which gives true, or until `pause`. */
  private runStepper(pause: number): boolean {
    const { stepper } = this;
    const { now, drive, motion } = stepper;
    if (drive.loadPower !== 0 && stepper.bridge.network.leakage > 0) return this.collapse();
    motion.nextSample = this.run.sampler.next;
    const surprise = SPEED_SURPRISE * (Math.abs(drive.speed) + 10 * now.speedScale);
    const outcome = stepper.run(this.slow.end - drive.start, pause, Infinity, surprise);
    return outcome === COLLAPSED ? this.collapse() : outcome !== PAUSED;
  }

  private collapse(): true {
    const { drive, now } = this.stepper;
    this.run.plant.log.collapse(this.time, drive.loadPower + drive.loadPowerSlope * now.elapsed);
    return true;
  }

  private periodAt(speed: number): number {
    const { circuit, typicalSpeed } = this.run.plant;
    return (2 * Math.PI) / (circuit.polePairs * Math.max(Math.abs(speed), 0.01 * typicalSpeed));
  }

  private begin(stop: number): void {
    const { stepper, slow } = this;
    const { drive, now } = stepper;
    const drawnBefore = drive.loadCurrent;
    slow.predict(drive.start, now.speed, stop, this.periodAt(now.speed));
    this.stepping = true;
    now.speed = drive.speed = slow.startOf(SPEED);
    drive.speedSlope = slow.slopeOf(SPEED);
    drive.shaftTorque = slow.unbiasedStartOf(SHAFT_TORQUE);
    drive.shaftTorqueSlope = slow.slopeOf(SHAFT_TORQUE);
    drive.firingAngle = slow.startOf(FIRING_ANGLE);
    drive.firingAngleSlope = slow.slopeOf(FIRING_ANGLE);
    drive.openCircuitVoltage = slow.startOf(OPEN_CIRCUIT_VOLTAGE);
    drive.openCircuitVoltageSlope = slow.slopeOf(OPEN_CIRCUIT_VOLTAGE);
    drive.converterVoltage = slow.startOf(CONVERTER);
    drive.converterVoltageSlope = slow.slopeOf(CONVERTER);
    drive.extraConductance = slow.unbiasedStartOf(CONDUCTANCE);
    drive.extraConductanceSlope = slow.slopeOf(CONDUCTANCE);
    drive.loadCurrent = slow.startOf(CURRENT);
    drive.loadCurrentSlope = slow.slopeOf(CURRENT);
    drive.loadPower = slow.unbiasedStartOf(POWER);
    drive.loadPowerSlope = slow.slopeOf(POWER);
    drive.emfScale = slow.emfScale;

    const { circuit } = this.run.plant;
    const conductance = this.conductanceFor(circuit);
    drive.extraConductance -= conductance;
    drive.loadFollowsVoltage =
      drive.loadPower !== 0 ||
      drive.loadPowerSlope !== 0 ||
      drive.extraConductance !== 0 ||
      drive.extraConductanceSlope !== 0;
    const network = this.books?.bridge.network;
    const injects =
      (this.injects && network?.leakage === 0) ||
      drive.loadFollowsVoltage ||
      drive.loadCurrent !== 0 ||
      drive.loadCurrentSlope !== 0;
    if (circuit !== network?.circuit || conductance !== this.conductance || injects !== this.injects) {
      if (circuit !== network?.circuit) this.cache.clear();
      this.conductance = conductance;
      this.injects = injects;
      this.connect();
    } else if (network.leakage > 0 && Math.abs(drive.loadCurrent - drawnBefore) > 1e-9 * Math.abs(drawnBefore))
      this.connect();
    else stepper.refresh();
  }

  /** The conductance to build into the network. A varying one moves on a grid, so that networks can be used again. */
  private conductanceFor({ battery, batteryConnected }: Circuit): number {
    const { extraConductance: value, extraConductanceSlope: slope } = this.stepper.drive;
    if (slope === 0) return value;
    const wanted = this.slow.middle.commands[CONDUCTANCE];
    const scale = Math.max(wanted, battery && batteryConnected ? 0.1 / battery.resistance : 0);
    return Math.abs(wanted - this.conductance) <= CONDUCTANCE_DRIFT * scale
      ? this.conductance
      : 2 ** (Math.round(8 * Math.log2(wanted)) / 8);
  }

  private connect(): void {
    const { run, stepper } = this;
    const { plant, state } = run;
    if (this.books) this.saveNetwork(this.books);
    const key = `${this.conductance} ${this.injects}`;
    if (!this.cache.has(key)) {
      if (this.cache.size >= CACHED_NETWORKS) this.cache.clear();
      const network = buildNetwork(
        plant.circuit,
        this.conductance,
        this.injects,
        plant.circuit.polePairs * plant.typicalSpeed,
      );
      const sampled = run.sampler.signals.map(({ name }) => name);
      this.cache.set(key, new Books(run, new Bridge(network, run.reportSignals, sampled)));
      if (network.esr !== plant.circuit.esr) {
        const esr = formatQuantity(network.esr, "ohm");
        plant.log.warn(
          "ringing",
          `The capacitor would ring undamped with the source, over 1000 times faster than the machine. It was given an ESR of ${esr}, so that ringing is not in the results; set dcLink.esr to the real value.`,
        );
      }
    }
    const { bridge } = (this.books = this.cache.get(key)!);
    const { storage } = bridge.network;
    const before = Float64Array.from(storage, ({ name, size }) => Math.sqrt(size) * (state.storage[name] ?? 0));
    const carriesCurrent = this.injects || storage.some(({ inductive }, j) => inductive && before[j] !== 0);
    stepper.connect(bridge, before, state.conducting, carriesCurrent);
    this.bookJump(before);
    if (run.sampler.signals.length > 0) stepper.takeSamples = stepSampler(run, stepper, bridge, this.slow);
  }

  /** Books the energy that went into an impulse where a current or voltage had to jump. */
  private bookJump(before: Float64Array): void {
    const { stored, bridge, now } = this.stepper;
    const { ledger, plant } = this.run;
    const { storage, rate } = bridge.network;
    let lost = 0;
    let jumped = false;
    storage.forEach(({ name, store, size, inductive }, j) => {
      lost += 0.5 * (before[j] ** 2 - stored[j] ** 2);
      const jump = Math.abs(stored[j] - before[j]) / Math.sqrt(size);
      if ((inductive ? jump * rate * size : jump) < 1e-5 * now.voltageScale) return;
      jumped = true;
      const what = `${formatQuantity(jump, inductive ? "A" : "V")} in the ${store} (${name}) at ${formatQuantity(this.time, "s")}`;
      const message = `A jump of ${what} was forced with nothing to absorb it. The real ${inductive ? "voltage" : "current"} spike depends on stray parts and is not in the results.`;
      const outcome = inductive ? "voltage-impulse" : "current-impulse";
      plant.log.warn(outcome, message);
      plant.log.report({ name: outcome, time: this.time, message, stopped: false });
    });
    if (jumped) ledger.account("losses", "impulses").energy += lost;
  }

  private end(): void {
    const { stepper, slow } = this;
    const { drive, now, tally } = stepper;
    const length = now.elapsed;
    this.stepping = false;
    if (length === 0) {
      slow.abandon();
      drive.loadCurrentSlope = 0;
      return;
    }
    const time = length === slow.end - drive.start ? slow.end : drive.start + length;
    const integrals = tally.integrals();
    this.books!.post(integrals, length);
    const appliedTorque = drive.shaftTorque + 0.5 * drive.shaftTorqueSlope * length;
    now.speed = slow.correct(
      time,
      integrals.integral[TALLY_SPEED] / length,
      now.speed,
      appliedTorque,
      now.speedTolerance,
    );
    if (!Number.isFinite(now.speed + integrals.integral[TALLY_POWER]))
      throw new Error(`the solver failed at ${time} s; please report this scenario`);
    tally.clearIntegrals();
    drive.loadCurrent += drive.loadCurrentSlope * length;
    drive.start = time;
    now.elapsed = 0;
    if (now.commutationFailures > 0) {
      now.commutationFailures = 0;
      const message =
        "Commutation failed while inverting: the outgoing thyristor kept its current. Advance the firing angle, or lower the current.";
      this.run.plant.log.report({ name: "commutation-failure", time, message, stopped: false });
    }
  }

  private saveNetwork(books: Books): void {
    const { stepper } = this;
    const { state } = this.run;
    books.postExtremes(stepper);
    state.conducting = stepper.now.conducting;
    const { stored } = stepper;
    state.storage = Object.fromEntries(
      books.bridge.network.storage.map(({ name, size }, j) => [name, stored[j] / Math.sqrt(size)]),
    );
  }

  flush(): void {
    if (this.stepping) this.end();
    const { now } = this.stepper;
    Object.assign(this.run.state, { time: this.time, speed: now.speed, electricalAngle: now.electricalAngle });
    this.saveNetwork(this.books!);
    this.recordStores();
  }

  private recordStores(): void {
    const { plant, state, ledger } = this.run;
    plant.command(state.time, state.speed);
    plant.rates();
    for (const { name, value } of plant.stores) ledger.setLevel(name, value);
    for (const [name, energy] of storedEnergy(plant.circuit, state.storage)) ledger.setLevel(name, energy);
  }
}
