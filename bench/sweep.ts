// The built command on a grid of a small wind generator's turns and gap, scored by annual energy. Times are by the clock.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { printLines, table } from "../src/cli/print.js";
import { packageRoot } from "../src/host/files.js";

const POINTS = 1000;
/** Long enough to hide the time that each worker takes to warm up. */
const MANY_POINTS = 4000;
const TURNS = 40;
const PAIRS = 5;
const TARGET = { seconds: 60, gain: 1.7 };

function timeSweep(workers: number, points = POINTS): { seconds: number; rows: string } {
  const command = [join(packageRoot(), "dist/sixpulse.cjs"), "sweep", "wind-battery", "--mean-wind", "5 m/s"];
  const grid = [`machine.winding.turnsPerCoil=20..${19 + TURNS}`, `machine.magnetGap=15mm..27mm@${points / TURNS}`];
  const options = ["--workers", `${workers}`, "--out", "-", "--vary", ...grid];
  const began = performance.now();
  const csv = execFileSync(process.execPath, [...command, ...options], { encoding: "utf8", maxBuffer: Infinity });
  const seconds = (performance.now() - began) / 1000;
  const rows = csv.split("\n").filter((line) => line.includes(",ok,"));
  if (rows.length !== points) throw new Error(`${rows.length} of ${points} points ran`);
  return { seconds, rows: rows.sort().join("\n") };
}

export async function run(): Promise<void> {
  // In turns, since the host's speed drifts.
  const pairs = Array.from({ length: PAIRS }, () => [timeSweep(1), timeSweep(2)]);
  if (pairs.some(([one, two]) => one.rows !== two.rows)) throw new Error("the rows depend on the number of workers");
  const row = (label: string, values: number[], target?: number, meets?: (median: number) => boolean): string[] => {
    const median = values.sort((a, b) => a - b)[PAIRS >> 1];
    const verdict = meets ? `${target} ${meets(median) ? "met" : "MISSED"}` : "";
    return [label, ...[median, values[0], values[PAIRS - 1]].map((value) => value.toFixed(2)), verdict];
  };
  const [ones, twos] = [0, 1].map((i) => pairs.map((pair) => pair[i].seconds));
  const gains = ones.map((seconds, i) => seconds / twos[i]);
  const longGain = timeSweep(1, MANY_POINTS).seconds / timeSweep(2, MANY_POINTS).seconds;
  printLines(
    table([
      ["", "Median", "Least", "Most", "Target"],
      row(`${POINTS} points, one worker, s`, ones),
      row(`${POINTS} points, two workers, s`, twos, TARGET.seconds, (seconds) => seconds < TARGET.seconds),
      row("Two workers over one", gains, TARGET.gain, (gain) => gain >= TARGET.gain),
      [`The same for ${MANY_POINTS} points, once`, longGain.toFixed(2), "", "", ""],
    ]),
  );
}
