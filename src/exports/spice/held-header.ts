// What the netlist of an operating point says about itself.
import type { Scenario } from "../../scenario/schema.js";
import { valueAt } from "../../schema/profile.js";
import { formatQuantity } from "../../schema/units.js";
import { vectorOf } from "./deck.js";
import { HELD_PERIODS, type OperatingPoint } from "./operating-point.js";

const LOAD_UNITS: Record<string, string> = { resistance: "ohm", current: "A", power: "W" };

function heldValues(held: Scenario, hasConverter: boolean): string[] {
  const { primeMover, rectifier, battery, load, thermal, events } = held;
  const item = (label: string, value: unknown, unit: string): string[] =>
    typeof value === "number" ? [`${label} ${formatQuantity(value, unit)}`] : [];
  const temperature = (part: "winding" | "magnet"): string[] =>
    item(part, thermal?.[part] && "temperature" in thermal[part] && thermal[part].temperature, "K");
  const isOff = events.findLast(({ action }) => action.startsWith("battery-"))?.action === "battery-disconnect";
  return [
    ...item("speed", primeMover.type === "speed" && primeMover.speed, "rad/s"),
    ...item("firing angle", rectifier.type === "thyristor" && valueAt(rectifier.firingAngle, 0), "rad"),
    ...item(
      hasConverter ? "dc-dc stage's input" : "battery, behind its series resistance,",
      !isOff && battery?.voltage,
      "V",
    ),
    ...[load ?? []]
      .flat()
      .flatMap((one) => Object.entries(one).flatMap(([key, value]) => item("load", value, LOAD_UNITS[key]))),
    ...temperature("winding"),
    ...temperature("magnet"),
    ...(events.length > 0 ? [`the circuit as left by ${events.map(({ action }) => action).join(", ")}`] : []),
  ];
}

/** Comment lines: what is held, and the figures that ngspice should find for the `signals` that it measures. */
export function heldHeader(written: Scenario, time: number, point: OperatingPoint, signals: string[]): string[] {
  const { summary } = point;
  const row = (name: string, cells: string[]): string =>
    `  ${name.padEnd(18)}${cells.map((cell) => cell.padStart(14)).join("")}`;
  const measures = ["mean", "rms", "min", "max"] as const;
  const figures = (name: string): string[] => measures.map((key) => summary.signals[name][key].toExponential(5));
  const converter = "The averaged dc-dc stage and all behind it are the source Vbattery, and dc_voltage is its input.";
  const stops = summary.outcomes.filter(({ stopped }) => stopped);
  return [
    "",
    `This is the operating point at ${formatQuantity(time, "s")}, not the whole scenario. Time 0 here is that instant.`,
    `It runs for ${HELD_PERIODS} electrical periods from the angle, currents and voltages of that instant, with these held:`,
    ...heldValues(point.scenario, written.converter !== undefined).map((value) => `  ${value}`),
    ...(written.converter ? [converter] : []),
    "",
    "sixpulse's own figures for this held circuit, in SI:",
    row("", [...measures]),
    ...signals.map((name) => row(vectorOf(name), figures(name))),
    ...stops.map(({ name, time }) => `They end early, at ${formatQuantity(time - summary.from, "s")} (${name}).`),
  ].map((text) => `* ${text}`.trimEnd());
}
