import { describe, expect, it } from "vitest";
import { spiceNetlist } from "../../../src/exports/spice/netlist.js";
import { NGSPICE, ngspice } from "../../support/ngspice.js";
import { LINE_PEAK, OMEGA, errorOf, scenarioWith, sized, valueOf } from "./support.js";

const CHARGER = {
  resistance: 0.1,
  inductance: 2e-3,
  rectifier: { type: "diode", forwardVoltage: 0.8, onResistance: 0.005 },
  battery: { voltage: 130, resistance: 0.1 },
};
const CAPACITOR = { capacitance: 1e-3, esr: 0.02 };
const ratingOf = (sizing, key) => sizing.ratings.find((rating) => rating.key === key);

describe.skipIf(!NGSPICE)("a dc short behind a choke, against ngspice", () => {
  const keys = { ...CHARGER, dcLink: { inductance: 1e-3, ...CAPACITOR } };
  const { stresses } = sized(keys, ["dc-short"], { faults: { resistance: 0.01 } });
  const period = 0.02;
  /** The netlist measures valve 1, which has another valve's course if the fault comes that many sixths of a period sooner. */
  const valveOne = ({ fault, signal }, from, length, delay = 0) => {
    const shift = (period * (7 - Number(signal.split(".")[1]))) / 6 + delay;
    const events = [{ at: fault.time + shift, action: "dc-short", resistance: 0.01 }];
    const scenario = scenarioWith({
      ...keys,
      events,
      report: { from: from + shift },
      simulation: { duration: from + shift + length },
    });
    const measured = ngspice(spiceNetlist(scenario, { steps: 400, method: "gear" }));
    return { max: measured.valve_1_current_max, rms: measured.valve_1_current_rms };
  };

  it("has its peak current, and other angles are milder", () => {
    const peak = stresses["valve.peakCurrent"].worst;
    const peakAfter = (degrees) => valveOne(peak, peak.fault.time, 0.03, (period * degrees) / 360).max;
    expect(errorOf(peak.value, peakAfter(0))).toBeLessThan(0.002);
    for (const degrees of [-25, 25, 120]) expect(peakAfter(degrees)).toBeLessThan(0.997 * peak.value);
  });

  it("has its I²t and its rms over the windows that are reported", () => {
    const [i2t, rms] = ["valve.i2t", "valve.rmsCurrent"].map((name) => stresses[name].worst);
    expect(errorOf(i2t.value, 0.01 * valveOne(i2t, i2t.time, 0.01).rms ** 2)).toBeLessThan(0.004);
    expect(errorOf(rms.value, valveOne(rms, rms.time, period).rms)).toBeLessThan(0.003);
  });
});

describe("battery loss", () => {
  const driven = { ...CHARGER, dcLink: CAPACITOR, primeMover: { type: "torque", torque: 6 } };

  it("is unbounded without a capacitor, and fails any datasheet", () => {
    const sizing = sized(CHARGER, ["battery-loss"], { valve: { reverseVoltage: "10 kV" } });
    expect(sizing.stresses["valve.reverseVoltage"].worst).toMatchObject({
      case: "battery-loss",
      status: "unbounded",
      value: null,
    });
    expect(ratingOf(sizing, "valve.reverseVoltage")).toMatchObject({ required: null, verdict: "fail" });
    expect(valueOf(sizing, "valve.reverseVoltage")).toBeLessThan(LINE_PEAK);
  });

  it("is unbounded too where only a dump load that may be off could take the current", () => {
    const load = { type: "dump", resistance: 5, onVoltage: 131, offVoltage: 120, responseTime: 0.01 };
    expect(sized({ ...CHARGER, load }, ["battery-loss"]).stresses["bus.peakVoltage"].worst.status).toBe("unbounded");
  });

  it("follows a runaway to where friction takes the torque", () => {
    const sizing = sized({ ...driven, shaft: { inertia: 0.01, viscousFriction: 0.01, initialSpeed: OMEGA } }, [
      "battery-loss",
    ]);
    expect(errorOf(valueOf(sizing, "generator.topSpeed", "battery-loss"), 600)).toBeLessThan(0.002);
    expect(
      errorOf(valueOf(sizing, "capacitor.peakVoltage", "battery-loss"), (LINE_PEAK * 600) / OMEGA - 1.6),
    ).toBeLessThan(0.005);
  });

  it("gives no number for a runaway that goes on, however slowly", () => {
    const sizing = sized({ ...driven, shaft: { inertia: 1e5, initialSpeed: OMEGA } }, ["battery-loss"]);
    for (const figure of ["generator.topSpeed", "capacitor.peakVoltage", "valve.reverseVoltage"])
      expect(sizing.stresses[figure].worst, figure).toMatchObject({ status: "unsettled", value: null });
  });

  it("does not apply without a battery", () => {
    const sizing = sized({ load: { type: "resistor", resistance: 5 } }, ["battery-loss"], {
      battery: { chargeRate: 1 },
    });
    expect(sizing.cases.find(({ name }) => name === "battery-loss")).toMatchObject({ simulated: false });
    expect(ratingOf(sizing, "battery.chargeRate")).toMatchObject({
      verdict: "unchecked",
      reason: "there is no battery",
    });
    expect(sizing.passed).toBeNull();
  });
});

