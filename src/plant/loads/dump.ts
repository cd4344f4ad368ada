import * as z from "zod";
import { refuse } from "../../schema/errors.js";
import { positive, section } from "../../schema/keys.js";
import type { Component, Wiring } from "../component.js";
import { lag } from "../keys.js";
import { Latch } from "../latch.js";

const schema = section(() => ({
  type: z.literal("dump"),
  resistance: positive("resistance").describe("Across the bus while it is on"),
  onVoltage: positive("voltage").describe("It switches on when the bus rises to this"),
  offVoltage: positive("voltage").describe("It switches off when the bus falls to this"),
  responseTime: lag().default(0.1).describe("Time constant of the filter through which it sees the bus"),
}));

function build(spec: z.output<typeof schema>, wiring: Wiring, key: string): Component {
  const { resistance, onVoltage, offVoltage, responseTime } = spec;
  if (offVoltage >= onVoltage) refuse(`${key}.offVoltage`, "must be below onVoltage");
  const sensed = wiring.state(`${key}.sensedVoltage`, wiring.initialBusVoltage, onVoltage);
  const dumping = new Latch(wiring, `${key}.on`);
  const power = wiring.signal(`${key}.dumpedPower`, "W");
  const taken = wiring.flow("loads", key);
  const toSwitch = (): number => (dumping.on ? sensed.value - offVoltage : onVoltage - sensed.value) / onVoltage;
  return {
    command(ports) {
      if (dumping.on) ports.loadConductance += 1 / resistance;
    },
    rates(ports) {
      sensed.rate = (ports.busVoltage - sensed.value) / responseTime;
      taken.value = power.value = dumping.on ? ports.busVoltageSquared / resistance : 0;
    },
    update({ time }) {
      if (toSwitch() <= 0) dumping.set(!dumping.on, time);
    },
    guard: toSwitch,
    results: ({ time }) => ({
      [`${key}.switchings`]: { value: dumping.count, unit: "" },
      [`${key}.timeOn`]: { value: dumping.timeOn(time), unit: "s" },
    }),
  };
}

export const dumpLoad = { schema, build };
