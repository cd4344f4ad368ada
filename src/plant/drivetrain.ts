import type * as z from "zod";
import { clamp } from "../numerics/interpolation.js";
import { nonNegative, positive, section } from "../schema/keys.js";
import type { Component, Wiring } from "./component.js";

export const twoMassSchema = section(() => ({
  inertia: positive("inertia").describe("The prime mover's, at its own shaft"),
  stiffness: positive("torsionalStiffness").describe("At the prime mover's own shaft"),
  damping: nonNegative("viscousFriction").default(0).describe("Torque per rate of twist, at that shaft"),
}));
type TwoMass = z.output<typeof twoMassSchema>;

/** Below this share of working speed the gear's friction fades to zero, so that it does not chatter at rest. */
const CREEP = 0.005;

/** Puts the prime mover's components between those that give it its speed and take its torque to the generator. */
export function buildDrivetrain(
  spec: { gearEfficiency: number; twoMass?: TwoMass } | undefined,
  primeMover: Component[],
  wiring: Wiring,
): Component[] {
  const gear = buildGear(spec?.gearEfficiency ?? 1, wiring);
  if (spec?.twoMass) {
    const { speed, spring } = buildTwoMass(spec.twoMass, wiring);
    return [speed, ...primeMover, spring, gear];
  }
  const rigid: Component = {
    command(ports) {
      ports.moverSpeed = ports.speed / wiring.gearRatio;
    },
  };
  return [rigid, ...primeMover, gear];
}

function buildGear(efficiency: number, wiring: Wiring): Component {
  const loss = efficiency < 1 ? wiring.flow("losses", "gear") : undefined;
  return {
    command(ports) {
      const torque = ports.moverTorque / wiring.gearRatio;
      ports.shaftTorque += torque;
      if (!loss) return;
      const lostShare = torque * ports.speed >= 0 ? 1 - efficiency : 1 / efficiency - 1;
      const friction = lostShare * Math.abs(torque) * clamp(ports.speed / (CREEP * wiring.typicalSpeed), -1, 1);
      ports.shaftTorque -= friction;
      loss.value = friction * ports.speed;
    },
  };
}

/** `spring` accelerates the prime mover, and leaves the torque in the shaft as `moverTorque` for the gear. */
function buildTwoMass({ inertia, stiffness, damping }: TwoMass, wiring: Wiring): Record<"speed" | "spring", Component> {
  const { gearRatio } = wiring;
  const typicalSpeed = wiring.typicalSpeed / gearRatio;
  const reducedInertia = 1 / (1 / inertia + 1 / (wiring.inertia * gearRatio ** 2));
  // The torsional mode swings through a small part of the speed, so that is what error control must resolve.
  const swing = 0.01 * typicalSpeed;
  const moverSpeed = wiring.state("shaft.moverSpeed", wiring.initialSpeed / gearRatio, swing);
  const twist = wiring.state("shaft.twist", 0, swing * Math.sqrt(reducedInertia / stiffness));
  const speedSignal = wiring.signal("primeMover.speed", "rad/s");
  const torque = wiring.signal("shaft.torque", "N m");
  const loss = wiring.flow("losses", "shaftDamping");
  const kinetic = wiring.store("primeMover");
  const elastic = wiring.store("shaftTwist");
  return {
    speed: {
      command(ports) {
        ports.moverSpeed = speedSignal.value = moverSpeed.value;
      },
    },
    spring: {
      command(ports) {
        twist.rate = moverSpeed.value - ports.speed / gearRatio;
        torque.value = stiffness * twist.value + damping * twist.rate;
        moverSpeed.rate = (ports.moverTorque - torque.value) / inertia;
        ports.moverTorque = torque.value;
        loss.value = damping * twist.rate ** 2;
        kinetic.value = 0.5 * inertia * moverSpeed.value ** 2;
        elastic.value = 0.5 * stiffness * twist.value ** 2;
      },
    },
  };
}
