import * as z from "zod";
import { section } from "../../schema/keys.js";
import { nextCorner, peakOf, profile, valueAt } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";

const schema = section(() => ({
  type: z.literal("speed"),
  speed: profile("angularSpeed").describe("The generator's speed, held whatever torque that takes"),
}));

function build({ speed }: z.output<typeof schema>, wiring: Wiring): Component {
  wiring.initialSpeed = valueAt(speed, 0);
  wiring.typicalSpeed = peakOf(speed) || wiring.typicalSpeed;
  const source = wiring.flow("sources", "primeMover");
  return {
    command(ports) {
      ports.speed = valueAt(speed, ports.time);
    },
    rates(ports) {
      source.value = ports.generatorPower - ports.shaftTorque * ports.speed;
    },
    nextBreak: ({ time }) => nextCorner(speed, time),
  };
}

export const imposedSpeed = { schema, build };
