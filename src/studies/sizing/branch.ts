// Ways to branch a simulation: on to an instant, with its inputs held, or with the valves' voltages in its statistics.
import type { Scenario } from "../../scenario/schema.js";
import { holdProfiles } from "../../schema/profile.js";
import type { ForkOptions, Simulation } from "../../stream/simulation.js";
import { TURN, VALVE_VOLTAGES } from "./samples.js";

/** Below this share of the working speed, steps are sized as if at that speed. */
const SLOWEST = 0.05;
/** kg m²: enough to hold any speed. */
const HUGE_INERTIA = 1e15;

/** An unsampled switched branch. */
export const branch = (origin: Simulation, span: number, change?: ForkOptions["change"]): Simulation =>
  origin.fork(span, { signals: [], change });

/** Advances to `time` exactly, past the scenario's end if need be. */
export function advanceTo(simulation: Simulation, time: number): Simulation {
  simulation.duration = time;
  simulation.advance(Infinity);
  return simulation;
}

/** A switched branch that has run on to `time`. */
export const branchAt = (origin: Simulation, time: number): Simulation =>
  time > origin.time ? advanceTo(branch(origin, time - origin.time), time) : branch(origin, periodOf(origin));

/** The electrical period at the present speed, s. */
export function periodOf(simulation: Simulation, speed = simulation.speed): number {
  const { circuit, typicalSpeed } = simulation.standing;
  return TURN / (circuit.polePairs * Math.max(Math.abs(speed), SLOWEST * typicalSpeed));
}

export const withValveVoltages = (scenario: Scenario): Scenario => ({
  ...scenario,
  report: { from: 0, signals: VALVE_VOLTAGES },
});

type Load = Exclude<NonNullable<Scenario["load"]>, unknown[]>;

/** Loads keep their places, since their states go by them. */
export function mapLoads({ load }: Scenario, map: (load: Load) => Load): Scenario["load"] {
  return Array.isArray(load) ? load.map(map) : load && map(load);
}

/** A steady wind in place of profile, gusts and turbulence. */
export function withWind(scenario: Scenario, wind: number): Scenario {
  const { primeMover } = scenario;
  if (primeMover.type !== "wind-turbine") return scenario;
  return { ...scenario, primeMover: { ...primeMover, wind, gusts: [], turbulence: undefined } };
}

/** The simulation's scenario with every input held at its present value, and no events to come. */
export function heldInputs(simulation: Simulation): Scenario {
  const { scenario } = simulation.standing;
  const { time, signals } = simulation.summary();
  const { machine, events, thermal, ...rest } = scenario;
  const load = mapLoads(scenario, (one) =>
    one.type === "vehicle" ? { type: "power", power: signals["vehicle.power"].final } : one,
  );
  // Junction temperatures act back on nothing, and following them costs many steps.
  const held = holdProfiles({ ...rest, load, thermal: thermal && { ...thermal, valves: undefined } }, time);
  // Only a vehicle heeds the limits on discharge. Without one they would just warn of the obvious in a dc short.
  if (held.battery?.limits)
    held.battery = {
      ...held.battery,
      limits: { ...held.battery.limits, dischargeCurrent: undefined, minVoltage: undefined },
    };
  return withWind({ ...held, machine, events: events.filter(({ at }) => at < time) }, signals["wind.speed"]?.final);
}

/** The same with the speed held too: an operating point. */
export function heldPoint(simulation: Simulation): Scenario {
  const held = heldInputs(simulation);
  return { ...held, shaft: held.shaft && { ...held.shaft, inertia: HUGE_INERTIA } };
}
