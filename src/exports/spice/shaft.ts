import type { Plant } from "../../plant/plant.js";
import { Rotor } from "../../plant/wind/rotor.js";
import type { Scenario } from "../../scenario/schema.js";
import { refuse } from "../../schema/errors.js";
import { valueAt } from "../../schema/profile.js";
import { USE_AT } from "./coverage.js";
import { type Deck, line, table } from "./deck.js";

const ROTOR_POINTS = 180;
const MOST_WIND_POINTS = 100_000;

type Turbine = Extract<Scenario["primeMover"], { type: "wind-turbine" }>;

/** The generator's mechanical speed and electrical angle, as terms of an expression. */
export interface Rotation {
  speed: string;
  angle: string;
  /** rad/s, where it is imposed, constant and forward, so that plain sine sources will do. */
  steadySpeed?: number;
}

export function addRotation(deck: Deck, { primeMover }: Scenario, polePairs: number): Rotation {
  const imposed = primeMover.type === "speed" ? primeMover.speed : undefined;
  const { electricalAngle } = deck.start;
  if (typeof imposed === "number" && imposed > 0) {
    const turned = line`${polePairs * imposed}*time`;
    const angle = electricalAngle === 0 ? turned : line`(${turned}+${electricalAngle})`;
    return { speed: line`${imposed}`, angle, steadySpeed: imposed };
  }
  deck.section("Rotation: v(speed) is mechanical rad/s, v(angle) electrical rad.");
  if (imposed !== undefined) deck.add(`Vspeed speed 0 ${deck.waveform(imposed)}`);
  deck.add(`Gangle 0 angle speed 0 ${polePairs}`, line`Cangle angle 0 1 ic=${electricalAngle}`);
  if (electricalAngle !== 0) deck.add(line`.ic v(angle)=${electricalAngle}`);
  deck.probes.set("shaft.speed", "v(speed)");
  return { speed: "v(speed)", angle: "v(angle)" };
}

/** Points of Cp/λ up to three times the best tip-speed ratio, and a few far beyond for a spinning rotor in a calm. */
function ratiosFor(rotor: Rotor, corners: readonly number[]): number[] {
  const near = Array.from({ length: ROTOR_POINTS + 1 }, (_, i) => (3 * rotor.bestRatio * i) / ROTOR_POINTS);
  const far = Array.from({ length: 20 }, (_, i) => 3 * rotor.bestRatio * 1.2 ** (i + 1));
  return [...new Set([...near, ...far, ...corners].map((ratio) => Number(ratio.toPrecision(6))))].sort((a, b) => a - b);
}

/** The wind's profile, with gusts and turbulence sampled from the simulation's own wind. */
function addWind(deck: Deck, { wind, gusts, turbulence }: Turbine, plant: Plant): string {
  const mean = deck.term("wind", wind);
  if (gusts.length === 0 && !turbulence) return mean;
  const interval = Math.min(...gusts.map(({ duration }) => duration / 100), 1 / (20 * (turbulence?.maxFrequency ?? 0)));
  const count = Math.ceil(deck.duration / interval);
  if (count > MOST_WIND_POINTS)
    refuse("simulation.duration", `is too long for a netlist to list its wind; shorten it, or ${USE_AT}`);
  const times = Array.from({ length: count + 1 }, (_, i) => i * interval);
  const added = times.map((time) => {
    plant.command(time, plant.initialSpeed);
    return plant.ports.windSpeed - valueAt(wind, time);
  });
  deck.add(`Bgusty gusty 0 V=${mean}+${table("time", times, added)}`);
  return "v(gusty)";
}

/** At the prime mover's own shaft. */
function driveTorque(deck: Deck, { primeMover }: Scenario, plant: Plant): string {
  if (primeMover.type === "torque") return deck.term("drive", primeMover.torque);
  if (primeMover.type !== "wind-turbine") throw new Error(`no netlist for a ${primeMover.type} prime mover`);
  const { radius, airDensity, cp, pitch } = primeMover;
  if (typeof pitch !== "number")
    refuse("primeMover.pitch", `a netlist cannot express a changing pitch; give one angle, or ${USE_AT}`);
  const rotor = new Rotor(cp, pitch);
  const ratios = ratiosFor(rotor, Array.isArray(cp) ? cp.map(([ratio]) => ratio) : "cp" in cp ? cp.tipSpeedRatio : []);
  const wind = addWind(deck, primeMover, plant);
  const ratio = line`v(speed)*${radius / plant.gearRatio}/max(${wind},1e-6)`;
  const coefficient = table(
    ratio,
    ratios,
    ratios.map((at) => rotor.torqueCoefficient(at, pitch)),
  );
  return line`${0.5 * airDensity * Math.PI * radius ** 3}*${wind}*${wind}*${coefficient}`;
}

export function addFreeShaft(deck: Deck, scenario: Scenario, plant: Plant, generatorTorque: string): void {
  const { inertia, initialSpeed, viscousFriction, gearRatio } = scenario.shaft!;
  deck.section("Shaft: a current is a torque, and capacitance is inertia.");
  deck.add(
    line`Cshaft speed 0 ${inertia!} ic=${initialSpeed}`,
    line`.ic v(speed)=${initialSpeed}`,
    line`Bdrive 0 speed I=${driveTorque(deck, scenario, plant)}${gearRatio === 1 ? "" : line`/${gearRatio}`}`,
    `Bgenerator speed 0 I=${generatorTorque}`,
  );
  if (viscousFriction > 0) deck.add(line`Rfriction speed 0 ${1 / viscousFriction}`);
  plant.machine.drag.forEach(({ speed, torque }, i) => {
    const bothWays = (values: number[]): number[] => [
      ...values
        .slice(1)
        .map((v) => -v)
        .reverse(),
      0,
      ...values.slice(1),
    ];
    deck.add(`Bdrag${i} speed 0 I=${table("v(speed)", bothWays(speed), bothWays(torque))}`);
  });
}
