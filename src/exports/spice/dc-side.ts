import { CHEMISTRIES } from "../../plant/battery/chemistries.js";
import type { BatterySpec } from "../../plant/battery/schema.js";
import { buildBus } from "../../plant/bus.js";
import type { Circuit } from "../../plant/circuit.js";
import type { Plant } from "../../plant/plant.js";
import { Ports } from "../../plant/ports.js";
import type { Scenario } from "../../scenario/schema.js";
import { type Profile, peakOf, valueAt } from "../../schema/profile.js";
import { type Deck, type Part, ammeter, figure, inductor, line, resistor, table } from "./deck.js";
import { DAMPING } from "./generator.js";

function addLink(deck: Deck, { dcLink }: Scenario, initialVoltage: number): void {
  const { resistance = 0, inductance = 0, capacitance = 0, esr = 0 } = dcLink ?? {};
  deck.section("From the bridge to the bus");
  const choke = inductor("Llink", inductance, deck.start.linkCurrent);
  const nodes = deck.series("rail", "bus", [choke, resistor("Rlink", resistance), ammeter("Vdc")]);
  if (choke) deck.add(line`Rdamplink ${nodes[0]} ${nodes[1]} ${DAMPING * deck.open}`);
  if (capacitance > 0)
    deck.series("bus", "0", [resistor("Resr", esr), ["Cbus", line`${capacitance} ic=${initialVoltage}`]]);
  deck.probes.set("dc.current", "i(Vdc)").set("dc.voltage", "v(bus)");
}

/** A fixed voltage, or one that follows the charge counted on a capacitor. */
function addCell(
  deck: Deck,
  { voltage = 0, chemistry, ocv, capacity, series, parallel, initialSoc = 0.5 }: BatterySpec,
): Part[] {
  const points = ocv ?? (chemistry && CHEMISTRIES[chemistry]);
  if (capacity !== undefined) {
    deck.add(
      "Bcharge 0 soc I=(v(soc)<1 || i(Vbattery)<0) ? i(Vbattery) : 0",
      line`Ccharge soc 0 ${capacity * parallel} ic=${initialSoc}`,
      line`.ic v(soc)=${initialSoc}`,
    );
    deck.probes.set("battery.soc", "v(soc)");
  }
  if (!points) return [["Vbattery", figure(series * voltage)]];
  const curve = table(
    "v(soc)",
    points.map(([soc]) => soc),
    points.map(([, volts]) => series * volts),
  );
  return [ammeter("Vbattery"), ["Bcell", `V=${curve}`]];
}

function addBattery(deck: Deck, spec: Scenario["battery"], { battery }: Circuit): void {
  if (!spec || !battery) return;
  deck.section("Battery");
  const nodes = deck.series("bus", "0", [
    ...battery.rc.map(({ resistance }, i) => resistor(`Rpair${i}`, resistance)),
    deck.breaker("breaker", ({ batteryConnected }) => !batteryConnected),
    resistor("Rbattery", battery.resistance),
    ...addCell(deck, spec),
  ]);
  battery.rc.forEach(({ capacitance }, i) => deck.add(line`Cpair${i} ${nodes[i]} ${nodes[i + 1]} ${capacitance} ic=0`));
  deck.probes.set("battery.current", "i(Vbattery)");
}

/** The voltage at which the simulation lets a power load start: the zero of its lockout's guard, which is linear. */
function startVoltage(plant: Plant, powerWanted: number): number {
  const { guard } = buildBus(plant);
  const at = (busVoltage: number): number =>
    guard!(Object.assign(new Ports(), { busVoltage, powerWanted, speed: plant.initialSpeed }));
  return at(0) / (at(0) - at(1));
}

/** A factor that becomes 1 as the voltage of `node` rises above `on`, and 0 as it falls below `off`. */
function flag(deck: Deck, name: string, node: string, on: number, off: number, startsOn: boolean): string {
  deck.add(
    line`.model ${name} sw(vt=${(on + off) / 2} vh=${(on - off) / 2} ron=1e9 roff=1e-9)`,
    `I${name} 0 ${name} 1`,
    `R${name} ${name} 0 1`,
    `S${name} ${name} 0 ${node} 0 ${name} ${startsOn ? "on" : "off"}`,
  );
  return `v(${name})`;
}

/** A factor that is 0 until a bus that starts empty has come up, and 1 ever after. */
function lockout(deck: Deck, name: string, plant: Plant, power: Profile): string {
  if (plant.initialBusVoltage > 0 || peakOf(power) === 0) return "";
  const on = startVoltage(plant, valueAt(power, 0) || peakOf(power));
  return `${flag(deck, name, "bus", on, -100 * on, false)}*`;
}

function addLoads(deck: Deck, { load: loads = [], battery }: Scenario, plant: Plant): void {
  deck.section("Loads");
  const { loadShedding: shedding, initialSoc = 0.5 } = battery ?? {};
  const fed = shedding && flag(deck, "fed", "soc", shedding.onSoc, shedding.offSoc, initialSoc > shedding.offSoc);
  [loads].flat().forEach((load, i) => {
    const draw = (current: string): void => deck.add(`Bload${i} bus 0 I=${fed ? `${fed}*` : ""}${current}`);
    if (load.type === "resistor") {
      if (typeof load.resistance === "number" && !fed) deck.add(line`Rload${i} bus 0 ${load.resistance}`);
      else draw(`v(bus)/${deck.term(`ohms${i}`, load.resistance)}`);
    } else if (load.type === "current") {
      if (fed) draw(deck.term(`amps${i}`, load.current));
      else deck.add(`Iload${i} bus 0 ${deck.waveform(load.current)}`);
    } else if (load.type === "power") {
      const power = lockout(deck, `live${i}`, plant, load.power) + deck.term(`watts${i}`, load.power);
      // A power load that feeds the bus is not shed.
      const drawn = fed ? `min(${power},${fed}*${power})` : power;
      deck.add(line`Bload${i} bus 0 I=${drawn}/max(v(bus),${plant.collapseVoltage})`);
    } else throw new Error(`no netlist for a ${load.type} load`);
  });
}

/** Adds everything between `rail` and ground. */
export function addDcSide(deck: Deck, scenario: Scenario, plant: Plant): void {
  addLink(deck, scenario, plant.initialBusVoltage);
  deck
    .valuesOf(({ busShortResistance }) => busShortResistance)
    .forEach((ohms, i) => {
      deck.short(`busfault${i}`, "bus", "0", ({ busShortResistance }) => busShortResistance === ohms, ohms);
    });
  addBattery(deck, scenario.battery, plant.circuit);
  addLoads(deck, scenario, plant);
}
