import * as z from "zod";
import { section } from "../../schema/keys.js";
import { nextCorner, profile, valueAt } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";

const schema = section(() => ({
  type: z.literal("current"),
  current: profile("current").describe("Drawn from the bus, whatever its voltage"),
}));

function build({ current }: z.output<typeof schema>, wiring: Wiring, key: string): Component {
  const taken = wiring.flow("loads", key);
  return {
    command(ports) {
      if (!ports.loadsShed) ports.loadCurrent += valueAt(current, ports.time);
    },
    rates(ports) {
      taken.value = ports.loadsShed ? 0 : ports.busVoltage * valueAt(current, ports.time);
    },
    nextBreak: ({ time }) => nextCorner(current, time),
  };
}

export const currentLoad = { schema, build };
