import { FIRST_MODE, ONE } from "./basis.js";
import type { Row } from "./rows.js";

/** A probe or guard as gain · channel + offset. */
export class Reading {
  constructor(
    /** The probe's place, or the guard's valves. */
    readonly target: number,
    readonly isCurrent: boolean,
    /** −1 for a constant zero. */
    readonly channel: number,
    readonly gain: number,
    readonly offset: number,
  ) {}
}

function isMultiple(row: Row, channel: Row, gain: number): boolean {
  for (let b = 0; b < row.length; b++)
    if (b !== ONE && !(Math.abs(row[b] - gain * channel[b]) <= 1e-11 * Math.abs(row[b]))) return false;
  return true;
}

/** The distinct rows among probes and guards, up to gain and offset. Most of a bridge's signals are such copies. */
export class Channels {
  readonly rows: Row[] = [];

  /** Finds a row over the basis among the channels, or adds it. */
  read(row: Row, target: number, isCurrent: boolean): Reading {
    let lead = 0;
    while (lead < row.length && (row[lead] === 0 || lead === ONE)) lead++;
    if (lead === row.length && row[ONE] === 0) return new Reading(target, isCurrent, -1, 0, 0);
    for (let c = 0; c < this.rows.length; c++) {
      const channel = this.rows[c];
      const gain = lead === row.length ? 0 : row[lead] / channel[lead];
      const offset = row[ONE] - gain * channel[ONE];
      // A small signal must not be taken as the difference of large ones.
      if (Math.abs(offset) <= 100 * Math.abs(row[ONE]) && isMultiple(row, channel, gain))
        return new Reading(target, isCurrent, c, gain, Math.abs(offset) > 1e-11 * Math.abs(row[ONE]) ? offset : 0);
    }
    return new Reading(target, isCurrent, this.rows.push(row) - 1, 1, 0);
  }

  /** The most that a unit of a mode moves any of these currents, or voltages. */
  reach(readings: readonly Reading[], mode: number, ofCurrents: boolean): number {
    let most = 0;
    for (let i = 0; i < readings.length; i++) {
      const { channel, gain, isCurrent } = readings[i];
      if (channel >= 0 && isCurrent === ofCurrents)
        most = Math.max(most, Math.abs(gain * this.rows[channel][FIRST_MODE + mode]));
    }
    return most;
  }
}
