// Loop analysis of the network in one conduction state.
//
// Storage is held in energy coordinates, z = √L·i or √C·v. For any rate σ > 0 put w = σz − dz/dt; then an inductor is
// a resistance σL behind a source √L·w, and likewise a capacitor. What is left is a resistive network, and each of
// its currents and voltages is a row of coefficients over [inputs, w].
import { INPUTS, LOAD_CURRENT } from "./basis.js";
import { BUS, type Branch, NEGATIVE, NODE_COUNT, type Network } from "./network.js";
import {
  type Row,
  addRows,
  addTo,
  combine,
  multiply,
  scaled,
  solveDefinite,
  transpose,
  unitRow,
  zeros,
} from "./rows.js";

/** A spanning forest of the lowest impedances (Kruskal), which keeps the loop equations well conditioned. */
class Forest {
  readonly root: number[] = [];
  /** The loop that each of the other branches closes, as signed branches. */
  readonly loops: Row[] = [];
  /** For each node, the signed tree branches from it to its root. */
  private readonly toRoot: Row[] = [];

  /** `order` lists the branches that are there, by rising impedance. */
  constructor(branches: readonly Branch[], order: readonly number[]) {
    const { root, toRoot } = this;
    const none = zeros(branches.length);
    for (let node = 0; node < NODE_COUNT; node++) {
      root.push(node);
      toRoot.push(none);
    }
    for (let i = 0; i < order.length; i++) {
      const { from, to } = branches[order[i]];
      // From the root of `to` by way of this branch, backwards, to the root of `from`.
      const path = this.path(from, to);
      path[order[i]] = -1;
      if (root[from] === root[to]) this.loops.push(scaled(path, -1));
      else this.graft(root[to], root[from], path);
    }
  }

  path(from: number, to: number): Row {
    return addRows(this.toRoot[from], this.toRoot[to], -1);
  }

  /** Joins two trees by the `path` between their roots. The lower root stays. */
  private graft(from: number, to: number, path: Row): void {
    const { root, toRoot } = this;
    const lost = Math.max(from, to);
    const sign = lost === from ? 1 : -1;
    for (let node = 0; node < NODE_COUNT; node++) {
      if (root[node] !== lost) continue;
      root[node] = from + to - lost;
      toRoot[node] = addRows(toRoot[node], path, sign);
    }
  }
}

/** Every branch as an impedance behind a source, at one rate. It serves all conduction states. */
class Resistive {
  readonly width: number;
  readonly impedances: Row;
  readonly sources: Row[] = [];
  /** The branches by rising impedance. */
  readonly order: number[];
  readonly places = new Map<string, number>();

  constructor(
    { branches, storage }: Network,
    readonly rate: number,
  ) {
    this.width = INPUTS + storage.length;
    const impedances = (this.impedances = zeros(branches.length));
    branches.forEach(({ name, resistance, sources }, b) => {
      this.places.set(name, b);
      impedances[b] = resistance;
      this.sources.push(zeros(this.width));
      for (const [input, gain] of sources) this.sources[b][input] = gain;
    });
    storage.forEach(({ branch, inductive, size, conductance }, j) => {
      const b = this.places.get(branch);
      if (b === undefined) return;
      impedances[b] += inductive ? rate * size : 1 / (rate * size + conductance);
      this.sources[b][INPUTS + j] = Math.sqrt(size) * (inductive ? 1 : -1 / (rate * size + conductance));
    });
    this.order = [...branches.keys()].sort((i, j) => impedances[i] - impedances[j]);
  }
}

const lastResistive = new WeakMap<Network, Resistive>();

function resistiveOf(network: Network, rate: number): Resistive {
  if (lastResistive.get(network)?.rate !== rate) lastResistive.set(network, new Resistive(network, rate));
  return lastResistive.get(network)!;
}

/** Each branch's current: what it `carries` of the load's, and the currents of the loops through it. */
function branchCurrents({ width, impedances, sources }: Resistive, loops: readonly Row[], carries: Row): Row[] {
  const crossings = transpose(loops, impedances.length);
  const drops: Row[] = [];
  const drives: Row[] = [];
  for (let b = 0; b < impedances.length; b++) {
    drops.push(scaled(crossings[b], impedances[b]));
    drives.push(sources[b].slice());
    drives[b][LOAD_CURRENT] -= impedances[b] * carries[b];
  }
  const loopCurrents = multiply(loops, drives, width);
  solveDefinite(multiply(loops, drops, loops.length), loopCurrents);
  const currents = multiply(crossings, loopCurrents, width);
  for (let b = 0; b < currents.length; b++) currents[b][LOAD_CURRENT] += carries[b];
  return currents;
}

/** The rows that it gives may be its own, so they must not be changed. */
export class Mesh {
  /** Conducting valves that lie in no loop, and so carry nothing. */
  readonly idleValves: number;
  private readonly resistive: Resistive;
  private readonly forest: Forest;
  private readonly currents: Row[];
  private readonly drops: Row[] = [];

  constructor(
    readonly network: Network,
    readonly conducting: number,
    rate: number,
  ) {
    const { branches } = network;
    const resistive = (this.resistive = resistiveOf(network, rate));
    const { order, impedances, sources } = resistive;
    const present: number[] = [];
    for (let i = 0; i < order.length; i++) {
      const { valve } = branches[order[i]];
      if (valve === undefined || conducting & (1 << valve)) present.push(order[i]);
    }
    const { loops } = (this.forest = new Forest(branches, present));
    // The load current returns to the bus through the tree; the loop currents then spread it.
    const carries = network.injects ? this.forest.path(NEGATIVE, BUS) : zeros(branches.length);
    this.currents = branchCurrents(resistive, loops, carries);
    let idle = conducting;
    for (let b = 0; b < branches.length; b++) {
      this.drops.push(addTo(scaled(sources[b], -1), this.currents[b], impedances[b]));
      const { valve } = branches[b];
      if (valve !== undefined) for (let l = 0; l < loops.length; l++) if (loops[l][b] !== 0) idle &= ~(1 << valve);
    }
    this.idleValves = idle;
  }

  /** A multiple of one input. */
  input(place: number, gain: number): Row {
    return unitRow(this.resistive.width, place, gain);
  }

  /** Zero for a branch that is not there. */
  current(branch: string): Row {
    const b = this.resistive.places.get(branch);
    return b === undefined ? zeros(this.resistive.width) : this.currents[b];
  }

  /** Between nodes that are not joined this has an arbitrary offset, the same for all of their two groups. */
  voltage(from: number, to: number): Row {
    return combine(this.forest.path(from, to), this.drops, this.resistive.width);
  }

  joined(node: number, other: number): boolean {
    return this.forest.root[node] === this.forest.root[other];
  }

  /** z of storage element j. */
  stored(j: number): Row {
    const { branch, inductive, size, conductance } = this.network.storage[j];
    const root = Math.sqrt(size);
    if (inductive) return scaled(this.current(branch), root);
    const charging = addTo(this.input(INPUTS + j, root), this.current(branch), 1);
    return scaled(charging, root / (this.resistive.rate * size + conductance));
  }
}
