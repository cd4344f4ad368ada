import { LANE } from "./pairs";
import { QUARTIC, valueAt } from "./quartic";
import { Tap, Topology } from "./records";
import { dot } from "./rows";

/** The step's Quartics: the torque and the dc power, then the conduction state's channels. */
export const TORQUE_AT: usize = memory.data(i32(33 * QUARTIC), 16);
export const DC_POWER_AT: usize = TORQUE_AT + LANE;
export const CHANNELS_AT: usize = TORQUE_AT + QUARTIC;
export const TAP: usize = (offsetof<Tap>() + 7) & ~7;

/** Copies of the taps that every step reads follow a Topology, at these offsets. */
export const CURRENT_A: usize = (offsetof<Topology>() + 15) & ~15;
export const CURRENT_B: usize = CURRENT_A + TAP;
export const DC_CURRENT: usize = CURRENT_B + TAP;
export const BUS_VOLTAGE: usize = DC_CURRENT + TAP;
export const LINK_VOLTAGE: usize = BUS_VOLTAGE + TAP;
export const REVERSE_BIAS: usize = LINK_VOLTAGE + TAP;

export function tapOf(topology: Topology, offset: usize): Tap {
  return changetype<Tap>(changetype<usize>(topology) + offset);
}

export function tapAt(tap: Tap, node: i32): f64 {
  return tap.gain * valueAt(tap.at, node) + tap.offset;
}

export function lowerBound(tap: Tap): f64 {
  return tap.gain * load<f64>(tap.bound) + tap.offset;
}

/** With the basis at `basis`. */
export function read(topology: Topology, tap: Tap, basis: usize): f64 {
  return tap.gain * dot(tap.row, basis, topology.basisPairs) + tap.offset;
}
