// The WebAssembly that takes the steps (kernel/). A thread has one instance, in whose memory steppers and bridges take
// turns. So nothing is ever allocated there, and the garbage collector frees a stepper like any other object.
import { BRIDGE, CODE, type Exports, type Imports, STATE } from "./kernel.generated.js";

/** Node's types leave this global out. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: { host: Imports }) => { exports: Exports };
};

function decoded(base64: string): Uint8Array {
  // Node's decoder saves a short run some milliseconds.
  const { Buffer } = globalThis as { Buffer?: { from(text: string, encoding: "base64"): Uint8Array } };
  return Buffer?.from(base64, "base64") ?? Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

function instantiate(host: Imports): Exports {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(decoded(CODE)), { host }).exports;
  } catch (cause) {
    // V8 reserves 10 GB of addresses, though not of memory, for each instance.
    const remedy =
      cause instanceof RangeError
        ? "If address space is limited (ulimit -v), set NODE_OPTIONS=--disable-wasm-trap-handler."
        : "It needs WebAssembly with SIMD: run Node without --jitless, and give a page 'wasm-unsafe-eval'.";
    throw new Error(`the solver could not start (${(cause as Error).message}). ${remedy}`, { cause });
  }
}

export class Kernel {
  readonly exports: Exports;
  /** The whole memory, which never grows. */
  readonly bytes: Uint8Array;
  readonly ints: Int32Array;
  readonly doubles: Float64Array;
  /** Answers for the stepper that is running. */
  host!: Imports;
  readonly regions: Record<RegionName, Region> = { stepper: { start: STATE }, bridge: { start: BRIDGE } };

  constructor() {
    const host: Imports = {
      derive: (conducting) => this.host.derive(conducting),
      takeSamples: () => this.host.takeSamples(),
      hostExpand: () => this.host.hostExpand(),
      hostEvaluate: (time) => this.host.hostEvaluate(time),
      hostAngleAt: (time) => this.host.hostAngleAt(time),
      hostCutAtCrossing: (guard, level, from, to) => this.host.hostCutAtCrossing(guard, level, from, to),
    };
    this.exports = instantiate(host);
    const { buffer } = this.exports.memory;
    this.bytes = new Uint8Array(buffer);
    this.ints = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}

type RegionName = "stepper" | "bridge";

interface Region {
  start: number;
  occupant?: Block;
}

let instance: Kernel | undefined;

/** The contents of a region of the kernel's memory for one owner, kept aside while another has its turn. */
export class Block {
  private readonly kernel = (instance ??= new Kernel());
  private readonly region: Region;
  private saved = new Uint8Array(0);
  private end: number;

  /** It holds zeros up to the address `end`. */
  constructor(name: RegionName, end: number) {
    this.region = this.kernel.regions[name];
    this.end = this.region.start;
    this.extend(end - this.end);
  }

  /** The kernel, with this block in its place. */
  load(): Kernel {
    if (this.region.occupant !== this) this.moveIn();
    return this.kernel;
  }

  /** Adds zeros, and gives their address, which suits a pair of doubles. */
  extend(bytes: number): number {
    const memory = this.load().bytes;
    const address = this.end;
    this.end += (bytes + 15) & ~15;
    memory.fill(0, address, this.end);
    return address;
  }

  private moveIn(): void {
    const { region, kernel } = this;
    const { start, occupant } = region;
    if (occupant) {
      const contents = kernel.bytes.subarray(start, occupant.end);
      if (occupant.saved.length === contents.length) occupant.saved.set(contents);
      else occupant.saved = contents.slice();
    }
    kernel.bytes.set(this.saved, start);
    region.occupant = this;
  }
}