it("gives no current for a short that only the assumed resistance limits, and no di/dt without inductance", () => {
  const sizing = sized({ inductance: 0, load: { type: "resistor", resistance: 5 } }, ["dc-short"]);
  expect(sizing.stresses["valve.i2t"].worst).toMatchObject({ case: "dc-short", status: "unbounded" });
  expect(sizing.stresses["valve.currentSlope"].cases.mission.status).toBe("unbounded");
});

describe("a forced jump", () => {
  const outcomesOf = (sizing) => sizing.cases.flatMap(({ outcomes }) => outcomes.map(({ name }) => name));
  const statusesOf = ({ stresses }) =>
    ["battery.peakCurrent", "bus.peakVoltage"].map((figure) => stresses[figure].worst.status);
  const reconnected = {
    ...CHARGER,
    battery: { voltage: 130, resistance: 0 },
    events: [
      { at: 0.07, action: "battery-disconnect" },
      { at: 0.09, action: "battery-reconnect" },
    ],
  };

  it("of an inductor's current leaves the voltages unbounded, and is an outcome of its case and no warning", () => {
    const sizing = sized(CHARGER, ["battery-loss"]);
    expect(outcomesOf(sizing)).toEqual(["voltage-impulse"]);
    expect(statusesOf(sizing)).toEqual(["ok", "unbounded"]);
    expect(sizing.warnings.join()).not.toContain("jump");
  });

  it("of a capacitor's voltage leaves the battery's current unbounded, unless an ESR is in the way", () => {
    const sizing = sized({ ...reconnected, dcLink: { capacitance: 1e-3 } });
    expect(outcomesOf(sizing)).toEqual(["current-impulse"]);
    expect(statusesOf(sizing)).toEqual(["unbounded", "ok"]);
    expect(statusesOf(sized({ ...reconnected, dcLink: CAPACITOR }))).toEqual(["ok", "ok"]);
  });

  it("of one kind does not hide a later one of the other", () => {
    const events = [...reconnected.events, { at: 0.1, action: "phase-open", phase: "a" }];
    const sizing = sized({ ...reconnected, events, dcLink: { capacitance: 1e-3 } });
    expect(outcomesOf(sizing)).toEqual(["current-impulse", "voltage-impulse"]);
    expect(statusesOf(sizing)).toEqual(["unbounded", "unbounded"]);
  });
});

it("dates a peak that a slow rise reaches at the end of that rise", () => {
  const speed = [
    [0, OMEGA],
    [2, 1.01 * OMEGA],
  ];
  const load = { type: "resistor", resistance: 5 };
  const { stresses } = sized({ primeMover: { type: "speed", speed }, load, simulation: { duration: 2 } });
  for (const figure of ["generator.topSpeed", "bus.peakVoltage", "valve.peakCurrent"])
    expect(stresses[figure].worst.time, figure).toBeGreaterThan(1.9);
});

it("takes a slow machine's working speed from its captured EMF, and does not think it at rest", () => {
  const speed = 0.2;
  const meanCurrent = (machine) => {
    const keys = {
      machine: { type: "circuit", polePairs: 40, resistance: 1, inductance: 0.01, ...machine },
      primeMover: { type: "torque", torque: 5000 },
      shaft: { inertia: 1e9, initialSpeed: speed },
      load: { type: "resistor", resistance: 5 },
      simulation: { duration: 5 },
    };
    return valueOf(sized(keys), "valve.meanCurrent");
  };
  const capture = { frequency: (40 * speed) / (2 * Math.PI), harmonics: [{ order: 1, peak: 100 }] };
  const captured = meanCurrent({ emf: { capture, measured: "phase" } });
  expect(errorOf(captured, meanCurrent({ emf: { phasePeak: 100, speed } }))).toBeLessThan(0.001);
});

it("opens a valve without a spike, and sees the dc current fall to zero once a period", () => {
  const sizing = sized({ ...CHARGER, inductance: 1e-4, resistance: 1 }, ["valve-open"]);
  expect(sizing.stresses["valve.reverseVoltage"].worst.status).toBe("ok");
  const [ripple, peak] = ["bus.currentRipple", "valve.peakCurrent"].map((name) => valueOf(sizing, name, "valve-open"));
  expect(errorOf(ripple, peak)).toBeLessThan(0.005);
});

it("rates an inrush as a surge, and not as a continuous current", () => {
  const sizing = sized({
    resistance: 0.05,
    inductance: 1e-4,
    dcLink: { capacitance: 0.01 },
    load: { type: "resistor", resistance: 20 },
  });
  expect(ratingOf(sizing, "valve.surgeCurrent").stress.case).toBe("start-up");
  expect(errorOf(ratingOf(sizing, "valve.meanCurrent").required, (1.5 * LINE_PEAK) / 20 / 3)).toBeLessThan(0.05);
  expect(sizing.warnings.join()).toContain("start-up");
});

