import * as z from "zod";
import { section } from "../../schema/keys.js";
import { nextCorner, profile, valueAt } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";

const schema = section(() => ({
  type: z.literal("torque"),
  torque: profile("torque").describe("At the prime mover's own shaft, before the gear"),
}));

function build({ torque }: z.output<typeof schema>, wiring: Wiring): Component {
  const source = wiring.flow("sources", "primeMover");
  return {
    command(ports) {
      ports.moverTorque = valueAt(torque, ports.time);
      source.value = ports.moverTorque * ports.moverSpeed;
    },
    nextBreak: ({ time }) => nextCorner(torque, time),
  };
}

export const imposedTorque = { schema, build };
