import { operatingPointNetlist, spiceNetlist } from "../exports/spice/netlist.js";
import { openOutput } from "../host/output.js";
import { ScenarioSource } from "../host/scenario-source.js";
import { parseOverride } from "../scenario/paths.js";
import { type Scenario, durationOf } from "../scenario/schema.js";
import { checkRange } from "../schema/keys.js";
import { parseQuantity } from "../schema/units.js";
import { isAboutKey, readOption, wholeNumber } from "./option-values.js";
import { printWarnings } from "./print.js";
import type { SpiceOptions } from "./spice.js";

function instantOf(text: string, scenario: Scenario): number {
  const max = durationOf(scenario);
  return readOption("--at", () => checkRange(parseQuantity(text, "time"), "time", { min: 0, max }));
}

export async function spice(file: string, options: SpiceOptions): Promise<void> {
  const settings = { ...options, steps: wholeNumber("--steps", options.steps, 6, 1_000_000) };
  const source = new ScenarioSource(file);
  const { value: scenario, warnings, locate } = await source.load((options.set ?? []).map(parseOverride));
  printWarnings(warnings);
  const output = openOutput(options.out, source.files);
  try {
    output.write(
      options.at === undefined
        ? spiceNetlist(scenario, settings)
        : operatingPointNetlist(scenario, instantOf(options.at, scenario), settings),
    );
    output.commit();
  } catch (error) {
    throw isAboutKey(error) ? locate(error) : error;
  }
}
