import { extname } from "node:path";
import { decodeText } from "../formats/text.js";
import { readBytes, readFromDisk } from "../host/files.js";
import { openOutput } from "../host/output.js";
import { ScenarioSource } from "../host/scenario-source.js";
import { load } from "../scenario/load.js";
import { parseOverride } from "../scenario/paths.js";
import { InputError } from "../schema/errors.js";
import { LIMITS } from "../schema/limits.js";
import { Simulation } from "../stream/simulation.js";
import { type Parts, partsSchema } from "../studies/sizing/parts.js";
import { size } from "../studies/sizing/size.js";
import { longRunWarnings } from "./long-run.js";
import { printJson, printLines, printWarnings } from "./print.js";
import { ProgressBar } from "./progress.js";
import { sizingText } from "./size-text.js";

export interface SizeOptions {
  json?: boolean;
  set?: string[];
  parts?: string;
  with?: string[];
  out?: string;
}

async function loadParts(file: string | undefined, changes: readonly string[] = []): Promise<Parts> {
  const text = file === undefined ? "version: 1" : decodeText(readBytes(file, LIMITS.scenarioBytes, true));
  const options = { overrides: changes.map(parseOverride), readFile: readFromDisk };
  return (await load(partsSchema, text, file ?? "parts", options)).value;
}

export async function sizeScenario(file: string, options: SizeOptions): Promise<void> {
  const format = options.out === undefined ? undefined : extname(options.out).toLowerCase();
  if (format !== undefined && ![".html", ".htm", ".json"].includes(format))
    throw new InputError({ message: `--out takes a file that ends in .html or .json, not "${options.out}"` });
  const parts = await loadParts(options.parts, options.with);
  const source = new ScenarioSource(file);
  const { value: scenario, warnings, locate } = await source.load((options.set ?? []).map(parseOverride));
  printWarnings(warnings);
  // Opened first, so that a path that cannot be written shows before the work.
  const inputs = [...source.files, ...(options.parts === undefined ? [] : [options.parts])];
  const output = options.out === undefined ? undefined : openOutput(options.out, inputs);
  const progress = new ProgressBar();
  try {
    printWarnings(longRunWarnings(new Simulation(scenario, { signals: [] })));
    const { sizing, plots } = size(scenario, parts, (share, step) => progress.update(share, step));
    if (format === ".json") output?.write(`${JSON.stringify(sizing, null, 2)}\n`);
    else output?.write((await import("../exports/sizing-html.js")).sizingHtml(sizing, plots()));
    output?.commit();
    progress.clear();
    if (options.json) printJson(sizing);
    else printLines(sizingText(sizing));
    printWarnings(sizing.warnings);
    if (sizing.passed === false) process.exitCode = 1;
  } catch (error) {
    throw locate(error);
  } finally {
    progress.clear();
    output?.discard();
  }
}
