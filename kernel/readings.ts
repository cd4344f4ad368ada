// Values at one instant, for the host.
import { ANGLE, DC_POWER, FINAL, POINT, SAMPLE, SPEED, TORQUE, motion } from "./memory";
import { angleAt, evaluate } from "./motion";
import { Tap } from "./records";
import { multiply } from "./rows";
import { stepping } from "./stepper";
import { DC_POWER_AT, TAP, TORQUE_AT, read } from "./taps";
import { exactly } from "./waveforms";

/** Fills SAMPLE at a time within the step under way. */
export function sampleAt(time: f64): void {
  const topology = stepping.topology;
  evaluate(topology, time);
  multiply(topology.sampled, topology.sampledPairs, POINT, topology.basisPairs, SAMPLE);
  store<f64>(SAMPLE + 8 * TORQUE, exactly(topology, TORQUE_AT, time));
  store<f64>(SAMPLE + 8 * DC_POWER, exactly(topology, DC_POWER_AT, time));
  store<f64>(SAMPLE + 8 * SPEED, motion.pointSpeed);
  const angle = angleAt(time);
  store<f64>(SAMPLE + 8 * ANGLE, angle - 2 * Math.PI * floor(angle / (2 * Math.PI)));
}

/** A guard's value with the basis at POINT. */
export function guardAtPoint(guard: usize): f64 {
  return read(stepping.topology, changetype<Tap>(guard), POINT);
}

/** A probe's value at the end of the last step. */
export function finalOf(place: i32): f64 {
  const topology = stepping.stepped;
  for (let at = topology.probes; at < topology.probesEnd; at += TAP)
    if (changetype<Tap>(at).target === place) return read(topology, changetype<Tap>(at), FINAL);
  return 0;
}
