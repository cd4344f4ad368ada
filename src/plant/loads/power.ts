import * as z from "zod";
import { section } from "../../schema/keys.js";
import { nextCorner, profile, valueAt } from "../../schema/profile.js";
import { requireStiffBus } from "../bus.js";
import type { Component, Wiring } from "../component.js";

const schema = section(() => ({
  type: z.literal("power"),
  power: profile("power").describe("Drawn from the bus; negative feeds it"),
}));

function build({ power }: z.output<typeof schema>, wiring: Wiring, key: string): Component {
  requireStiffBus(wiring, key);
  const taken = wiring.flow("loads", key);
  return {
    command(ports) {
      const wanted = valueAt(power, ports.time);
      ports.powerWanted += wanted;
      taken.value = ports.busLive && !(ports.loadsShed && wanted > 0) ? wanted : 0;
      ports.loadPower += taken.value;
    },
    nextBreak: ({ time }) => nextCorner(power, time),
  };
}

export const powerLoad = { schema, build };
