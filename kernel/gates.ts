// Thyristor 1 is gated for 120° from θ = 30° + firing angle, and the others follow at 60° steps.
import { GATES, drive, motion, now } from "./memory";
import { angleAt } from "./motion";

const SECTOR: f64 = Math.PI / 3;
/** Sectors: an angle that has only just been placed on an edge must not fall back behind it. */
const EDGE_MARGIN: f64 = 1e-9;
const EDGE_TOLERANCE: f64 = 1e-10;

@unmanaged
class Gates {
  /** The valves that may start to conduct. */
  mask!: i32;
  /** The thyristor gated last, as a mask. */
  newest!: i32;
  lost!: i32;
  sector!: i32;
  thyristors!: bool;
}

export const gates = changetype<Gates>(GATES);

/** From 0 to 1 across the present sector. */
function positionOf(electricalAngle: f64, time: f64): f64 {
  const firingAngle = drive.firingAngle + drive.firingAngleSlope * (now.elapsed + time);
  return (electricalAngle - firingAngle) * (1 / SECTOR) - 0.5 - f64(gates.sector);
}

/** Finds the gates afresh, since the firing angle may have jumped. Gives the valves that may start to conduct. */
export function resetGates(thyristors: bool, lost: i32): i32 {
  gates.thyristors = thyristors;
  gates.lost = lost;
  gates.mask = 63;
  gates.sector = 0;
  if (thyristors) moveGates(i32(floor(positionOf(now.electricalAngle, 0) + EDGE_MARGIN)));
  return gates.mask;
}

export function moveGates(sectors: i32): void {
  gates.sector += sectors;
  const newest = 1 << (((gates.sector % 6) + 6) % 6);
  gates.newest = newest;
  gates.mask = (newest | (newest >> 1) | (newest << 5)) & 63 & ~gates.lost;
}

/** Shortens the proposed step to a little beyond the next edge, at the present speed. */
export function limitToEdge(): void {
  const rate = drive.polePairs * now.speed - drive.firingAngleSlope;
  const ahead = (1.01 - positionOf(now.electricalAngle, 0)) * SECTOR;
  if (rate * motion.length > ahead) motion.length = ahead / rate;
}

/** Cuts the step at a gate edge. Gives the sectors to move if the step then ends there, else 0. */
export function cutAtEdge(): i32 {
  let time = motion.length;
  let position = positionOf(angleAt(time), time);
  if (position < 1 && position >= -2 * EDGE_MARGIN) return 0;
  const edge = position >= 1 ? 1.0 : -2 * EDGE_MARGIN;
  const start = positionOf(now.electricalAngle, 0);
  // The secant through the start converges as fast as the speed is steady.
  for (let pass = 0; abs(position - edge) > EDGE_TOLERANCE; pass++) {
    time *= (edge - start) / (position - start);
    if (pass === 5 || !(time > 0 && time < motion.length)) {
      time = start >= 1 || start < -2 * EDGE_MARGIN ? 0 : bisect(edge);
      break;
    }
    position = positionOf(angleAt(time), time);
  }
  motion.length = time;
  return edge === 1 ? 1 : -1;
}

function bisect(edge: f64): f64 {
  let before: f64 = 0;
  let after = motion.length;
  while (after - before > EDGE_TOLERANCE * motion.length) {
    const time = 0.5 * (before + after);
    if ((positionOf(angleAt(time), time) - edge) * edge >= 0) after = time;
    else before = time;
  }
  return after;
}
