// The switched solver's step, in AssemblyScript. scripts/kernel.js compiles it, and src/solver/switched drives it.
export { loadCurrentAt } from "./coupling";
export { resetGates } from "./gates";
export { BRIDGE, DRIVE, FACTORS, HARMONIC, HARMONICS, MODAL, MOTION, NOW, POINT, REMAINDERS, SAMPLE } from "./memory";
export { INTEGRALS, MAXIMA, MINIMA, SQUARE_INTEGRALS, STATE, STORED, TOPOLOGIES, ZEROS } from "./memory";
export { ANGLE, DC_POWER, MAX_DEGREE, PLACES, POWER, SPEED, TORQUE } from "./memory";
export { LOWER_BOUND, QUARTIC, UPPER_BOUND } from "./quartic";
export { finalOf, guardAtPoint, sampleAt } from "./readings";
export { COLLAPSED, PAUSED, connect, reset, run } from "./stepper";
export { clearExtremes, clearIntegrals, spreadExtremes, spreadIntegrals } from "./tally";
export { BUS_VOLTAGE, CURRENT_A, CURRENT_B, DC_CURRENT, LINK_VOLTAGE, REVERSE_BIAS } from "./taps";
export { CHANNELS_AT, DC_POWER_AT, TAP, TORQUE_AT } from "./taps";
