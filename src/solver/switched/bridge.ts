import { TOPOLOGIES } from "./kernel.generated.js";
import { Block } from "./kernel.js";
import { Mesh } from "./mesh.js";
import type { Network } from "./network.js";
import { type Probe, essentialProbes, guardsOf, optionalProbes } from "./probes.js";
import type { Row } from "./rows.js";
import { ConductionState } from "./topology.js";

/** A jump is resolved as one backward-Euler step this many times shorter than a radian. */
const IMPULSE_RATE = 1e6;

/** A network with its 64 conduction states, each decomposed when it is first met. */
export class Bridge {
  /** The probes that get statistics. */
  readonly tallied: Probe[];
  readonly sampled: Probe[];
  /** The conduction states as the kernel has them. */
  readonly block = new Block("bridge", TOPOLOGIES);
  private readonly states = new Array<ConductionState | undefined>(64).fill(undefined);

  /** Whether a diode may conduct alone. It carries only leakage, which matters to the valves' voltages and no more. */
  private readonly clampsFloating: boolean;

  constructor(
    readonly network: Network,
    talliedSignals: readonly string[] = [],
    sampledSignals: readonly string[] = [],
  ) {
    const { thyristors, openPhases, shortedValves } = network.circuit;
    const watched = [...talliedSignals, ...sampledSignals].some((name) => /^valve.*voltage$/.test(name));
    this.clampsFloating = watched && !thyristors && openPhases === 0 && shortedValves === 0;
    const essential = essentialProbes(network);
    this.tallied = [...essential, ...optionalProbes(talliedSignals)];
    this.sampled = [
      ...essential.filter(({ name }) => sampledSignals.includes(name)),
      ...optionalProbes(sampledSignals),
    ];
  }

  /** The state with these valves on, less any that would have no path for their current. */
  state(conducting: number): ConductionState {
    return (this.states[conducting] ??= this.derive(conducting));
  }

  private derive(conducting: number): ConductionState {
    const mesh = this.mesh(conducting, this.network.rate);
    if (mesh.conducting !== conducting) return this.state(mesh.conducting);
    return new ConductionState(this.block, mesh, guardsOf(mesh, this.clampsFloating), this.tallied, this.sampled);
  }

  private mesh(wanted: number, rate: number): Mesh {
    const { openValves, shortedValves } = this.network.circuit;
    const mesh = new Mesh(this.network, (wanted & ~openValves) | shortedValves, rate);
    const idle = this.clampsFloating ? 0 : mesh.idleValves & ~shortedValves;
    return idle === 0 ? mesh : this.mesh(mesh.conducting & ~idle, rate);
  }

  /**
   * The valves that conduct just after the circuit has changed abruptly, when inductors may drive voltage impulses.
   * This is a linear complementarity problem, solved by Murty's least-index pivoting.
   */
  afterJump(conducting: number, gates: number, stored: Float64Array, inputs: Row): number {
    const rate = IMPULSE_RATE * this.network.rate;
    const values = [...inputs, ...stored.map((z) => rate * z)];
    const fails = (row: Row): boolean => {
      const terms = row.map((coefficient, i) => coefficient * values[i]);
      return terms.reduce((sum, term) => sum + term + 1e-12 * Math.abs(term), 0) < 0;
    };
    for (let pivot = 0; pivot < 64; pivot++) {
      const mesh = this.mesh(conducting, rate);
      const failed = guardsOf(mesh, this.clampsFloating).find(
        ({ row, isCurrent, valves }) => (isCurrent || (valves & ~gates) === 0) && fails(row),
      );
      if (!failed) return mesh.conducting;
      conducting = mesh.conducting ^ failed.valves;
    }
    return conducting;
  }
}
