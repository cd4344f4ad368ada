import type { EmfHarmonic } from "../../fields/equivalent-circuit.js";
import { FACTORS, HARMONIC, Harmonic, type Instant, MAX_DEGREE, REMAINDERS } from "./kernel.generated.js";
import type { Block } from "./kernel.js";

/** Harmonics whose EMF is below their order times this share of the largest are left out of the switched waveforms. */
const NEGLIGIBLE = 2e-5;
/** Electrical rad: a little over a sixth of a period, so that one step spans a conduction interval. */
const LONGEST_STEP = 1.2;
/**
 * A series of this degree must span a step. The kernel holds more, but steps would then come close to a whole period of
 * the power's ripple, and the errors of their integrals would add up.
 */
const STEP_DEGREE = 20;

/** +1 for a negative-sequence harmonic and −1 for a positive one: the sign of its β component. */
const betaSign = (order: number): number => (order % 3 === 1 ? -1 : 1);

/** The harmonics that drive current. */
export class Emf {
  /** Peak volts per electrical rad/s. */
  readonly peakPerRate: number;
  /** The longest step in electrical rad over which five nodes still describe the waveform. */
  readonly longestStep: number;
  /** Results of `constantAt`: the EMF's space vector per electrical rad/s, and its derivative by angle. */
  readonly constant = new Float64Array(4);
  private readonly harmonics: EmfHarmonic[];
  /** By degree d, the relative error of a Taylor series over the angle x is this times x^(d+1). */
  private readonly remainders = new Float64Array(MAX_DEGREE + 1);

  constructor(harmonics: readonly EmfHarmonic[]) {
    const driving = harmonics.filter(({ order }) => order % 3 !== 0);
    const largest = Math.max(Number.MIN_VALUE, ...driving.map(({ order, fluxLinkagePeak }) => order * fluxLinkagePeak));
    this.harmonics = driving.filter(({ fluxLinkagePeak }) => fluxLinkagePeak > NEGLIGIBLE * largest);
    this.peakPerRate = largest;
    this.longestStep = LONGEST_STEP;
    for (const { order, fluxLinkagePeak } of this.harmonics) {
      const weight = (order * fluxLinkagePeak) / largest;
      // The quartic through the nodes misses a sinusoid of x rad by (x/4)^5/60; allow 1e-3 of the fundamental.
      this.longestStep = Math.min(this.longestStep, (4 * (0.06 / weight) ** 0.2) / order);
      for (let degree = 0, term = weight; degree <= MAX_DEGREE; degree++)
        this.remainders[degree] += term *= order / (degree + 1);
    }
  }

  /** The longest step in electrical rad, by both the nodes and a series that is within `tolerance`. */
  longestAt(tolerance: number): number {
    return Math.min(this.longestStep, (tolerance / this.remainders[STEP_DEGREE]) ** (1 / (STEP_DEGREE + 1)));
  }

  /** Adds the harmonics to a stepper's block, which must end where they begin. */
  writeTo(block: Block, now: Instant): void {
    const { doubles } = block.load();
    for (let degree = 1, term = 1; degree <= MAX_DEGREE; degree += 2) {
      doubles[REMAINDERS / 8 + degree - 1] = this.remainders[degree];
      doubles[REMAINDERS / 8 + degree] = term /= degree * (degree + 1);
    }
    for (const { order, fluxLinkagePeak, phase } of this.harmonics) {
      const alpha = new Harmonic(block, block.extend(HARMONIC));
      const beta = new Harmonic(block, alpha.address + 8);
      alpha.order = order;
      alpha.phase = phase;
      alpha.linkage = fluxLinkagePeak;
      beta.linkage = betaSign(order) * fluxLinkagePeak;
      alpha.turn = betaSign(order);
      beta.turn = -betaSign(order);
      for (let k = 0, factor = order; k <= MAX_DEGREE; factor *= order / ++k)
        doubles[(alpha.address + FACTORS) / 8 + k] = k & 2 ? -factor : factor;
      const weight = (order * fluxLinkagePeak) / this.peakPerRate;
      now.emfSlope += weight * order;
      now.emfBend += weight * order * order;
    }
    // The kernel reads a first one even of a machine without any EMF.
    block.extend(2 * HARMONIC);
  }

  constantAt(electricalAngle: number): void {
    const { constant, harmonics } = this;
    constant[0] = constant[1] = constant[2] = constant[3] = 0;
    for (let i = 0; i < harmonics.length; i++) {
      const { order, fluxLinkagePeak, phase } = harmonics[i];
      const cos = order * fluxLinkagePeak * Math.cos(order * electricalAngle + phase);
      const sin = order * fluxLinkagePeak * Math.sin(order * electricalAngle + phase);
      constant[0] += sin;
      constant[1] += betaSign(order) * cos;
      constant[2] += order * cos;
      constant[3] -= betaSign(order) * order * sin;
    }
  }
}
