import { describe, expect, it } from "vitest";
import { csvCell, csvHeader, csvRows } from "../../src/exports/csv.js";
import { ThinnedSeries } from "../../src/exports/thinned-series.js";

describe("CSV", () => {
  it("has units in its first line, tidy times and every digit of a value", () => {
    const signals = [
      { name: "dc.current", unit: "A" },
      { name: "battery.soc", unit: "" },
    ];
    const block = {
      time: Float64Array.of(0, 3 * 0.1),
      signals: { "battery.soc": Float64Array.of(0.5, NaN), "dc.current": Float64Array.of(-1 / 3, 2e-9) },
    };
    expect(csvHeader(signals) + csvRows(block, signals)).toBe(
      "time (s),dc.current (A),battery.soc\n0,-0.3333333333333333,0.5\n0.3,2e-9,\n",
    );
  });

  it("keeps text on one line, in one cell, and from being a formula", () => {
    expect(['a,"b"\nc', "=1+1", "@x", -1].map(csvCell)).toEqual(['"a,""b"" c"', "'=1+1", "'@x", "-1"]);
  });
});

describe("a thinned series", () => {
  it("keeps peaks of one sample among many, in order, within its capacity", () => {
    const envelope = new ThinnedSeries(100);
    for (let i = 0; i < 100_000; i++) envelope.add(5 + i / 1000, { 123: 7, 77_777: -9 }[i] ?? Math.sin(i));
    const { x, y } = envelope.points();
    expect(x.length).toBeGreaterThanOrEqual(100);
    expect(x.length).toBeLessThanOrEqual(200);
    expect(x).toEqual(x.toSorted((a, b) => a - b));
    expect([x[y.indexOf(7)], x[y.indexOf(-9)]]).toEqual([5.123, 82.777]);
  });

  it("leaves a short series as it is", () => {
    const envelope = new ThinnedSeries(100);
    [3, 1, 2].forEach((value, i) => envelope.add(i, value));
    expect(envelope.points()).toEqual({ x: [0, 1, 2], y: [3, 1, 2] });
  });
});
