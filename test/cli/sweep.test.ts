import { once } from "node:events";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadScenario } from "../../src/node.js";
import { summarise } from "../../src/stream/simulation.js";
import { ROOT, findProgram, scratchFolder, sixpulse } from "../support/environment.js";
import { followGuide } from "../support/guides.js";
import { start, startSixpulse, until } from "../support/processes.js";

const CASE = join(ROOT, "test/cases/circuits/diode-continuous.yaml");
const REDIS = findProgram("redis-server");
const read = (folder, file) => (existsSync(join(folder, file)) ? readFileSync(join(folder, file), "utf8") : "");
const rowCount = (folder, file) => read(folder, file).split("\n").length - 2;

describe("sweep", () => {
  it("gives no yield for a two-phase machine", () => {
    const files = ["disc-three-phase", "disc-vandessel"].map(
      (name) => `{file: ${ROOT}/scenarios/machines/${name}.yaml}`,
    );
    const { stdout } = sixpulse(["sweep", "wind-battery", "--mean-wind", "5", "--json", "--vary", `machine=${files}`]);
    const { rows } = JSON.parse(stdout);
    expect(rows.map(({ status }) => status)).toEqual(["ok", "failed"]);
    expect(rows[1].note).toContain("needs three phases");
  });

  it("ranks the runs by the first result that varies", () => {
    const vary = ["--vary", "battery.voltage=24,20,28", "--columns", "time,dc.current.mean"];
    expect(sixpulse(["sweep", CASE, ...vary]).stdout).toMatch(/Greatest dc.current.mean: .* with battery.voltage=20/);
  });

  it("gives a row a run in SI, with the reason for a failure, and plots them", () => {
    const cwd = scratchFolder();
    const vary = ["--vary", "primeMover.speed=400rpm,500rpm", "--vary", "battery.resistance=-1,0.03"];
    const { status, stdout, stderr } = sixpulse(["sweep", CASE, ...vary, "--json", "--plot", "p.svg"], { cwd });
    const { rows, units, scenario } = JSON.parse(stdout);
    expect([status, rows.map((row) => row.status)]).toEqual([0, ["failed", "ok", "failed", "ok"]]);
    expect(rows[0].note).toMatch(/battery.resistance: must be at least 0/);
    expect(stderr).toMatch(/2 of 4 runs failed/);
    expect(rows[1].varied["primeMover.speed"]).toBeCloseTo(41.888, 3);
    // ngspice gives 41.393 A.
    expect(rows[1].results["dc.current.mean"]).toBeCloseTo(41.393, 2);
    expect([units["primeMover.speed"], units["dc.current.mean"], scenario.version]).toEqual(["rad/s", "A", 1]);
    expect(read(cwd, "p.svg")).toContain("primeMover.speed (rpm)");
  });

  it("varies a machine file's geometry and the turbulence, as single runs would on any number of workers", async () => {
    const fixed = { "simulation.duration": 0.3, "machine.model": "quasi-3d" };
    const options = [
      ...Object.entries(fixed).flatMap(([key, value]) => ["--set", `${key}=${value}`]),
      ...["--vary", "machine.magnetGap=18mm,20mm", "primeMover.turbulence.seed=1..2", "--json"],
    ];
    const [one, two] = ["1", "2"].map(
      (workers) => sixpulse(["sweep", "wind-battery", ...options, "--workers", workers]).stdout,
    );
    expect(two).toBe(one);
    const powers = JSON.parse(one).rows.map(({ results }) => results["dc.power.mean"]);
    expect(new Set(powers).size).toBe(4);
    const last = { ...fixed, "machine.magnetGap": "20mm", "primeMover.turbulence.seed": 2 };
    expect(powers[3]).toBeCloseTo(summarise(await loadScenario("wind-battery", last)).signals["dc.power"].mean, 6);
  });

  it("resumes from whole rows, and refuses the rows of another sweep", () => {
    const cwd = scratchFolder();
    const speeds = (top) => writeFileSync(join(cwd, "speed.csv"), `time (s),speed (rpm)\n0,400\n1,${top}\n`);
    const command = ["sweep", CASE, "--set", "primeMover.speed={file: speed.csv}", "--vary", "battery.voltage=20..23"];
    const sweep = (...more) => sixpulse([...command, "--out", "rows.csv", "--workers", "1", ...more], { cwd });
    speeds(500);
    sweep();
    const [header, first, second, third, fourth] = read(cwd, "rows.csv").split("\n");
    // A mark on a row shows that it is kept, and not run again.
    writeFileSync(join(cwd, "rows.csv"), [header, `${third}kept`, first, second.slice(0, 20)].join("\n"));
    expect(sweep().stderr).toMatch(/has 2 of the 4 runs/);
    const resumed = [header, first, second, `${third}kept`, fourth, ""].join("\n");
    expect(read(cwd, "rows.csv")).toBe(resumed);
    speeds(600);
    expect(sweep()).toMatchObject({ status: 2, stderr: expect.stringMatching(/another scenario.*--restart/) });
    expect(read(cwd, "rows.csv")).toBe(resumed);
    expect(sweep("--restart").status).toBe(0);
    expect(read(cwd, "rows.csv")).not.toContain(first);
  });

  it.each([
    [["--vary", "battery.voltge=1,2"], /did you mean "voltage"/],
    [["--vary", "battery.voltage=1,2", "--columns", "dc.current"], /as in dc.current.mean/],
    [["--vary", "battery.voltage=1,2", "--mean-wind", "5"], /must be wind-turbine/],
  ])("refuses %j before any run", (options, message) => {
    const cwd = scratchFolder();
    const { status, stderr } = sixpulse(["sweep", CASE, ...options, "--out", "rows.csv"], { cwd });
    expect(stderr).toMatch(message);
    expect([status, readdirSync(cwd)]).toEqual([2, []]);
  });

  it("matches a generator to a rotor as the guide says", () => {
    const { folder } = followGuide("guide-matching.md");
    expect(read(folder, "matching.svg")).toContain("annual.energy (kWh)");
  });
});

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