it.each(["switched", "averaged"])(
  "finds a short peak in a long %s mission, and strikes faults at top speed",
  (fidelity) => {
    const speed = [
      [0, OMEGA],
      [41.2, OMEGA],
      [41.4, 1.2 * OMEGA],
      [41.6, 1.2 * OMEGA],
      [41.8, OMEGA],
    ];
    const keys = { ...CHARGER, battery: { ...CHARGER.battery, capacity: "10 Ah" } };
    const long = sized({ ...keys, primeMover: { type: "speed", speed }, simulation: { duration: 50, fidelity } }, [
      "terminal-short",
    ]);
    const held = sized({ ...keys, primeMover: { type: "speed", speed: 1.2 * OMEGA } }, ["terminal-short"]);
    for (const figure of ["valve.meanCurrent", "valve.rmsCurrent", "valve.peakCurrent", "battery.chargeRate"]) {
      expect(errorOf(valueOf(long, figure), valueOf(held, figure)), figure).toBeLessThan(0.005);
      expect(long.stresses[figure].cases.mission.time).toBeCloseTo(41.5, 0);
    }
    expect(errorOf(valueOf(long, "battery.chargeRate"), (3 * valueOf(long, "valve.meanCurrent")) / 10)).toBeLessThan(
      0.005,
    );
    const [sustained, steady] = [long, held].map((sizing) =>
      valueOf(sizing, "generator.shortCircuitCurrent", "terminal-short"),
    );
    expect(errorOf(sustained, steady)).toBeLessThan(0.001);
    expect(long.cases.find(({ name }) => name === "terminal-short").onsets[0].speed).toBeCloseTo(1.2 * OMEGA, 0);
    expect(valueOf(long, "generator.peakCurrent", "terminal-short")).toBeGreaterThan(
      0.995 * valueOf(held, "generator.peakCurrent", "terminal-short"),
    );
  },
);

it("finds the short from light load that is worse than that at top speed and heaviest load", () => {
  const keys = { ...CHARGER, resistance: 0.02, battery: { voltage: 100, resistance: 0.1 } };
  const peakAt = (speed, duration) =>
    sized({ ...keys, primeMover: { type: "speed", speed }, simulation: { duration } }, ["terminal-short"]).stresses[
      "generator.peakCurrent"
    ].worst;
  const rising = [
    [0.2, 0.62 * OMEGA],
    [1, OMEGA],
  ];
  const [mission, light, heavy] = [peakAt(rising, 1), peakAt(0.62 * OMEGA, 0.2), peakAt(OMEGA, 0.2)];
  expect(light.value).toBeGreaterThan(1.05 * heavy.value);
  expect(errorOf(mission.value, light.value)).toBeLessThan(0.01);
});

it("warns of a battery beyond its limits in the mission, and not of its discharge into a long short", () => {
  const warnings = (limits) =>
    sized({ ...CHARGER, battery: { ...CHARGER.battery, limits }, simulation: { duration: 1.5 } }, ["dc-short"], {
      faults: { duration: 1.5 },
    }).warnings;
  expect(warnings({ dischargeCurrent: 50, minVoltage: 100 })).toEqual(warnings({}));
  expect(warnings({ chargeCurrent: 1 }).join()).toContain("limits.chargeCurrent");
});

it("rates the battery of a generator that stands still", () => {
  const keys = { ...CHARGER, primeMover: { type: "speed", speed: 0 }, load: { type: "current", current: 20 } };
  const sizing = sized(keys, ["dc-short"], { battery: { capacity: "10 Ah" } });
  expect(valueOf(sizing, "battery.dischargeRate")).toBeCloseTo(2, 6);
  expect(sizing.cases.find(({ name }) => name === "dc-short").simulated).toBe(false);
});

it("passes nothing on a mission that stops early", () => {
  const sizing = sized({ ...CHARGER, load: { type: "power", power: "1 MW" } }, [], {
    valve: { reverseVoltage: "10 kV" },
    battery: { chargeRate: "2 C" },
  });
  expect(sizing.passed).toBe(false);
  expect(sizing.warnings.join()).toContain("bus-collapse");
});

it("applies margins in the safe direction", () => {
  const keys = { ...CHARGER, rectifier: { ...CHARGER.rectifier, type: "thyristor", firingAngle: 0.3 } };
  const plain = sized(keys);
  const [voltage, time] = ["valve.reverseVoltage", "valve.turnOffTime"].map((name) => plain.stresses[name].worst.value);
  const verdicts = (share) =>
    sized(keys, [], {
      valve: { reverseVoltage: 2 * voltage * share, turnOffTime: time / 1.5 / share },
    }).ratings.flatMap(({ verdict }) => verdict ?? []);
  expect(verdicts(1.01)).toEqual(["pass", "pass"]);
  expect(verdicts(0.99)).toEqual(["fail", "fail"]);
});
