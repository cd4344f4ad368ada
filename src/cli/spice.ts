import { type Command, Option } from "commander";
import { setOption } from "./options.js";

export interface SpiceOptions {
  set?: string[];
  at?: string;
  out: string;
  steps: string;
  method: "gear" | "trap";
  fixedStep?: boolean;
}

export function spiceCommand(program: Command): void {
  program
    .command("spice")
    .summary("write the circuit as an ngspice netlist")
    .description("Writes a scenario's circuit as a netlist. `ngspice -b FILE` runs it and prints its statistics.")
    .argument("<scenario>", "a YAML or JSON file, or a shipped scenario such as wind-battery")
    .addOption(setOption())
    .option("--at <time>", "run to this time, and write the circuit held at that operating point; any scenario will do")
    .option("--out <file>", "where to write it; - is standard output", "-")
    .option("--steps <n>", "the least number of time steps in an electrical period", "1000")
    .addOption(new Option("--method <name>", "ngspice's integration method").choices(["gear", "trap"]).default("gear"))
    .option("--fixed-step", "leave accuracy to --steps alone: faster, but may step over a fast transient")
    .action(async (file: string, options: SpiceOptions) => (await import("./spice-action.js")).spice(file, options));
}
