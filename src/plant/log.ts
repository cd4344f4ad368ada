import { formatQuantity } from "../schema/units.js";

/** Something that happened and has a name, such as `bus-collapse`. */
export interface Outcome {
  name: string;
  /** When it first happened, s. */
  time: number;
  message: string;
  /** Whether the run ended there. */
  stopped: boolean;
}

/** A run's warnings and outcomes, each kept once, as first reported. */
export class RunLog {
  readonly warnings = new Map<string, string>();
  readonly outcomes = new Map<string, Outcome>();
  stopped = false;

  warn(key: string, message: string): void {
    if (!this.warnings.has(key)) this.warnings.set(key, message);
  }

  report(outcome: Outcome): void {
    if (!this.outcomes.has(outcome.name)) this.outcomes.set(outcome.name, outcome);
    this.stopped ||= outcome.stopped;
  }

  /** Ends the run, since a power load of `watts` has pulled the bus down. */
  collapse(time: number, watts: number): void {
    const message = `The bus collapsed: generator and battery cannot hold it against a load of ${formatQuantity(watts, "W")}.`;
    this.report({ name: "bus-collapse", time, message, stopped: true });
  }

  has(name: string): boolean {
    return this.outcomes.has(name) || this.warnings.has(name);
  }

  /** An outcome that endangers the plant or its purpose, and so is a warning too. The run goes on. */
  alarm(name: string, time: number, message: string): void {
    this.report({ name, time, message, stopped: false });
    this.warn(name, `At ${formatQuantity(time, "s")}: ${message}`);
  }
}
