import { CommanderError } from "commander";
import { InputError } from "../schema/errors.js";
import { VERSION } from "../version.js";
import { COMMANDS } from "./commands.js";
import { Program } from "./program.js";

function fail(error: unknown): never {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  // A reader that closes the pipe has had what it wanted.
  if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit(0);
  const detail = process.env.SIXPULSE_DEBUG && error instanceof Error ? error.stack : undefined;
  process.stderr.write(`${detail ?? `sixpulse: ${error instanceof Error ? error.message : error}`}\n`);
  process.exit(error instanceof InputError ? 2 : 1);
}

process.on("uncaughtException", fail);

const program = new Program("sixpulse")
  .description("Simulates permanent-magnet generator systems, from geometry to waveforms.")
  .version(VERSION)
  .showHelpAfterError("(add --help to see the options)")
  .exitOverride();
for (const register of COMMANDS) register(program);
program.parseAsync().catch(fail);
