import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BIN, ROOT, scratchFolder, sixpulse } from "../support/environment.js";
import { startSixpulse } from "../support/processes.js";

const CASE = join(ROOT, "test/cases/circuits/diode-continuous.yaml");
const node = (...args) => spawnSync(process.execPath, args, { encoding: "utf8" });

describe("a short run", () => {
  it("loads none of Node's networking, terminal or process modules", () => {
    const probe = join(scratchFolder(), "probe.cjs");
    writeFileSync(probe, 'process.on("exit", () => process._rawDebug(JSON.stringify(process.moduleLoadList)));');
    const loaded = (...args) => JSON.parse(node("--require", probe, ...args).stderr);
    const bare = loaded("-e", "0");
    const added = loaded(BIN, "run", CASE).filter((name) => !bare.includes(name));
    expect(added.filter((name) => / (net|tty|child_process|perf_hooks|worker_threads)$/.test(name))).toEqual([]);
  });

  it("stores bytecode where the package came without any for this Node, and gives the same result with it", () => {
    const copy = scratchFolder();
    cpSync(join(ROOT, "dist/cli"), join(copy, "cli"), { recursive: true, filter: (path) => !/bytecode$/.test(path) });
    cpSync(BIN, join(copy, "sixpulse.cjs"));
    const stored = () => readdirSync(join(copy, "cli")).filter((name) => !name.endsWith(".cjs"));
    const run = (file) => node(join(copy, "sixpulse.cjs"), "run", file, "--json");

    expect([run(copy).status, stored()]).toEqual([2, []]);
    const first = run(CASE);
    expect(stored()).toContainEqual(expect.stringMatching(/^core-.*\.bytecode$/));
    expect([first.status, run(CASE).stdout]).toEqual([0, first.stdout]);
  });
});

describe("options before the scenario's name", () => {
  it.each([[["--realtime"]], [["--realtime", "50"]], [["--json", "--realtime"]]])("run %j", (options) => {
    const { status, stdout } = sixpulse(["run", ...options, CASE, "--json"]);
    expect([status, JSON.parse(stdout).time]).toEqual([0, 0.2]);
  });

  it("sweep --vary", () => {
    const vary = ["--vary", "battery.voltage=20,24", "battery.resistance=0.03"];
    const { rows } = JSON.parse(sixpulse(["sweep", ...vary, CASE, "--json", "--workers", "1"]).stdout);
    expect(rows.map(({ varied }) => Object.values(varied))).toEqual([
      [20, 0.03],
      [24, 0.03],
    ]);
  });

  it.each([
    [["run", "--realtime", "2"], /missing required argument 'scenario'/],
    [["run", CASE, "--realtime", "fast"], /--realtime takes a factor/],
    [["run", "--json", CASE, "--realtime", "fast"], /--realtime takes a factor/],
    [["sweep", "--vary", "battery.voltage"], /missing required argument 'scenario'/],
  ])("leaves a real mistake as it is: %j", (args, message) => {
    const { status, stderr } = sixpulse(args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

it.each([[["run", CASE]], [["sweep", CASE, "--vary", "battery.voltage=20,24", "--workers", "1"]], [["--help"]]])(
  "ends quietly when its reader has gone: %j",
  async (args) => {
    const running = startSixpulse(args);
    running.child.stdout.destroy();
    expect([await running.status, running.stderr]).toEqual([0, ""]);
  },
);
