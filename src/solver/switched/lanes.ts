import { BATTERY_VOLTAGE, CONVERTER_VOLTAGE, EMF_ALPHA, EMF_BETA, FIRST_MODE } from "./basis.js";
import { LOAD_CURRENT, ONE, SLOPE } from "./basis.js";
import type { Modes } from "./modes.js";
import type { Row } from "./rows.js";

export const pairsOf = (count: number): number => (count + 1) >> 1;

function isUsed(rows: readonly Row[], b: number): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i][b] !== 0) return true;
  return false;
}

/** Complex modes first, so that each fills a pair; then the real ones from slow to fast, so that pairs are alike. */
function orderOf({ count, real, imaginary }: Modes): number[] {
  const complex: number[] = [];
  const plain: number[] = [];
  for (let k = 0; k < count; k++) (imaginary[k] === 0 ? plain : complex).push(k);
  return complex.concat(plain.sort((a, b) => real[b] - real[a]));
}

/** Where the kernel keeps the basis functions that one conduction state uses; see Topology in kernel/records.ts. */
export class Lanes {
  /** The mode in each lane after the EMF's. */
  readonly modes: number[];
  /** The basis function in each lane, or −1. */
  readonly basis: number[] = [EMF_ALPHA, EMF_BETA];
  readonly inputPairs: number;
  readonly longPairs: number;

  /** `rows` are all that will be read over the basis. */
  constructor(modes: Modes, rows: readonly Row[]) {
    const { basis } = this;
    const uses = (input: number): boolean =>
      isUsed(rows, input) || isUsed(rows, SLOPE + input) || isUsed(modes.forcing, input);
    let usesSlopes = false;
    for (let b = SLOPE; b < FIRST_MODE; b++) usesSlopes ||= isUsed(rows, b);

    this.modes = orderOf(modes);
    for (let i = 0; i < modes.count; i++) basis.push(FIRST_MODE + this.modes[i]);
    if (modes.count % 2 === 1) basis.push(-1);
    if (usesSlopes) basis.push(SLOPE + EMF_ALPHA, SLOPE + EMF_BETA);
    this.longPairs = basis.length >> 1;
    this.inputPairs = uses(CONVERTER_VOLTAGE) ? 2 : uses(LOAD_CURRENT) || uses(BATTERY_VOLTAGE) ? 1 : 0;
    for (let shift = 0; shift <= (usesSlopes ? SLOPE : 0); shift += SLOPE) {
      if (this.inputPairs > 0) basis.push(shift + LOAD_CURRENT, shift + BATTERY_VOLTAGE);
      if (this.inputPairs > 1) basis.push(shift + CONVERTER_VOLTAGE, -1);
    }
  }

  /** Doubles in a row of the kernel's: the lanes, and a pair for the constant. */
  get rowLength(): number {
    return this.basis.length + 2;
  }

  /** Writes rows over the basis into zeros, from index `at` on. */
  write(rows: readonly Row[], doubles: Float64Array, at: number): void {
    const { basis } = this;
    for (let i = 0; i < rows.length; i++, at += this.rowLength) {
      for (let lane = 0; lane < basis.length; lane++) if (basis[lane] >= 0) doubles[at + lane] = rows[i][basis[lane]];
      doubles[at + basis.length] = rows[i][ONE];
    }
  }
}
