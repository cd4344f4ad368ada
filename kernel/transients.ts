// The exponentials δ·exp(λτ) by which fast modes differ from their polynomial solutions in one step.
import { expansion } from "./expansion";
import { MAX_BASIS_PAIRS, NODES, NODES_STRIDE, STORED, motion, now } from "./memory";
import { LANE, PAIR, addToPair, both, first, firsts, greater, lesser, mulAdd } from "./pairs";
import { pairAt, pairOf, second, seconds, setPair, swapped, times, total } from "./pairs";
import { phasorAt } from "./phasor";
import { NODE_1, NODE_3 } from "./quartic";
import { ModePair, Topology } from "./records";

/** δ for each pair of the basis. */
const AMPLITUDES: usize = memory.data(i32(MAX_BASIS_PAIRS * PAIR), 16);

/** The modes at this pair of the basis. */
export function modesAt(topology: Topology, pair: usize): ModePair {
  return changetype<ModePair>(topology.modes + offsetof<ModePair>() * (pair - 1));
}

/** The most |λ| · length that five nodes describe well enough, for a transient of this relative size. */
function longestDecay(size: f64): f64 {
  if (size > 2) return 2;
  return size > 0.3 ? 2.7 : size > 0.03 ? 3.8 : size > 3e-3 ? 6 : size > 3e-4 ? 10 : 20;
}

/** This sets the rounding error of any mode. */
function storedNorm(topology: Topology): f64 {
  let sum: f64 = 0;
  for (let pair: usize = 0; pair < topology.storedPairs; pair++) sum += total(f64x2.abs(pairAt(STORED + PAIR * pair)));
  return sum;
}

/** Shortens the step to resolve a transient, or gives false if it could move no statistic. `mode` is one lane. */
function resolve(topology: Topology, mode: usize, magnitude: f64): bool {
  if (magnitude === 0) return false;
  const amps = magnitude * load<f64>(mode, offsetof<ModePair>("ampsPerUnit"));
  const volts = magnitude * load<f64>(mode, offsetof<ModePair>("voltsPerUnit"));
  const size = greater(amps / (now.currentScale + 1e-300), volts / (now.voltageScale + 1e-300));
  const rate = load<f64>(mode, offsetof<ModePair>("rate"));
  const decay = rate * motion.length;
  // Its integral is size/|λ|, to be set against the step; but the tail of a large one belongs to that one's area.
  const slight = now.calm === 0 && size < 1e-3 && size < 3e-7 * decay;
  // Long after its cause it can only be the seam between two steps.
  const seam = size < 0.05 && decay > 100 && load<f64>(mode, offsetof<ModePair>("real")) * now.calm < -30;
  if (slight || seam || (size < 2e-5 && decay > 20) || magnitude <= 1e-14 * storedNorm(topology)) {
    motion.currentSlack += amps;
    motion.voltageSlack += volts;
    return false;
  }
  motion.length = lesser(motion.length, longestDecay(size) / rate);
  return true;
}

export function addTransients(topology: Topology, pair: usize, amplitudes: v128): void {
  const modes = modesAt(topology, pair);
  const address = changetype<usize>(modes);
  const x = first(amplitudes);
  const y = second(amplitudes);
  if (first(modes.imaginary) !== 0) {
    if (!resolve(topology, address, abs(x) + abs(y))) return;
  } else {
    const keepsX = resolve(topology, address, abs(x));
    const keepsY = resolve(topology, address + LANE, abs(y));
    if (!keepsX && !keepsY) return;
    amplitudes = pairOf(keepsX ? x : 0, keepsY ? y : 0);
  }
  setPair(AMPLITUDES + PAIR * pair, amplitudes);
  expansion.transients |= 1 << i32(pair);
}

/** |exp(λτ)|, or 1 in a lane without a transient. */
function decayOf(modes: ModePair, amplitudes: v128, time: f64): v128 {
  if (first(modes.imaginary) !== 0) return both(Math.exp(first(modes.real) * time));
  return pairOf(
    first(amplitudes) === 0 ? 1 : Math.exp(first(modes.real) * time),
    second(amplitudes) === 0 ? 1 : Math.exp(second(modes.real) * time),
  );
}

function rotated(modes: ModePair, amplitudes: v128, time: f64): v128 {
  if (first(modes.imaginary) === 0) return amplitudes;
  const phasor = phasorAt(second(modes.imaginary) * time);
  const turned = times(swapped(amplitudes), f64x2(-1, 1));
  return mulAdd(seconds(phasor, phasor), amplitudes, times(firsts(phasor, phasor), turned));
}

export function hasTransient(pair: usize): bool {
  return ((expansion.transients >> i32(pair)) & 1) !== 0;
}

export function transientAt(topology: Topology, pair: usize, time: f64): v128 {
  const modes = modesAt(topology, pair);
  const amplitudes = pairAt(AMPLITUDES + PAIR * pair);
  return times(decayOf(modes, amplitudes, time), rotated(modes, amplitudes, time));
}

export function addTransientsToNodes(topology: Topology): void {
  const length = motion.length;
  for (let rest = expansion.transients; rest !== 0; rest &= rest - 1) {
    const pair = usize(ctz(rest));
    const modes = modesAt(topology, pair);
    const amplitudes = pairAt(AMPLITUDES + PAIR * pair);
    const early = decayOf(modes, amplitudes, NODE_1 * length);
    const middle = decayOf(modes, amplitudes, 0.5 * length);
    const end = times(middle, middle);
    const at = NODES + NODES_STRIDE * pair;
    addToPair(at, amplitudes);
    addToPair(at + PAIR, times(early, rotated(modes, amplitudes, NODE_1 * length)));
    addToPair(at + 2 * PAIR, times(middle, rotated(modes, amplitudes, 0.5 * length)));
    addToPair(at + 3 * PAIR, times(f64x2.div(end, early), rotated(modes, amplitudes, NODE_3 * length)));
    addToPair(at + 4 * PAIR, times(end, rotated(modes, amplitudes, length)));
  }
}
