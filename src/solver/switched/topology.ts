// Lays the linear network of one conduction state out for the kernel.
import { BATTERY_VOLTAGE, CONVERTER_VOLTAGE, EMF_ALPHA, EMF_BETA, FIRST_MODE, LOAD_CURRENT, ONE } from "./basis.js";
import { Channels, type Reading } from "./channels.js";
import * as kernel from "./kernel.generated.js";
import { ModePair, QUARTIC, TAP, Tap, Topology, ZEROS } from "./kernel.generated.js";
import type { Block } from "./kernel.js";
import { Lanes, pairsOf } from "./lanes.js";
import type { Mesh } from "./mesh.js";
import { Modes } from "./modes.js";
import { BUS_VOLTAGE, DC_CURRENT, type Guard, LINK_VOLTAGE, PHASE_CURRENT, type Probe, reverseBias } from "./probes.js";
import { type Row, zeros } from "./rows.js";

const HALF_ROOT_3 = Math.sqrt(3) / 2;
/** Bytes. */
const LANE = 8;

export class ConductionState {
  readonly modes: Modes;
  readonly lanes: Lanes;
  /** The rows of the tallied probes, over the basis. */
  readonly probeRows: Row[] = [];
  readonly topology: Topology;
  private readonly channels = new Channels();
  private readonly probes: Reading[] = [];
  private readonly guards: Reading[] = [];

  constructor(
    private readonly block: Block,
    mesh: Mesh,
    guards: readonly Guard[],
    tallied: readonly Probe[],
    sampled: readonly Probe[],
  ) {
    const { channels, probes } = this;
    const modes = (this.modes = new Modes(mesh));
    const topology = (this.topology = new Topology(block, block.extend(kernel.REVERSE_BIAS + TAP)));
    topology.conducting = mesh.conducting;
    topology.rate = mesh.network.rate;

    for (let p = 0; p < tallied.length; p++) {
      this.probeRows.push(modes.overBasis(tallied[p].row(mesh)));
      probes.push(channels.read(this.probeRows[p], p, tallied[p].isCurrent));
    }
    topology.talliedPairs = pairsOf(channels.rows.length);
    this.addGuards(guards, true, false);
    const screen = channels.read(guards.some(faces) ? modes.overBasis(reverseBias(mesh)) : zeros(FIRST_MODE), 0, false);
    topology.surveyedPairs = pairsOf(channels.rows.length);
    this.addGuards(guards, false, false);
    const unscreened = this.guards.length;
    this.addGuards(guards, false, true);

    const sampledRows: Row[] = [];
    for (let p = 0; p < sampled.length; p++) sampledRows.push(modes.overBasis(sampled[p].row(mesh)));
    const lanes = (this.lanes = new Lanes(modes, channels.rows.concat(sampledRows, modes.stored)));
    topology.modePairs = pairsOf(modes.count);
    topology.inputPairs = lanes.inputPairs;
    topology.longPairs = lanes.longPairs;
    topology.basisPairs = pairsOf(lanes.basis.length);
    topology.storedPairs = pairsOf(modes.stored.length);
    topology.sampledPairs = pairsOf(sampled.length);
    topology.channels = this.writeRows(channels.rows);
    topology.stored = this.writeRows(modes.stored);
    topology.sampled = this.writeRows(sampledRows);
    topology.records = block.extend(QUARTIC * (1 + topology.talliedPairs));
    this.writeModes();
    this.writeTaps(screen, unscreened);
    this.writePower();
  }

  /** The most that a unit of a mode moves any current, or any voltage. */
  reach(mode: number, ofCurrents: boolean): number {
    const { channels, probes, guards } = this;
    return Math.max(channels.reach(probes, mode, ofCurrents), channels.reach(guards, mode, ofCurrents));
  }

  private addGuards(guards: readonly Guard[], currents: boolean, screened: boolean): void {
    for (let g = 0; g < guards.length; g++) {
      const { row, valves, isCurrent } = guards[g];
      if (isCurrent !== currents || faces(guards[g]) !== screened) continue;
      const reading = this.channels.read(this.modes.overBasis(row), valves, isCurrent);
      if (reading.channel >= 0) this.guards.push(reading);
    }
  }

  private writeRows(rows: readonly Row[]): number {
    const address = this.block.extend(2 * pairsOf(rows.length) * this.lanes.rowLength * LANE);
    this.lanes.write(rows, this.block.load().doubles, address / LANE);
    return address;
  }

