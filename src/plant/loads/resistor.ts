import * as z from "zod";
import { section } from "../../schema/keys.js";
import { nextCorner, profile, valueAt } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";

const schema = section(() => ({
  type: z.literal("resistor"),
  resistance: profile("resistance", { above: 0 }).describe("Across the bus"),
}));

function build({ resistance }: z.output<typeof schema>, wiring: Wiring, key: string): Component {
  const taken = wiring.flow("loads", key);
  return {
    command(ports) {
      if (!ports.loadsShed) ports.loadConductance += 1 / valueAt(resistance, ports.time);
    },
    rates(ports) {
      taken.value = ports.loadsShed ? 0 : ports.busVoltageSquared / valueAt(resistance, ports.time);
    },
    nextBreak: ({ time }) => nextCorner(resistance, time),
  };
}

export const resistorLoad = { schema, build };
