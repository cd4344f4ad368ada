import type { Circuit } from "../../plant/circuit.js";
import { type Profile, type Series, valueAt } from "../../schema/profile.js";

/** A number for a netlist, to well below any solver's tolerance. */
export const figure = (value: number): string => String(Number(value.toPrecision(12)));

/** Writes its numbers with `figure`, so that netlist lines read as they will appear. */
export function line(parts: TemplateStringsArray, ...values: (number | string)[]): string {
  return String.raw(parts, ...values.map((value) => (typeof value === "number" ? figure(value) : value)));
}

/** A two-terminal element: its name, and what follows its nodes. */
export type Part = readonly [name: string, value: string];

export const resistor = (name: string, ohms: number): Part | undefined => (ohms > 0 ? [name, figure(ohms)] : undefined);
export const inductor = (name: string, henries: number, current: number): Part | undefined =>
  henries > 0 ? [name, current === 0 ? figure(henries) : line`${henries} ic=${current}`] : undefined;
export const ammeter = (name: string): Part => [name, "0"];

const PAIRS_PER_LINE = 6;

/** Pairs of numbers, on continuation lines where they are many. */
function pairs(x: readonly number[], y: readonly number[], separator: string): string {
  const lineBreak = (i: number): string => (i > 0 && i % PAIRS_PER_LINE === 0 ? "\n+ " : "");
  return x.map((value, i) => line`${lineBreak(i)}${value}${separator}${y[i]}`).join(separator);
}

/** ngspice's pwl() carries its last slope on, so a further point on each side holds the ends. */
export function table(argument: string, x: readonly number[], y: readonly number[]): string {
  return `pwl(${argument},${pairs([x[0] - 1, ...x, x.at(-1)! + 1], [y[0], ...y, y.at(-1)!], ",")})`;
}

/** The network at the start, and as each event leaves it. */
export type Timeline = readonly { at: number; circuit: Circuit }[];

/** The state at time 0, beside what the scenario gives. */
export interface Start {
  electricalAngle: number;
  /** Out of phases a, b and c. */
  phaseCurrents: readonly number[];
  linkCurrent: number;
  /** Of valves 1 to 6. */
  conducting: readonly boolean[];
}

export const AT_REST: Start = { electricalAngle: 0, phaseCurrents: [0, 0, 0], linkCurrent: 0, conducting: [] };

/** A signal's name in ngspice. */
export const vectorOf = (signal: string): string => signal.replaceAll(".", "_");

/** A netlist in the making, with the scales by which ideal parts are approximated. */
export class Deck {
  readonly lines: string[] = [];
  /** By signal name: an expression over the saved vectors. */
  readonly probes = new Map<string, string>();

  constructor(
    readonly duration: number,
    readonly timeline: Timeline,
    readonly start: Start,
    /** The longest time step, s. */
    readonly step: number,
    /** Ω, of a closed switch and of an open one. */
    readonly closed: number,
    readonly open: number,
  ) {}

  add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  section(title: string): void {
    this.add("", `* ${title}`);
  }

  /** Joins two nodes through the parts that are present, and gives the nodes along the way, with both ends. */
  series(from: string, to: string, parts: readonly (Part | undefined)[]): string[] {
    const present = parts.filter((part) => part !== undefined);
    const nodes = [from, ...present.slice(0, -1).map(([name]) => `after_${name.toLowerCase()}`), to];
    this.add(...present.map(([name, value], i) => `${name} ${nodes[i]} ${nodes[i + 1]} ${value}`));
    return nodes;
  }

  /** What follows the nodes of an independent source that traces a profile. */
  waveform(profile: Profile): string {
    if (typeof profile === "number") return figure(profile);
    const { time, value } = this.withinRun(profile);
    return `PWL(${pairs(time, value, " ")})`;
  }

  /** A profile as a term of an expression: a number, or the voltage of a new `node`. */
  term(node: string, profile: Profile): string {
    if (typeof profile === "number") return line`(${profile})`;
    this.add(`V${node} ${node} 0 ${this.waveform(profile)}`);
    return `v(${node})`;
  }

  /** A switch in series that is open while `isBroken`; nothing where that is never. */
  breaker(name: string, isBroken: (circuit: Circuit) => unknown): Part | undefined {
    if (!this.timeline.some(({ circuit }) => isBroken(circuit))) return undefined;
    return this.switch(name, (circuit) => !isBroken(circuit), 0);
  }

  /** Joins two nodes while `isMade`. */
  short(name: string, from: string, to: string, isMade: (circuit: Circuit) => unknown, resistance = 0): void {
    if (this.timeline.some(({ circuit }) => isMade(circuit)))
      this.series(from, to, [this.switch(name, isMade, resistance)]);
  }

  /** The values that something takes over the run, each once. */
  valuesOf<T>(pick: (circuit: Circuit) => T | undefined): T[] {
    return [...new Set(this.timeline.map(({ circuit }) => pick(circuit)))].filter((value) => value !== undefined);
  }

  private switch(name: string, isClosed: (circuit: Circuit) => unknown, resistance: number): Part {
    const states = this.timeline.map(({ circuit }) => (isClosed(circuit) ? 1 : 0));
    const control = `${name}_closed`;
    this.term(control, {
      time: this.timeline.flatMap(({ at }) => [at, at]),
      value: states.flatMap((state, i) => [states[i - 1] ?? state, state]),
    });
    this.add(line`.model ${name} sw(vt=0.5 ron=${Math.max(resistance, this.closed)} roff=${this.open})`);
    return [`S${name}`, `${control} 0 ${name}`];
  }

  /** SPICE wants rising times, so a jump takes a small part of a step. */
  private withinRun(series: Series): Series {
    const cut: Series = { time: [0], value: [valueAt(series, 0)] };
    const jump = Math.max(this.step / 100, 1e-10 * this.duration);
    for (let i = 0; i < series.time.length && cut.time.at(-1)! <= this.duration; i++) {
      if (series.time[i] <= 0) continue;
      cut.time.push(Math.max(series.time[i], cut.time.at(-1)! + jump));
      cut.value.push(series.value[i]);
    }
    return cut;
  }
}
