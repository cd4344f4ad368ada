import { writeSync } from "node:fs";

export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;

/** Waits for a slow reader, where `process.stdout` would queue without bound. */
export function writeWhole(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Node's streams are slow to set up, but a Windows console needs them to show more than ASCII. */
const NEEDS_STREAMS = process.platform === "win32";

export function writeText(descriptor: number, text: string): void {
  if (!NEEDS_STREAMS) return writeWhole(descriptor, text);
  (descriptor === STANDARD_ERROR ? process.stderr : process.stdout).write(text);
}

/** Ends the process without Node's slow tidying up, unless a stream may still hold text. */
export function exitOnceWritten(): void {
  if (!NEEDS_STREAMS) process.exit();
}
