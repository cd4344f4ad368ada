// The built command as a user starts it, by the clock: start-up, switched runs against real time, and memory.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { printLines, table } from "../src/cli/print.js";
import { packageRoot } from "../src/host/files.js";

const BIN = join(packageRoot(), "dist/sixpulse.cjs");
const PRINT_PEAK = "data:text/javascript,process.on('exit',()=>process._rawDebug(process.resourceUsage().maxRSS))";
const STARTS = 41;

function seconds(args: string[], env = process.env): number {
  const began = performance.now();
  execFileSync(process.execPath, args, { stdio: "pipe", env });
  return (performance.now() - began) / 1000;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const switched = (scenario: string, duration: number): string[] => [
  ...[BIN, "run", scenario, "--set", "simulation.fidelity=switched"],
  ...["--set", `simulation.duration=${duration}`],
];

/** Bare starts and runs take turns, so that both meet the same load on the machine. */
function startRow(label: string, options: string[], env: NodeJS.ProcessEnv): string[] {
  const args = [BIN, "run", join(packageRoot(), "test/cases/circuits/diode-continuous.yaml"), ...options];
  const pairs = Array.from({ length: STARTS }, () => [seconds(["-e", "0"], env), seconds(args, env)]);
  const [bare, run] = [0, 1].map((i) => median(pairs.map((pair) => pair[i])));
  return [
    `A short run over bare Node${label}`,
    `${(run / bare).toFixed(1)} (${(1e3 * run).toFixed(0)} ms)`,
    "at most 3",
  ];
}

function megabytes(duration: number): number {
  const args = ["--import", PRINT_PEAK, ...switched("wind-battery", duration), "--out", "-", "--signals", "dc.current"];
  const script = '"$@" 2>&1 >/dev/null | tail -n 1';
  return Number(execFileSync("bash", ["-c", script, "-", process.execPath, ...args], { encoding: "utf8" })) / 1024;
}

export async function run(): Promise<void> {
  // Extra certificates make every start of Node slower, which flatters the ratio.
  const { NODE_EXTRA_CA_CERTS: certificates, ...plain } = process.env;
  printLines(
    table([
      ["", "Measured", "Target"],
      startRow("", [], plain),
      startRow(", as JSON", ["--json"], plain),
      ...(certificates ? [startRow(", with NODE_EXTRA_CA_CERTS", [], process.env)] : []),
      [
        "series-hybrid switched, 120 s generating, × real time",
        (120 / median([1, 2, 3, 4, 5].map(() => seconds(switched("series-hybrid", 120))))).toFixed(1),
        "25",
      ],
      ["micro-turbine switched, 20 s, × real time", (20 / seconds(switched("micro-turbine", 20))).toFixed(1), "1"],
      [
        "Peak MB streaming wind-battery, 200 s and 2000 s",
        [200, 2000].map((span) => megabytes(span).toFixed(0)).join(", "),
        "flat",
      ],
    ]),
  );
}
