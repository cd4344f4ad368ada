import { INTEGRALS, MAXIMA, MINIMA, PLACES, SQUARE_INTEGRALS } from "./kernel.generated.js";
import type { Kernel } from "./kernel.js";

/** Places after those of the probes. The electromagnetic power has an integral alone. */
export {
  DC_POWER as TALLY_DC_POWER,
  POWER as TALLY_POWER,
  SPEED as TALLY_SPEED,
  TORQUE as TALLY_TORQUE,
} from "./kernel.generated.js";

/** ∫y dt and ∫y² dt by place. */
export interface Integrals {
  integral: Float64Array;
  squareIntegral: Float64Array;
}

interface Extremes {
  min: Float64Array;
  max: Float64Array;
}

/**
 * Integrals and extremes of the probes, the torque, the dc power and the speed over the steps since each was cleared.
 * The arrays lie in the kernel's memory, and hold only until a stepper is next used.
 */
export class Tally {
  private readonly sums: Integrals;
  private readonly bounds: Extremes;

  constructor(private readonly load: () => Kernel) {
    const { doubles } = load();
    const at = (address: number): Float64Array => doubles.subarray(address / 8, address / 8 + PLACES);
    this.sums = { integral: at(INTEGRALS), squareIntegral: at(SQUARE_INTEGRALS) };
    this.bounds = { min: at(MINIMA).fill(Infinity), max: at(MAXIMA).fill(-Infinity) };
  }

  integrals(): Integrals {
    this.load().exports.spreadIntegrals();
    return this.sums;
  }

  extremes(): Extremes {
    this.load().exports.spreadExtremes();
    return this.bounds;
  }

  clearIntegrals(): void {
    this.load().exports.clearIntegrals();
  }

  clearExtremes(): void {
    this.load().exports.clearExtremes();
  }
}
