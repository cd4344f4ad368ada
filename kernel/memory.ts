// The memory map. Everything has a fixed address, and nothing is allocated.
//
// Steppers take turns in the STATE region, and bridges in the BRIDGE region: the host copies each out and in. All that
// `memory.data` places is constant, or scratch that no one reads after the step; it lies between the two.
import { PAIR } from "./pairs";
import { Drive, Harmonic, Instant, Motion, Topology } from "./records";

/** Three phases, a choke, a capacitor and eight RC pairs. */
const MAX_MODE_PAIRS: usize = 7;
export const MAX_BASIS_PAIRS: usize = MAX_MODE_PAIRS + 6;
export const MAX_DEGREE: i32 = 23;
const MAX_PROBES: i32 = 48;
/** Places in the tally and in a sample, after those of the probes. */
export const TORQUE: i32 = MAX_PROBES;
export const DC_POWER: i32 = MAX_PROBES + 1;
export const SPEED: i32 = MAX_PROBES + 2;
/** In the tally the electromagnetic power, with an integral alone; in a sample the electrical angle. */
export const POWER: i32 = MAX_PROBES + 3;
export const ANGLE: i32 = MAX_PROBES + 3;
export const PLACES: i32 = MAX_PROBES + 4;

/** The room for each of the records that a stepper has one of. */
const ROOM: usize = 192;

export const STATE: usize = 1024;
export const NOW: usize = STATE;
export const DRIVE: usize = NOW + ROOM;
export const MOTION: usize = DRIVE + ROOM;
export const GATES: usize = MOTION + ROOM;
export const SCAN: usize = GATES + ROOM;
export const COUPLING: usize = SCAN + ROOM;
export const STEPPING: usize = COUPLING + ROOM;
/** The modes now, the energy coordinates, and the basis at the end of the last step. */
export const MODAL: usize = STEPPING + ROOM;
export const STORED: usize = MODAL + PAIR * MAX_MODE_PAIRS;
export const FINAL: usize = STORED + PAIR * MAX_MODE_PAIRS;
/** The tally, a double for each place. */
export const INTEGRALS: usize = FINAL + PAIR * MAX_BASIS_PAIRS;
export const SQUARE_INTEGRALS: usize = INTEGRALS + 8 * PLACES;
export const MINIMA: usize = SQUARE_INTEGRALS + 8 * PLACES;
export const MAXIMA: usize = MINIMA + 8 * PLACES;
/** For each odd degree, what multiplies x^(degree + 1) in the error of the EMF's series and of a mode's. */
export const REMAINDERS: usize = MAXIMA + 8 * PLACES;
/** These end with one of order 0. */
export const HARMONICS: usize = REMAINDERS + (PAIR * (MAX_DEGREE + 1)) / 2;
/** Each is followed by the factors of its series in the angle, ±n^(k+1)/k!. */
export const FACTORS: usize = offsetof<Harmonic>();
export const HARMONIC: usize = FACTORS + 8 * (MAX_DEGREE + 1);

/** The address of each conduction state's Topology or 0, the head of the tally's list, and then the topologies. */
export const BRIDGE: usize = 2 << 16;
export const FIRST_MET: usize = BRIDGE + 4 * 64;
export const TOPOLOGIES: usize = FIRST_MET + 16;

export const now = changetype<Instant>(NOW);
export const drive = changetype<Drive>(DRIVE);
export const motion = changetype<Motion>(MOTION);

/** The Taylor coefficients of each pair of the basis. */
export const SERIES_STRIDE: usize = PAIR * (MAX_DEGREE + 1);
export const SERIES: usize = memory.data(i32(MAX_BASIS_PAIRS * SERIES_STRIDE), 16);
/** Each pair of the basis at the five nodes of the step, and the speed there. */
export const NODES_STRIDE: usize = 5 * PAIR;
export const NODES: usize = memory.data(i32(MAX_BASIS_PAIRS * NODES_STRIDE), 16);
export const NODE_SPEEDS: usize = memory.data(48, 16);
/** The basis at the time last given to `evaluate`. */
export const POINT: usize = memory.data(i32(MAX_BASIS_PAIRS * PAIR), 16);
export const SAMPLE: usize = memory.data(8 * PLACES, 16);
/** A row and a Quartic for taps that are always zero. */
export const ZEROS: usize = memory.data(i32((MAX_BASIS_PAIRS + 1) * PAIR), 16);

export function rowSize(topology: Topology): usize {
  return PAIR * (topology.basisPairs + 1);
}

export function checkRoom<Record>(): void {
  if (offsetof<Record>() > ROOM) ERROR("a record has outgrown its room");
}
