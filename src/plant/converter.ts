import type * as z from "zod";
import { clamp } from "../numerics/interpolation.js";
import { refuse } from "../schema/errors.js";
import { nonNegative, section } from "../schema/keys.js";
import { batteryResistance, bridgeResistance, noLoadVoltage } from "./bridge-estimate.js";
import type { Component, Wiring } from "./component.js";
import { Regulator, controlSchema } from "./control/regulator.js";
import { efficiency, lag } from "./keys.js";

export const converterSchema = section(() => ({
  efficiency: efficiency().default(0.96).describe("Power to the bus over power from the bridge"),
  minInputVoltage: nonNegative("voltage").default(0).describe("It draws nothing from a bridge that gives less"),
  outputLag: lag().default(0.05).describe("Time constant with which the output power follows the input"),
  control: controlSchema.prefault({ mode: "optimal-torque" }).describe("What it regulates"),
}));

/** Shares of the bridge's no-load voltage: above any EMF's peak, and where more current gives less power. */
const HIGHEST_INPUT = 1.25;
const LOWEST_INPUT = 0.5;

/**
 * An averaged buck-boost stage between link and bus. It holds its input at the voltage that the regulator asks for, and
 * passes the power on through its own store of energy.
 */
export function buildConverter(spec: z.output<typeof converterSchema>, wiring: Wiring): Component {
  const { battery } = wiring.circuit;
  if (!battery || wiring.initialBusVoltage <= 0) refuse("converter", "needs a battery to feed; add one");
  wiring.changeCircuit({ converter: true });
  const regulator = new Regulator(spec.control, wiring, "converter.control");
  const { current, loop } = regulator;
  const typicalVoltage = noLoadVoltage(wiring.circuit, wiring.typicalSpeed);
  const energy = wiring.state("converter.energy", 0, current.scale * typicalVoltage * spec.outputLag);
  const heldVoltage = wiring.memory("converter.heldVoltage", HIGHEST_INPUT * typicalVoltage);
  const heldPower = wiring.memory("converter.heldPower", 0);
  const input = wiring.signal("converter.inputVoltage", "V");
  const output = wiring.signal("converter.outputPower", "W");
  const loss = wiring.flow("losses", "converter");
  const store = wiring.store("converter");

  const wantedVoltage = (speed: number, emfScale: number): number => {
    const noLoad = emfScale * noLoadVoltage(wiring.circuit, speed);
    const resistance = bridgeResistance(wiring.circuit, speed);
    const open = Math.max(0, noLoad - 2 * wiring.circuit.forwardVoltage);
    loop.high = (open - Math.max(spec.minInputVoltage, LOWEST_INPUT * open)) / resistance;
    loop.low = Math.min(loop.high, ((1 - HIGHEST_INPUT) * noLoad) / resistance);
    return open - resistance * clamp(current.value, loop.low, loop.high);
  };
  return {
    command(ports) {
      const { batteryConnected, busShortResistance } = wiring.circuit;
      loop.blocked = !batteryConnected || busShortResistance !== undefined;
      const wanted = wantedVoltage(ports.speed, ports.emfScale);
      ports.converterVoltage = input.value = ports.averaged ? wanted : heldVoltage.value;
      output.value = loop.blocked ? 0 : ports.averaged ? energy.value / spec.outputLag : heldPower.value;
      ports.loadPower -= output.value;
    },
    rates(ports) {
      const taken = input.value * ports.dcCurrent;
      loss.value = (1 - spec.efficiency) * taken + (loop.blocked ? energy.value / spec.outputLag : 0);
      energy.rate = taken - loss.value - output.value;
      store.value = energy.value;
      loop.linkVoltage = input.value;
      loop.batteryShare = input.value / Math.max(ports.openCircuitVoltage, wiring.collapseVoltage) + 1e-3;
      const resistance = bridgeResistance(wiring.circuit, ports.speed);
      loop.busResistance = loop.batteryShare * Math.max(batteryResistance(battery), 0.02 * resistance);
      loop.delay = regulator.delayOf(ports, resistance) + spec.outputLag;
      regulator.integrate(ports);
    },
    update(ports) {
      if (!regulator.clock.isDue(ports)) return;
      heldVoltage.value = wantedVoltage(ports.speed, ports.emfScale);
      heldPower.value = energy.value / Math.max(spec.outputLag, 1 / spec.control.sampleRate);
    },
    nextBreak: (ports) => regulator.nextBreak(ports),
  };
}
