// The command's entry. Compiling its code would take longer than a short run, so V8's bytecode is stored beside each
// chunk, and this loads the chunks with it.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const folder = join(import.meta.dirname, "cli");
const modules = new Map<string, { exports: unknown }>();
const scripts = new Map<string, Script>();

const bytecodeOf = (name: string): string => join(folder, `${name}.${process.versions.v8}-${process.arch}.bytecode`);

function requireChunk(name: string): unknown {
  if (!name.startsWith("./")) return module.require(name);
  const loaded = modules.get(name);
  if (loaded) return loaded.exports;

  const filename = join(folder, name);
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, "latin1")}\n})`;
  const cachedData = existsSync(bytecodeOf(name)) ? readFileSync(bytecodeOf(name)) : undefined;
  const script = new Script(source, { filename, cachedData });
  const chunk = { exports: {} };
  modules.set(name, chunk);
  scripts.set(name, script);
  script.runInThisContext()(chunk.exports, requireChunk, chunk, filename, folder);
  return chunk.exports;
}

/** At exit, so that it holds the functions that were compiled on first use. */
function storeBytecode(status: number): void {
  if (status !== 0) return;
  const part = join(folder, `${process.pid}.part`);
  try {
    for (const [name, script] of scripts) {
      // Shows whether the folder can be written before time is spent on it.
      writeFileSync(part, "");
      writeFileSync(part, script.createCachedData());
      renameSync(part, bytecodeOf(name));
    }
  } catch {
    // Where nothing can be stored, the command only starts more slowly.
    if (existsSync(part)) rmSync(part);
  }
}

// A package that was built with another version of Node gets its bytecode from the first run.
const isFirstRun = process.argv[2] === "run" && !existsSync(bytecodeOf("main.cjs"));
if (isFirstRun || process.env.SIXPULSE_BUILD_BYTECODE) process.on("exit", storeBytecode);
requireChunk("./main.cjs");
