// The periodic problem behind the averaged model. Machine, bridge, link and capacitor stay as they are; battery and
// loads become one source behind the resistance that the ripple meets in them. The valves' threshold is left out, since
// every path crosses two valves and it only shifts the bus: what remains scales with the EMF.
import type { Circuit } from "../../plant/circuit.js";

/** Shares of the source's impedance, or of the capacitor's admittance, too small to change the ripple. */
const LEAST_RESISTANCE = 1e-3;
const LEAST_CONDUCTANCE = 3e-3;
const LEAKAGE = 1e-6;
/** A capacitor that takes less than this share of the ripple from the battery is left out. */
const IDLE_CAPACITOR = 1e-5;

/** Not a spread, whose copies V8 gives one hidden class after another, compiling all that reads them again for each. */
export const withChanges = (circuit: Circuit, changes: Partial<Circuit>): Circuit =>
  Object.assign({}, circuit, changes);

/** Ω that set the scale of the short-circuit current at an electrical `rate`; never 0. */
export function machineImpedance(circuit: Circuit, rate: number): number {
  const resistance =
    circuit.phaseResistance + circuit.cableResistance + circuit.onResistance + circuit.linkResistance / 2;
  const reactance = rate * (circuit.phaseInductance + 1e-3 * circuit.linkInductance);
  return Math.sqrt(resistance * resistance + reactance * reactance) || 1e-3;
}

/** The least conductance across a bus that has neither battery nor capacitor to set its voltage, S. */
export const leakageOf = (circuit: Circuit, rate: number): number =>
  LEAKAGE / Math.max(1, machineImpedance(circuit, rate));

/** Ω that the ripple meets in the battery: its own, and the real part of its RC pairs at six times `rate`. */
export function batteryRippleResistance({ battery }: Circuit, rate: number): number {
  if (!battery) return Infinity;
  const ofPairs = battery.rc.map(
    ({ resistance, capacitance }) => resistance / (1 + (6 * rate * resistance * capacitance) ** 2),
  );
  return ofPairs.reduce((sum, resistance) => sum + resistance, battery.resistance);
}

/** The circuit with its battery and any dc short as one source, still without the loads. Equal ones share a table. */
export function rippleCircuit(circuit: Circuit, rate: number): Circuit {
  const battery = circuit.batteryConnected ? batteryRippleResistance(circuit, rate) : Infinity;
  const resistance = circuit.converter ? 0 : 1 / (1 / battery + 1 / (circuit.busShortResistance ?? Infinity));
  return withChanges(circuit, {
    forwardVoltage: 0,
    converter: false,
    capacitance: 6 * rate * circuit.capacitance * resistance > IDLE_CAPACITOR ? circuit.capacitance : 0,
    busShortResistance: undefined,
    battery: { resistance, rc: [] },
    batteryConnected: true,
  });
}

/** A ripple circuit with the loads' `conductance` taken into its source, whose resistance is then finite and above 0. */
export function withLoads(ripple: Circuit, conductance: number, rate: number): Circuit {
  const least = LEAST_CONDUCTANCE * 6 * rate * ripple.capacitance || leakageOf(ripple, rate);
  const resistance = Math.max(
    1 / Math.max(least, 1 / ripple.battery!.resistance + conductance),
    LEAST_RESISTANCE * machineImpedance(ripple, rate),
  );
  // Or the current would be lost in the rounding of what a commutation could drive.
  const onResistance = Math.max(ripple.onResistance, ripple.capacitance > 0 ? 0 : 1e-10 * resistance);
  return withChanges(ripple, { onResistance, battery: { resistance, rc: [] } });
}
