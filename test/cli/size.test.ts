import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder, sixpulse } from "../support/environment.js";
import { followGuide } from "../support/guides.js";

const CASE = "test/cases/circuits/diode-continuous.yaml";

it("sizes a scenario with no further keys, as JSON", () => {
  const { status, stdout } = sixpulse(["size", CASE, "--json"]);
  const { passed, stresses, cases, assumptions } = JSON.parse(stdout);
  expect([status, passed]).toEqual([0, null]);
  // A third of the mean dc current by ngspice.
  expect(stresses["valve.meanCurrent"].cases.mission.value).toBeCloseTo(41.39 / 3, 1);
  expect(cases.every(({ simulated }) => simulated)).toBe(true);
  expect(assumptions).toContainEqual({ key: "faults.duration", value: 0.1, unit: "s", source: "assumed" });
  for (const { worst, notApplicable, definition } of Object.values<Record<string, unknown>>(stresses))
    expect(definition && (worst ?? notApplicable)).toBeTruthy();
});

it("exits with 1 on a failed check, and writes a report that stands alone and keeps text as text", () => {
  const report = join(scratchFolder(), "report.html");
  const parts = ["faults.cases=[dc-short]", "valve.meanCurrent=15 A", "valve.name=<script>"].flatMap((key) => [
    "--with",
    key,
  ]);
  const { status, stdout } = sixpulse(["size", CASE, ...parts, "--out", report]);
  expect([status, stdout.trim().split("\n").at(-1)]).toEqual([1, "FAIL: valve mean current."]);
  const page = readFileSync(report, "utf8");
  expect(page).toContain("&lt;script&gt;");
  expect(page).not.toMatch(/<script|\b(src|href)=|NaN|undefined/);
  expect(page.match(/role="img"/g)).toHaveLength(8);
});

it("refuses a bad parts file by line and key, and leaves no report", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "parts.yaml"), "valve:\n  meanCurrent: 15 A\n  reverseVoltag: 600 V\n");
  const { status, stderr } = sixpulse([
    "size",
    CASE,
    "--parts",
    join(folder, "parts.yaml"),
    "--out",
    join(folder, "r.html"),
  ]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/parts\.yaml:3: valve\.reverseVoltag: .*reverseVoltage/);
  expect(readdirSync(folder)).toEqual(["parts.yaml"]);
});

it("does not write its report over the parts file", () => {
  const parts = join(scratchFolder(), "parts.json");
  writeFileSync(parts, '{"version": 1}');
  const { status, stderr } = sixpulse(["size", CASE, "--parts", parts, "--out", parts]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("would be lost")]);
  expect(readFileSync(parts, "utf8")).toBe('{"version": 1}');
});

it("does what the guide to the hybrid's bridge says", () => {
  const { folder } = followGuide("guide-bridge.md");
  expect(readFileSync(join(folder, "bridge.html"), "utf8")).toContain("PASS");
}, 400_000);
