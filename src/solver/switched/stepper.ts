import type { Circuit } from "../../plant/circuit.js";
import { BATTERY_VOLTAGE, CONVERTER_VOLTAGE, EMF_ALPHA, EMF_BETA, INPUTS, LOAD_CURRENT } from "./basis.js";
import { MAX_STORAGE, ONE } from "./basis.js";
import type { Bridge } from "./bridge.js";
import { Emf } from "./emf.js";
import { DRIVE, Drive, HARMONICS, type Imports, Instant, MOTION, Motion, NOW, STORED } from "./kernel.generated.js";
import { Block, type Kernel } from "./kernel.js";
import { OdexMotion } from "./odex-motion.js";
import { unitRow } from "./rows.js";
import { Tally } from "./tally.js";

export { COLLAPSED, PAUSED } from "./kernel.generated.js";

/** The share by which the speed that a step assumed may differ from the one that it finds. */
const SPEED_TOLERANCE = 3e-5;
const EMF_TOLERANCE = 1e-6;

/**
 * Steps machine, bridge and bus from one switching instant to the next under a given `drive`. It knows nothing of the
 * plant, so it also serves to find periodic steady states.
 */
export class Stepper {
  private readonly block = new Block("stepper", HARMONICS);
  readonly drive = new Drive(this.block, DRIVE);
  readonly now = new Instant(this.block, NOW);
  readonly motion = new Motion(this.block, MOTION);
  readonly emf: Emf;
  readonly tally = new Tally(() => this.load());
  bridge!: Bridge;
  /** Called with each step that reaches `motion.nextSample`, while the kernel can still evaluate it. */
  takeSamples: (() => void) | undefined = undefined;
  private readonly host: Imports;

  constructor(circuit: Pick<Circuit, "harmonics" | "polePairs">, solver: "fast" | "odex" = "fast") {
    this.emf = new Emf(circuit.harmonics);
    this.emf.writeTo(this.block, this.now);
    this.block.load().exports.reset();
    this.drive.polePairs = circuit.polePairs;
    this.motion.isHosted = solver === "odex";
    const odex = new OdexMotion(this);
    this.host = {
      derive: (conducting) => this.bridge.state(conducting).topology.address,
      takeSamples: () => this.takeSamples!(),
      hostExpand: () => odex.expand(),
      hostEvaluate: (time) => odex.evaluate(time),
      hostAngleAt: (time) => odex.angleAt(time),
      hostCutAtCrossing: (guard, level, from, to) => odex.cutAtCrossing(guard, level, from, to),
    };
  }

  /** The kernel, with this stepper and its bridge in place. */
  load(): Kernel {
    const kernel = this.block.load();
    this.bridge?.block.load();
    kernel.host = this.host;
    return kernel;
  }

  /** A copy of the energy coordinates, in the order of the network's storage. */
  get stored(): Float64Array {
    return this.load().doubles.slice(STORED / 8, STORED / 8 + this.bridge.network.storage.length);
  }

  /**
   * Takes up a state on a network, with `drive` and `now` already set. Currents that it leaves no path for jump, as
   * flux conservation has it. Unless it `mayJump`, the guards mend any valves that are wrong, at far less cost.
   */
  connect(bridge: Bridge, stored: Float64Array, conducting: number, mayJump: boolean): void {
    this.bridge = bridge;
    this.now.dcCurrentScale = 0;
    const gates = this.refresh();
    const valves = mayJump ? bridge.afterJump(conducting, gates, stored, this.inputs()) : conducting;
    const { doubles, exports } = this.load();
    doubles.fill(0, STORED / 8, STORED / 8 + MAX_STORAGE + 1).set(stored, STORED / 8);
    exports.connect(valves);
  }

  /** Takes up a changed `drive`, and sets the tolerances for the present speed and current. Gives the gated valves. */
  refresh(): number {
    const { now, emf } = this;
    const { exports } = this.load();
    const { circuit, rate, sourceImpedance, loading } = this.bridge.network;
    now.speedScale = (1e-3 * rate) / circuit.polePairs;
    const emfPeak = emf.peakPerRate * circuit.polePairs * (Math.abs(now.speed) + now.speedScale);
    now.voltageScale = Math.max(emfPeak, Math.min(Math.abs(now.busVoltage), 1e3 * emfPeak));
    const drawn = Math.abs(exports.loadCurrentAt(now.elapsed, now.busVoltage));
    const least = now.currentScale > 0 ? (1e-12 * emfPeak) / sourceImpedance : 0;
    now.currentScale = Math.max(now.recentCurrent, 0.25 * now.currentScale, 0.1 * drawn, least);
    now.dcCurrentScale *= 0.5;
    now.calm = 0;
    // The share of the EMF that drives the current. Behind a capacitor or battery that makes it sensitive to speed too.
    const share = now.recentCurrent > 0 ? (now.currentScale * sourceImpedance) / emfPeak : loading;
    const stiffBus = circuit.capacitance > 0 || circuit.converter || (circuit.battery && circuit.batteryConnected);
    const tolerance = share > 0.01 ? EMF_TOLERANCE : 10 ** -Math.min(13, Math.ceil(4 - Math.log10(share)));
    if (tolerance !== now.emfTolerance) now.longestAngle = emf.longestAt((now.emfTolerance = tolerance));
    now.speedTolerance = stiffBus ? Math.max(1e-9, Math.min(SPEED_TOLERANCE, 2e-3 * share)) : SPEED_TOLERANCE;
    now.recentCurrent = 0;
    return exports.resetGates(circuit.thyristors, circuit.lostGates);
  }

  /** See `run` in kernel/stepper.ts. */
  run(end: number, pause: number, mostSteps: number, surprise: number): number {
    return this.load().exports.run(end, pause, mostSteps, surprise);
  }

  /** A probe's value at the end of the last step. */
  finalOf(probe: number): number {
    return this.load().exports.finalOf(probe);
  }

  private inputs(): number[] {
    const { drive, now, emf } = this;
    const inputs = unitRow(INPUTS, ONE, 1);
    emf.constantAt(now.electricalAngle);
    for (const u of [EMF_ALPHA, EMF_BETA]) inputs[u] = drive.emfScale * drive.polePairs * now.speed * emf.constant[u];
    inputs[LOAD_CURRENT] = this.load().exports.loadCurrentAt(now.elapsed, now.busVoltage);
    inputs[BATTERY_VOLTAGE] = drive.openCircuitVoltage;
    inputs[CONVERTER_VOLTAGE] = drive.converterVoltage;
    return inputs;
  }
}