describe("sweep --redis", () => {
  it("says that it cannot reach a server, without its password", async () => {
    const url = `redis://:secret@127.0.0.1:${await freePort()}`;
    const { status, stderr } = sixpulse(["sweep", CASE, "--vary", "battery.voltage=24", "--redis", url]);
    expect(stderr).toMatch(/^sixpulse: cannot reach Redis at 127.0.0.1:\d+ .*\n$/);
    expect([status, stderr.includes("secret")]).toEqual([1, false]);
  });

  it.skipIf(!REDIS)("gets every row once from two workers, of which one is killed midway", async () => {
    const [cwd, elsewhere, port] = [scratchFolder(), scratchFolder(), await freePort()];
    const server = start(REDIS, ["--port", `${port}`, "--bind", "127.0.0.1", "--save", ""], { cwd: elsewhere });
    await until(() => server.stdout.includes("Ready to accept"));
    const redis = ["--redis", `redis://127.0.0.1:${port}`];
    // The workers' folder lacks the data file, so the jobs must carry it.
    writeFileSync(join(cwd, "speed.csv"), "time (s),speed (rpm)\n0,400\n20,500\n");
    const changes = ["--set", "primeMover.speed={file: speed.csv}", "--set", "simulation.duration=10"];
    const command = ["sweep", CASE, ...changes, "--vary", "battery.voltage=10..25"];
    const [doomed, survivor] = [1, 2].map(() =>
      startSixpulse(["worker", ...redis, "--workers", "1"], { cwd: elsewhere }),
    );
    await until(() => [doomed, survivor].every(({ stderr }) => stderr.includes("takes jobs")));
    const sweep = startSixpulse([...command, ...redis, "--out", "queued.csv"], { cwd });
    // A worker fetches its next job as it hands one in.
    await until(() => doomed.stderr.includes(" ok"));
    doomed.child.kill("SIGKILL");
    expect(rowCount(cwd, "queued.csv")).toBeLessThan(16);
    expect([await sweep.status, sweep.stderr]).toEqual([0, ""]);
    sixpulse([...command, "--out", "local.csv", "--workers", "1"], { cwd });
    expect(rowCount(cwd, "queued.csv")).toBe(16);
    expect(read(cwd, "queued.csv")).toBe(read(cwd, "local.csv"));
  });
});
