import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BIN, ROOT, scratchFolder, sixpulse } from "../support/environment.js";
import { startSixpulse, until } from "../support/processes.js";

const CASE = join(ROOT, "test/cases/circuits/diode-continuous.yaml");
const PYTHON = ["/usr/bin/python3", "python3"].find((python) => spawnSync(python, ["-c", "import scipy"]).status === 0);

function readCsv(path) {
  const [header, ...rows] = readFileSync(path, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return Object.fromEntries(header.map((title, i) => [title, rows.map((row) => Number(row[i]))]));
}

describe("run --out", () => {
  it("writes the chosen signals and window as CSV, with its record beside it", () => {
    const cwd = scratchFolder();
    const choice = ["--signals", "dc.current,phase.*.current", "--interval", "20us", "--from", "0.1"];
    expect(sixpulse(["run", CASE, "--out", "w.csv", ...choice], { cwd }).status).toBe(0);
    const columns = readCsv(join(cwd, "w.csv"));
    expect(Object.keys(columns).join()).toBe(
      "time (s),dc.current (A),phase.a.current (A),phase.b.current (A),phase.c.current (A)",
    );
    expect([columns["time (s)"][0], columns["time (s)"].at(-1), columns["time (s)"].length]).toEqual([0.1, 0.2, 5001]);
    // ngspice gives 41.393 A.
    expect(columns["dc.current (A)"].reduce((sum, value) => sum + value) / 5001).toBeCloseTo(41.393, 1);
    const record = JSON.parse(readFileSync(join(cwd, "w.csv.json"), "utf8"));
    expect(record).toMatchObject({ sixpulse: expect.stringMatching(/^\d/), scenario: { battery: { voltage: 24 } } });
  });

  it.skipIf(!PYTHON)("writes a MAT file that SciPy reads with the values of the CSV", () => {
    const cwd = scratchFolder();
    const choice = ["--signals", "dc.current,shaft.speed", "--interval", "10us", "--set", "name=Ω 🌀"];
    sixpulse(["run", CASE, "--out", "w.csv", "--out", "w.mat", ...choice], { cwd });
    const script = `import json, scipy.io
m = scipy.io.loadmat("w.mat", simplify_cells=True)
print(json.dumps([m["dc_current"].tolist(), m["time"][-1], m["units"], json.loads(m["scenario"])["name"]]))`;
    const [current, end, units, name] = JSON.parse(spawnSync(PYTHON, ["-c", script], { cwd, encoding: "utf8" }).stdout);
    expect(current).toHaveLength(20_001);
    expect(current).toEqual(readCsv(join(cwd, "w.csv"))["dc.current (A)"]);
    expect(end).toBeCloseTo(0.2, 12);
    expect([units, name]).toEqual([{ time: "s", dc_current: "A", shaft_speed: "rad/s" }, "Ω 🌀"]);
    expect(readdirSync(cwd).sort()).toEqual(["w.csv", "w.csv.json", "w.mat"]);
  });

  it("draws an SVG in which the scenario's name stays text", () => {
    const cwd = scratchFolder();
    sixpulse(["run", CASE, "--out", "w.svg", "--signals", "phase.*.current", "--set", "name=<script>"], { cwd });
    const svg = readFileSync(join(cwd, "w.svg"), "utf8");
    expect(svg.match(/<path /g)).toHaveLength(3);
    expect(svg).toMatch(/<metadata>\{&quot;sixpulse.*polePairs/);
    expect(svg).not.toContain("<script>");
  });

  it.each([
    [["--out", "missing/w.csv"], /its folder does not exist/],
    [["--out", "w.xlsx"], /end it in .csv, .mat or .svg/],
    [["--out", "link.csv", "--set", "primeMover.speed={file: speed.csv}"], /link.csv is an input/],
    [["--out", "w.csv", "--interval", "1ns"], /over the limit of 50 million rows/],
    [["--out", "w.csv", "--signals", "dc.curent"], /did you mean "dc.current"/],
  ])("refuses %j before the run, and leaves nothing", (options, message) => {
    const cwd = scratchFolder();
    copyFileSync(CASE, join(cwd, "s.yaml"));
    writeFileSync(join(cwd, "speed.csv"), "time (s),speed (rpm)\n0,400\n1,500\n");
    symlinkSync("speed.csv", join(cwd, "link.csv"));
    const { status, stderr } = sixpulse(["run", "s.yaml", ...options], { cwd });
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
    expect(readdirSync(cwd).sort()).toEqual(["link.csv", "s.yaml", "speed.csv"]);
  });

  it("keeps a good file through Ctrl-C", async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "w.csv"), "good");
    const run = startSixpulse(["run", CASE, "--out", "w.csv", "--realtime", "0.001"], { cwd });
    const partial = join(cwd, `w.csv.${run.child.pid}.part`);
    await until(() => statSync(partial, { throwIfNoEntry: false })?.size > 0);
    run.child.kill("SIGINT");
    expect([await run.status, run.stderr, readdirSync(cwd)]).toEqual([130, "", ["w.csv"]]);
    expect(readFileSync(join(cwd, "w.csv"), "utf8")).toBe("good");
  });

  it("keeps a good file when there is no room for the new one", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "w.csv"), "good");
    const limited = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, BIN, "run", CASE, "--out", "w.csv"];
    const { status, stderr } = spawnSync("sh", limited, { cwd, encoding: "utf8" });
    expect(stderr).toMatch(/^sixpulse: cannot write w.csv: [^\n]*\n$/);
    expect([status, readFileSync(join(cwd, "w.csv"), "utf8"), existsSync(join(cwd, "w.csv.json"))]).toEqual([
      1,
      "good",
      false,
    ]);
  });

  it("ends quietly when its reader closes the pipe", async () => {
    const run = startSixpulse(["run", CASE, "--out", "-", "--set", "simulation.duration=1000"]);
    await until(() => run.stdout.startsWith("time (s),"));
    run.child.stdout.destroy();
    expect([await run.status, run.stderr]).toEqual([0, ""]);
  });
});