  private writeModes(): void {
    const { block, modes, lanes, topology } = this;
    const count = 2 * topology.modePairs;
    const rowLength = 2 * topology.storedPairs + 2;
    topology.modes = block.extend(topology.modePairs * ModePair.size);
    topology.fromStored = block.extend(count * rowLength * LANE);
    for (let lane = 0; lane < count; lane++) {
      // A spare lane stays zero, and takes its neighbour's rate so that both are slow or both fast.
      const k = lanes.modes[Math.min(lane, modes.count - 1)];
      const mode = new ModePair(block, topology.modes + (lane >> 1) * ModePair.size + (lane & 1) * LANE);
      const real = modes.real[k];
      const imaginary = (lane & 1 ? 1 : -1) * modes.imaginary[k];
      const squared = real * real + imaginary * imaginary;
      mode.real = real;
      mode.imaginary = imaginary;
      mode.rate = Math.sqrt(squared);
      mode.inverseReal = real / squared;
      mode.inverseImaginary = -imaginary / squared;
      if (lane === modes.count) return;
      const forcing = modes.forcing[k];
      mode.byAlpha = forcing[EMF_ALPHA];
      mode.byBeta = forcing[EMF_BETA];
      mode.byLoad = forcing[LOAD_CURRENT];
      mode.byBattery = forcing[BATTERY_VOLTAGE];
      mode.byConverter = forcing[CONVERTER_VOLTAGE];
      mode.byOne = forcing[ONE];
      mode.ampsPerUnit = this.reach(k, true) + (imaginary === 0 ? 0 : this.reach(lanes.modes[lane ^ 1], true));
      mode.voltsPerUnit = this.reach(k, false) + (imaginary === 0 ? 0 : this.reach(lanes.modes[lane ^ 1], false));
      block.load().doubles.set(modes.fromStored[k], topology.fromStored / LANE + lane * rowLength);
    }
  }

  /** In one run: the products, the probes that are not zero, those that are, and the guards. */
  private writeTaps(screen: Reading, unscreened: number): void {
    const { block, topology, probes, guards } = this;
    topology.probes = block.extend(TAP * (probes.length + guards.length + 2));
    topology.guards = topology.probes + TAP * (probes.length + 2);
    topology.screenedGuards = topology.guards + TAP * unscreened;
    topology.guardsEnd = topology.guards + TAP * guards.length;
    this.writeProduct(topology.probes, kernel.TORQUE, kernel.TORQUE_AT);
    this.writeProduct(topology.probes + TAP, kernel.DC_POWER, kernel.DC_POWER_AT);
    let front = topology.probes + TAP;
    let back = topology.guards;
    for (let p = 0; p < probes.length; p++)
      this.writeTap(probes[p].channel < 0 ? (back -= TAP) : (front += TAP), probes[p]);
    topology.probesEnd = back;
    for (let g = 0; g < guards.length; g++) this.writeTap(topology.guards + TAP * g, guards[g]);
    this.writeTap(topology.address + kernel.REVERSE_BIAS, screen);
    this.writeTap(topology.address + kernel.CURRENT_A, probes[PHASE_CURRENT]);
    this.writeTap(topology.address + kernel.CURRENT_B, probes[PHASE_CURRENT + 1]);
    this.writeTap(topology.address + kernel.DC_CURRENT, probes[DC_CURRENT]);
    this.writeTap(topology.address + kernel.BUS_VOLTAGE, probes[BUS_VOLTAGE]);
    this.writeTap(topology.address + kernel.LINK_VOLTAGE, probes[LINK_VOLTAGE]);
  }

  private writeProduct(address: number, place: number, at: number): void {
    const tap = new Tap(this.block, address);
    tap.target = place;
    tap.at = at;
    tap.gain = 1;
  }

  private writeTap(address: number, { target, isCurrent, channel, gain, offset }: Reading): void {
    const tap = new Tap(this.block, address);
    const at = channel < 0 ? ZEROS : kernel.CHANNELS_AT + (channel >> 1) * QUARTIC + (channel & 1) * LANE;
    tap.target = target;
    tap.isCurrent = isCurrent;
    tap.gain = gain;
    tap.offset = offset;
    tap.at = at;
    tap.bound = at + (gain > 0 ? kernel.LOWER_BOUND : kernel.UPPER_BOUND);
    tap.row = channel < 0 ? ZEROS : this.topology.channels + channel * this.lanes.rowLength * LANE;
    tap.pairBit = channel < 0 ? 0 : 1 << (channel >> 1);
  }

  /** Σ e·i = e_α · 1.5 i_a + e_β · (√3/2)(i_a + 2 i_b) */
  private writePower(): void {
    const a = this.probes[PHASE_CURRENT];
    const b = this.probes[PHASE_CURRENT + 1];
    const alpha = this.topology;
    const beta = new Topology(this.block, alpha.address + LANE);
    alpha.powerByA = 1.5 * a.gain;
    alpha.powerOffset = 1.5 * a.offset;
    beta.powerByA = HALF_ROOT_3 * a.gain;
    beta.powerByB = 2 * HALF_ROOT_3 * b.gain;
    beta.powerOffset = HALF_ROOT_3 * (a.offset + 2 * b.offset);
  }
}

const faces = (guard: Guard): boolean => guard.facesConducting === true;
