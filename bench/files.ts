// A wind record of a million rows against a tenth of it, from disk to a validated profile, each in a fresh process.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { table } from "../src/cli/print.js";
import { loadFile } from "../src/host/files.js";
import { section } from "../src/schema/keys.js";
import { type Series, profile } from "../src/schema/profile.js";

interface Cost {
  rows: number;
  cpuSeconds: number;
  /** Growth of the peak resident size. */
  megabytes: number;
}

const ROWS = 1_000_000;
const THIS_FILE = fileURLToPath(import.meta.url);
const speedAt = (row: number): string => (8 + 3 * Math.sin(row / 50) + Math.sin(row / 7)).toFixed(3);

const LAYOUTS: Record<string, { header: string; line(row: number): string }> = {
  seconds: { header: "time (s),wind speed (m/s)", line: (row) => `${row / 10},${speedAt(row)}` },
  timestamps: {
    header: '"TIMESTAMP","RECORD","WS (m/s)","Dir"',
    line: (row) => `"${new Date(1.7e12 + row * 6e4).toISOString().slice(0, 19)}",${row},${speedAt(row)},${row % 360}`,
  },
};

async function measure(scenario: string): Promise<Cost> {
  await import("../src/formats/read-data.js");
  const before = { cpu: process.cpuUsage(), resident: process.memoryUsage.rss() };
  const { value } = await loadFile(
    section(() => ({ wind: profile("velocity", { min: 0 }, "wind") })),
    scenario,
  );
  const { user, system } = process.cpuUsage(before.cpu);
  const megabytes = (process.resourceUsage().maxRSS * 1024 - before.resident) / 1e6;
  return { rows: (value.wind as Series).time.length, cpuSeconds: (user + system) / 1e6, megabytes };
}

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "sixpulse-"));
  const [scenario, data] = [join(folder, "wind.yaml"), join(folder, "wind.csv")];
  const lines = [["times as", "rows", "file, MB", "CPU, s", "memory, MB"]];
  try {
    writeFileSync(scenario, "wind: {file: wind.csv}");
    for (const [name, { header, line }] of Object.entries(LAYOUTS)) {
      const [small, large] = [ROWS / 10, ROWS].map((length): Cost => {
        writeFileSync(data, `${header}\n${Array.from({ length }, (_, row) => line(row)).join("\n")}\n`);
        const cost: Cost = JSON.parse(
          execFileSync(process.execPath, [...process.execArgv, THIS_FILE, scenario], { encoding: "utf8" }),
        );
        lines.push([
          name,
          `${cost.rows}`,
          (statSync(data).size / 1e6).toFixed(1),
          cost.cpuSeconds.toFixed(2),
          cost.megabytes.toFixed(0),
        ]);
        return cost;
      });
      const ratios = [large.cpuSeconds / small.cpuSeconds, large.megabytes / small.megabytes];
      lines.push(["  ratio (target: 12 or less)", "10", "", ...ratios.map((ratio) => ratio.toFixed(1))]);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  console.log(table(lines).join("\n"));
}

if (process.argv[1] === THIS_FILE) console.log(JSON.stringify(await measure(process.argv[2])));
