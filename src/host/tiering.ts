/** Roughly the bytes of WebAssembly that run before it is optimised: in V8 11 (Node 20), and in V8 13 (Node 24). */
const EARLY_BUDGET = 1_800_000;
const LATE_BUDGET = 13_000_000;

/**
 * Has the WebAssembly that `start` loads optimised as late as newer versions of Node do it. Node 20 begins near the end
 * of a short run, and then cannot exit until the optimiser has finished.
 */
export async function withLateOptimising<T>(start: () => T): Promise<T> {
  if (parseInt(process.versions.v8) > 11) return start();
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString(`--wasm-tiering-budget=${LATE_BUDGET}`);
  try {
    return start();
  } finally {
    // Stored bytecode holds only under the usual flags.
    setFlagsFromString(`--wasm-tiering-budget=${EARLY_BUDGET}`);
  }
}
