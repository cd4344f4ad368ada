import { findRoot } from "../../numerics/roots.js";
import { type Circuit, emfPeakPerSpeed } from "../../plant/circuit.js";
import type { Ports } from "../../plant/ports.js";
import type { RunState } from "../engine.js";
import { Shooter } from "../steady/shooter.js";
import { BUS_VOLTAGE, DC_CURRENT } from "../switched/probes.js";
import { IDLE_MARGIN } from "./curve.js";
import { rippleCircuit, withLoads } from "./ripple-circuit.js";
import { cutInOf } from "./table.js";

/** What fixes the waveforms behind an averaged instant. */
export interface OperatingPoint extends Pick<
  Ports,
  "speed" | "firingAngle" | "emfScale" | "loadConductance" | "dcCurrent"
> {
  circuit: Circuit;
}

export function operatingPoint(circuit: Circuit, ports: Ports): OperatingPoint {
  const { speed, firingAngle, emfScale, loadConductance, dcCurrent } = ports;
  return { circuit, speed, firingAngle, emfScale, loadConductance, dcCurrent };
}

/** Below this share of the working speed there are no waveforms to speak of. */
const REST = 1e-4;

/** Turns the means that an averaged engine has left in `state` into the periodic state at its electrical angle. */
export function settle(state: RunState, point: OperatingPoint, typicalSpeed: number): void {
  const { circuit, speed, firingAngle, emfScale, dcCurrent } = point;
  state.conducting = 0;
  state.storage = { ...state.storage, link: dcCurrent };
  if (!(speed > REST * typicalSpeed)) return;

  const rate = circuit.polePairs * speed;
  const ripple = withLoads(rippleCircuit(circuit, rate), point.loadConductance, rate);
  const shooter = new Shooter(ripple, rate);
  const volts = emfPeakPerSpeed(circuit) * speed * emfScale;
  const cutIn = volts * cutInOf(circuit, firingAngle);
  let section = shooter.sectionOf({ capacitor: cutIn });
  const excessAt = (depth: number): number => {
    const conditions = { speed, firingAngle, emfScale, openCircuitVoltage: cutIn - depth };
    section = shooter.solve(conditions, section, state.electricalAngle);
    return shooter.mean[DC_CURRENT] - dcCurrent;
  };
  if (excessAt(-IDLE_MARGIN * volts) < -1e-9 * Math.abs(dcCurrent) && dcCurrent > 0) {
    let [low, high] = [0, 0.01 * volts + ripple.battery!.resistance * dcCurrent];
    for (let pass = 0; pass < 30 && excessAt(high) < 0; pass++) [low, high] = [high, 2 * high];
    // A solution repeats only to its tolerance, so the ends of the bracket are not solved for again.
    const known = (depth: number): number =>
      depth === low ? -dcCurrent : depth === high ? dcCurrent : excessAt(depth);
    excessAt(findRoot(known, low, high, 1e-6 * high));
  }
  const { capacitor, ...currents } = shooter.valuesOf(section);
  const busVoltage = shooter.mean[BUS_VOLTAGE];
  Object.assign(state.storage, currents);
  if (capacitor !== undefined && dcCurrent > 0) state.storage.capacitor += capacitor - busVoltage;
  state.conducting = section.conducting;
}
