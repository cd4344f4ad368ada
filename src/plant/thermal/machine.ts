import type * as z from "zod";
import { refuse } from "../../schema/errors.js";
import { either, isMapping, positive, quantity, section } from "../../schema/keys.js";
import { valueAt } from "../../schema/profile.js";
import type { Cell, Component, Wiring } from "../component.js";
import { share } from "../keys.js";
import {
  ROOM_TEMPERATURE,
  type Surroundings,
  TYPICAL_RISE,
  maxTemperature,
  startOf,
  watchTemperature,
} from "./parts.js";

const held = section(() => ({
  temperature: quantity("temperature", { max: 1000 }).describe("Held throughout the run"),
}));
const isHeld = (input: unknown): number => Number(isMapping(input) && "temperature" in input);

export const windingSchema = either(
  [
    section(() => ({
      thermalResistance: positive("thermalResistance").describe("From the whole winding to the ambient"),
      heatCapacity: positive("heatCapacity").describe("Of the winding and whatever warms with it"),
      ironLossShare: share().default(1).describe("Share of the machine's speed-dependent losses that heats it too"),
      maxTemperature: maxTemperature(155),
    })),
    held,
  ],
  isHeld,
);

export const magnetSchema = either(
  [
    section(() => ({
      thermalResistance: positive("thermalResistance").describe("From the rotor to the ambient"),
      resistanceToWinding: positive("thermalResistance").describe("Across the gap, through which the rotor is heated"),
      heatCapacity: positive("heatCapacity").describe("Of the magnets and the rotor"),
      maxTemperature: maxTemperature(80),
    })),
    held,
  ],
  isHeld,
);

interface Spec extends Surroundings {
  winding?: z.output<typeof windingSchema>;
  magnet?: z.output<typeof magnetSchema>;
}

/** The log of the steps in which resistance follows temperature, since each costs the solver a new network. */
const RESISTANCE_STEP = Math.log(1.0025);
/** Steps by which it may stray, so that it does not chatter between two. */
const STRAY = 0.75;
/** K. Copper melts here, and nothing that a run says beyond it means anything. */
const MELTING = 1358;

/** A value over that at 20 °C. */
const scaleAt = (coefficient: number, temperature: number): number =>
  Math.max(0.01, 1 + coefficient * (temperature - ROOM_TEMPERATURE));

/** Winding and rotor as one thermal mass each, joined across the gap. */
export function buildMachineHeat(spec: Spec, wiring: Wiring): Component[] {
  const { machine } = wiring;
  const winding = spec.winding && "heatCapacity" in spec.winding ? spec.winding : undefined;
  const magnet = spec.magnet && "heatCapacity" in spec.magnet ? spec.magnet : undefined;
  if (magnet && !spec.winding) refuse("thermal.winding", "is missing; the magnets get their heat from it");
  const [windingSignal, magnetSignal] = (["winding", "magnet"] as const).map((name) => {
    const part = spec[name];
    if (!part) return undefined;
    const signal = wiring.signal(`${name}.temperature`, "K");
    signal.value = "temperature" in part ? part.temperature : startOf(spec);
    return signal;
  });
  const windingState = winding && wiring.state("winding.temperature", startOf(spec), TYPICAL_RISE);
  const magnetState = magnet && wiring.state("magnet.temperature", startOf(spec), TYPICAL_RISE);
  if (windingSignal) {
    const scale = scaleAt(machine.resistanceTemperatureCoefficient, windingSignal.value);
    wiring.changeCircuit({ phaseResistance: machine.resistance * scale });
  }

  const heat: Component = {
    command(ports) {
      if (windingState) windingSignal!.value = windingState.value;
      if (magnetState) magnetSignal!.value = magnetState.value;
      if (magnetSignal) ports.emfScale = scaleAt(machine.emfTemperatureCoefficient, magnetSignal.value);
    },
    rates({ time, speed, dragTorque, phaseCurrentSquared }) {
      const ambient = valueAt(spec.ambient, time);
      const across = magnet ? (windingSignal!.value - magnetState!.value) / magnet.resistanceToWinding : 0;
      if (magnetState)
        magnetState.rate = (across - (magnetState.value - ambient) / magnet.thermalResistance) / magnet.heatCapacity;
      if (!windingState) return;
      const copper = 3 * phaseCurrentSquared * wiring.circuit.phaseResistance;
      const iron = winding.ironLossShare * dragTorque * Math.abs(speed);
      const cooling = across + (windingState.value - ambient) / winding.thermalResistance;
      windingState.rate = (copper + iron - cooling) / winding.heatCapacity;
    },
  };
  return [
    heat,
    windingState ? followResistance(windingState, wiring) : {},
    windingState ? watchTemperature("winding", [windingState], winding.maxTemperature, wiring) : {},
    magnetState ? watchTemperature("magnet", [magnetState], magnet.maxTemperature, wiring) : {},
  ];
}

function followResistance(temperature: Cell, wiring: Wiring): Component {
  const { resistance, resistanceTemperatureCoefficient: coefficient } = wiring.machine;
  const steps = (): number => Math.log(scaleAt(coefficient, temperature.value)) / RESISTANCE_STEP;
  const taken = wiring.memory("winding.resistanceSteps", steps());
  const toStep = (): number => STRAY - Math.abs(steps() - taken.value);
  wiring.changeCircuit({ phaseResistance: resistance * Math.exp(RESISTANCE_STEP * taken.value) });
  return {
    update({ time }) {
      if (toStep() <= 0) taken.value = Math.round(steps());
      const phaseResistance = resistance * Math.exp(RESISTANCE_STEP * taken.value);
      if (phaseResistance !== wiring.circuit.phaseResistance) wiring.changeCircuit({ phaseResistance });
      if (temperature.value >= MELTING)
        wiring.log.report({ name: "winding-burnt", time, message: "The winding's copper has melted.", stopped: true });
    },
    guard: () => Math.min(toStep(), (MELTING - temperature.value) / TYPICAL_RISE),
  };
}
