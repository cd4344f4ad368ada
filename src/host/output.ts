import { accessSync, constants, existsSync, statSync } from "node:fs";
import { InputError } from "../schema/errors.js";
import { AtomicFile } from "./atomic-file.js";
import { STANDARD_OUTPUT, writeWhole } from "./standard-streams.js";

export type Output = Pick<AtomicFile, "commit" | "discard"> & { write(data: string | Uint8Array): void };

export const isStandardOutput = (path: string): boolean => path === "-" || path === "/dev/stdout";

/** Whether `path` is or will be an ordinary file, and not a device or a pipe. */
export const isPlainFile = (path: string): boolean =>
  !isStandardOutput(path) && (!existsSync(path) || statSync(path).isFile());

/** Whether a file exists at `path` and is one of `files`, under any name. */
export function isOneOf(path: string, files: readonly string[]): boolean {
  if (!existsSync(path)) return false;
  const { dev, ino } = statSync(path);
  return files.filter(existsSync).some((file) => statSync(file).dev === dev && statSync(file).ino === ino);
}

/** Refuses a path that is write-protected, or is one of `inputs` under any name. */
function checkOutput(path: string, inputs: readonly string[]): void {
  if (path === "") throw new InputError({ message: "the name of the output file is empty" });
  if (!existsSync(path)) return;
  if (isOneOf(path, inputs))
    throw new InputError({ message: `${path} is an input of this scenario and would be lost; write to another file` });
  try {
    accessSync(path, constants.W_OK);
  } catch {
    throw new InputError({ message: `cannot write ${path}: permission denied` });
  }
}

/** Opens a result file, or standard output for `-`, before the work starts: a path that cannot serve is bad input. */
export function openOutput(path: string, inputs: readonly string[]): Output {
  if (isStandardOutput(path)) return { write: (data) => writeWhole(STANDARD_OUTPUT, data), commit() {}, discard() {} };
  checkOutput(path, inputs);
  try {
    return new AtomicFile(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === "ENOSPC" ? error : new InputError({ message: message.replace(/E[A-Z]+: (.*?), open .*/, "$1") });
  }
}
