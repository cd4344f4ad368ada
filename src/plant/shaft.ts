import type * as z from "zod";
import { refuse } from "../schema/errors.js";
import { nonNegative, positive, quantity, section } from "../schema/keys.js";
import type { Component, Wiring } from "./component.js";
import { twoMassSchema } from "./drivetrain.js";
import { efficiency } from "./keys.js";

export const shaftSchema = section(() => ({
  inertia: positive("inertia")
    .optional()
    .describe("Of everything that turns, referred to the generator; with twoMass, of the generator's side only"),
  viscousFriction: nonNegative("viscousFriction").default(0).describe("Torque per speed, at the generator"),
  initialSpeed: quantity("angularSpeed").default(0).describe("The generator's speed at the start"),
  gearRatio: positive("ratio").default(1).describe("Generator speed over prime-mover speed"),
  gearEfficiency: efficiency().default(1).describe("Power out of the gear over power in, either way"),
  twoMass: twoMassSchema.optional().describe("A flexible shaft between the prime mover and the gear"),
  maxSpeed: positive("angularSpeed")
    .optional()
    .describe("The generator's, above which the run reports overspeed; by default 1.5 times its rated speed"),
}));

/** Friction and stored energy. The solver integrates J dω/dt = shaftTorque − generatorTorque. */
export function buildShaft(
  spec: z.output<typeof shaftSchema> | undefined,
  speedImposed: boolean,
  wiring: Wiring,
): Component {
  const { inertia, viscousFriction = 0, initialSpeed = 0, twoMass } = spec ?? {};
  if (!speedImposed) {
    wiring.inertia = inertia ?? refuse("shaft.inertia", 'is missing; this prime mover needs one, such as "0.5 kg m^2"');
    wiring.initialSpeed = initialSpeed;
    wiring.typicalSpeed = Math.max(wiring.typicalSpeed, Math.abs(initialSpeed));
  } else if (twoMass) refuse("shaft.twoMass", "cannot twist where the generator's speed is imposed; remove it");
  const friction = wiring.flow("losses", "friction");
  const kinetic = speedImposed ? undefined : wiring.store("shaft");
  return {
    command(ports) {
      ports.shaftTorque -= viscousFriction * ports.speed;
      ports.frictionTorque = viscousFriction * Math.abs(ports.speed);
    },
    rates({ speed }) {
      friction.value = viscousFriction * speed * speed;
      if (kinetic) kinetic.value = 0.5 * wiring.inertia * speed * speed;
    },
  };
}
