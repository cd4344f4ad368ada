import { withValue } from "../../scenario/paths.js";
import { type Scenario, scenarioSchema } from "../../scenario/schema.js";
import { InputError, type KeyPath, type Problem } from "../../schema/errors.js";
import { isMapping } from "../../schema/keys.js";

const VALVE = ["forwardVoltage", "onResistance"];

/** The keys that a netlist expresses, by section, or by section and type. Whatever is not listed is refused. */
const COVERED: Record<string, readonly string[]> = {
  "primeMover speed": ["speed"],
  "primeMover torque": ["torque"],
  "primeMover wind-turbine": ["radius", "airDensity", "cp", "wind", "gusts", "turbulence", "hubHeight", "pitch"],
  shaft: ["inertia", "viscousFriction", "initialSpeed", "gearRatio", "maxSpeed"],
  "rectifier diode": VALVE,
  "rectifier thyristor": [...VALVE, "firingAngle"],
  dcLink: ["resistance", "inductance", "capacitance", "esr", "initialVoltage"],
  cable: ["resistance", "length", "area", "conductivity"],
  brake: ["resistance"],
  thermal: ["ambient", "initialTemperature", "winding", "magnet"],
  battery: [
    "voltage",
    "chemistry",
    "ocv",
    "capacity",
    "resistance",
    "rc",
    "series",
    "parallel",
    "initialSoc",
    "loadShedding",
  ],
  "load resistor": ["resistance"],
  "load current": ["current"],
  "load power": ["power"],
  "events terminal-short": ["at", "phases", "resistance"],
  "events dc-short": ["at", "resistance"],
  "events valve-open": ["at", "valve"],
  "events valve-short": ["at", "valve"],
  "events phase-open": ["at", "phase"],
  "events gate-loss": ["at", "valve"],
  "events clear-fault": ["at", "fault"],
  "events brake": ["at"],
  "events brake-release": ["at"],
  "events battery-disconnect": ["at"],
  "events battery-reconnect": ["at"],
};

export const USE_AT = "export one operating point with --at TIME";

/** These describe the run or are solved beforehand. */
const NOT_CIRCUIT = ["$schema", "version", "name", "machine", "simulation", "report"];

/** Whether the schema would supply this very value, so that the user has asked for nothing. */
function isDefault(scenario: Scenario, path: KeyPath): boolean {
  const without = scenarioSchema.safeParse(withValue(scenario, path, null));
  return without.success && JSON.stringify(without.data) === JSON.stringify(scenario);
}

function gapsIn(scenario: Scenario, path: KeyPath, part: unknown): Problem[] {
  if (Array.isArray(part)) return part.flatMap((item, i) => gapsIn(scenario, [...path, i], item));
  const { type, action, ...keys } = isMapping(part) ? part : ({} as Record<string, unknown>);
  const kind = type ?? action;
  const covered = COVERED[kind ? `${path[0]} ${kind}` : path[0]];
  const gaps = covered ? Object.keys(keys).filter((key) => !covered.includes(key)) : [];
  const what = !covered && kind ? `"${kind}"` : "this";
  return (covered ? gaps.map((key) => [...path, key]) : [path])
    .filter((gap) => !isDefault(scenario, gap))
    .map((gap) => ({ path: gap, message: `a netlist cannot express ${what}; ${USE_AT}` }));
}

/** A temperature that is held is expressed; one that follows the losses is not. */
function warmingParts({ thermal }: Scenario): Problem[] {
  return (["winding", "magnet"] as const)
    .filter((part) => thermal?.[part] && !("temperature" in thermal[part]))
    .map((part) => ({ path: ["thermal", part], message: `a netlist cannot express warming; ${USE_AT}` }));
}

/** Refuses by name every part of a scenario that a netlist would leave out. */
export function checkCoverage(scenario: Scenario): void {
  const problems = Object.entries(scenario)
    .filter(([section, part]) => !NOT_CIRCUIT.includes(section) && part !== undefined)
    .flatMap(([section, part]) => gapsIn(scenario, [section], part))
    .concat(warmingParts(scenario));
  if (problems.length > 0) throw new InputError(...problems);
}
