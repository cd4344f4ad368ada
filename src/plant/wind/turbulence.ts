import { count, oneOf, positive, quantity, section } from "../../schema/keys.js";

const REFERENCE_INTENSITY = { A: 0.16, B: 0.14, C: 0.12 };
export const turbulenceClass = oneOf(["A", "B", "C"]).default("A").describe("IEC 61400-1 turbulence class");

/** Standard deviation of the normal turbulence model of IEC 61400-1, edition 3, m/s. */
export function normalDeviation(category: keyof typeof REFERENCE_INTENSITY, meanWind: number): number {
  return REFERENCE_INTENSITY[category] * (0.75 * meanWind + 5.6);
}

/** The standard's turbulence scale parameter Λ₁, m. */
export const scaleParameter = (hubHeight: number): number => 0.7 * Math.min(hubHeight, 60);

export const turbulenceSchema = section(() => ({
  intensity: quantity("ratio", { min: 0, max: 1 })
    .optional()
    .describe("Standard deviation over mean wind; by default from the class"),
  class: turbulenceClass,
  seed: count(0, 2 ** 32 - 1)
    .default(1)
    .describe("The same seed gives the same wind"),
  lengthScale: positive("length").optional().describe("Kaimal's integral scale; by default from the hub height"),
  maxFrequency: quantity("frequency", { min: 0.01, max: 50 }).default(1).describe("Faster eddies are left out"),
}));

const WAVES = 96;
/** Hz. Turbulence is what varies within ten minutes; anything slower belongs to the mean wind. */
const LOWEST_FREQUENCY = 1 / 600;

/** Uniform numbers in [0, 1): a Weyl sequence through the 32-bit finaliser of MurmurHash3. */
function randomNumbers(seed: number): () => number {
  const mix = (word: number): number => {
    const a = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
    return (b ^ (b >>> 16)) >>> 0;
  };
  let state = mix(seed);
  return () => mix((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
}

/**
 * Noise of unit variance with the Kaimal spectrum, S(f) ∝ (1 + 6 f L/V)^(−5/3). It is a sum of waves of random phase, one
 * at a random place in each of some logarithmic bands, so it is a smooth function of time that never repeats.
 */
export class KaimalNoise {
  private readonly rates = new Float64Array(WAVES);
  private readonly phases = new Float64Array(WAVES);
  private readonly amplitudes = new Float64Array(WAVES);
  /** Solvers ask for the same instant several times. */
  private lastTime = NaN;
  private lastValue = 0.5;

  /** `passageTime` is L/V, s. */
  constructor(seed: number, passageTime: number, maxFrequency: number) {
    const random = randomNumbers(seed);
    const frequency = (band: number): number => LOWEST_FREQUENCY * (maxFrequency / LOWEST_FREQUENCY) ** (band / WAVES);
    const varianceAbove = (band: number): number => (1 + 6 * frequency(band) * passageTime) ** (-2 / 3);
    const total = varianceAbove(0) - varianceAbove(WAVES);
    for (let band = 0; band < WAVES; band++) {
      this.rates[band] = 2 * Math.PI * frequency(band + random());
      this.phases[band] = 2 * Math.PI * random();
      this.amplitudes[band] = Math.sqrt((2 * (varianceAbove(band) - varianceAbove(band + 1))) / total);
    }
  }

  at(time: number): number {
    if (time === this.lastTime) return this.lastValue;
    let sum = 0;
    for (let i = 0; i < WAVES; i++) sum += this.amplitudes[i] * Math.sin(this.rates[i] * time + this.phases[i]);
    this.lastTime = time;
    return (this.lastValue = sum);
  }
}
