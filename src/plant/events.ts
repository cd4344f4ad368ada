import * as z from "zod";
import { refuse } from "../schema/errors.js";
import { byKey, count, nonNegative, oneOf, positive, section } from "../schema/keys.js";
import type { Circuit } from "./circuit.js";
import type { Component, Wiring } from "./component.js";

const at = nonNegative("time").describe("When it happens");
const valve = count(1, 6).describe("1, 3, 5 lead from a, b, c to the positive rail; 4, 6, 2 from the negative rail");

/** What the circuit is without each fault. */
const SOUND = {
  "terminal-short": { terminalShort: undefined },
  "dc-short": { busShortResistance: undefined },
  "valve-open": { openValves: 0 },
  "valve-short": { shortedValves: 0 },
  "phase-open": { openPhases: 0 },
  "gate-loss": { lostGates: 0 },
} satisfies Record<string, Partial<Circuit>>;
type Fault = keyof typeof SOUND;

export const eventSchema = byKey("action", [
  section(() => ({
    at,
    action: z.literal("terminal-short"),
    phases: oneOf(["abc", "ab", "bc", "ca", "ac", "ba", "cb"]).default("abc").describe("The phases that are joined"),
    resistance: nonNegative("resistance").default(0).describe("From each phase to the common point"),
  })),
  section(() => ({
    at,
    action: z.literal("dc-short"),
    resistance: nonNegative("resistance").default(0).describe("Across the bus"),
  })),
  section(() => ({ at, action: z.literal("valve-open"), valve })),
  section(() => ({ at, action: z.literal("valve-short"), valve })),
  section(() => ({
    at,
    action: z.literal("phase-open"),
    phase: oneOf(["a", "b", "c"]).describe("The phase that breaks"),
  })),
  section(() => ({
    at,
    action: z.literal("gate-loss"),
    valve: valve.optional().describe("The thyristor that is no longer fired; by default all six"),
  })),
  section(() => ({
    at,
    action: z.literal("clear-fault"),
    fault: oneOf(Object.keys(SOUND) as [Fault, ...Fault[]])
      .optional()
      .describe("The kind of fault to clear; by default every kind"),
  })),
  section(() => ({ at, action: z.literal("battery-disconnect") })),
  section(() => ({ at, action: z.literal("battery-reconnect") })),
  section(() => ({ at, action: z.literal("brake") })),
  section(() => ({ at, action: z.literal("brake-release") })),
  section(() => ({
    at,
    action: z.literal("set"),
    path: z.string().describe("A dotted key of the scenario, such as primeMover.wind"),
    value: z.unknown().describe("Its new value"),
    over: positive("time").optional().describe("For a profile: the time over which it moves to the new value"),
  })),
]);
export type PlantEvent = z.output<typeof eventSchema>;

const ALL_VALVES = 0b111111;
const valveMask = (number: number): number => 1 << (number - 1);
const phaseMask = (phases: string): number => [...phases].reduce((mask, name) => mask | (1 << "abc".indexOf(name)), 0);

function effectOf(event: PlantEvent, circuit: Circuit): Partial<Circuit> {
  switch (event.action) {
    case "terminal-short":
      return { terminalShort: { phases: phaseMask(event.phases), resistance: event.resistance } };
    case "dc-short":
      return { busShortResistance: event.resistance };
    case "valve-open":
      return {
        openValves: circuit.openValves | valveMask(event.valve),
        shortedValves: circuit.shortedValves & ~valveMask(event.valve),
      };
    case "valve-short":
      return {
        shortedValves: circuit.shortedValves | valveMask(event.valve),
        openValves: circuit.openValves & ~valveMask(event.valve),
      };
    case "phase-open":
      return { openPhases: circuit.openPhases | phaseMask(event.phase) };
    case "gate-loss":
      return { lostGates: circuit.lostGates | (event.valve ? valveMask(event.valve) : ALL_VALVES) };
    case "clear-fault":
      return event.fault ? SOUND[event.fault] : Object.assign({}, ...Object.values(SOUND));
    case "battery-disconnect":
    case "battery-reconnect":
      return { batteryConnected: event.action === "battery-reconnect" };
    // The brake reads these from the ports. For `set`, the simulation builds a new plant from the changed scenario.
    case "brake":
    case "brake-release":
    case "set":
      return {};
  }
}

function checkParts(events: readonly PlantEvent[], { battery, thyristors }: Circuit): void {
  events.forEach(({ action }, i) => {
    const key = `events.${i}.action`;
    if (action.startsWith("battery-") && !battery) refuse(key, `${action} needs a battery; add one, or drop the event`);
    if (action === "gate-loss" && !thyristors) refuse(key, "diodes have no gates; use valve-open, or thyristors");
  });
}

/** A plant that takes over midway replays the past events at its first update. */
export function buildEvents(events: readonly PlantEvent[], wiring: Wiring): Component {
  checkParts(events, wiring.circuit);
  const sorted = events.toSorted((a, b) => a.at - b.at);
  let done = 0;
  return {
    update(ports) {
      while (done < sorted.length && sorted[done].at <= ports.time) {
        const event = sorted[done++];
        wiring.changeCircuit(effectOf(event, wiring.circuit));
        if (event.action === "brake") ports.brakeHeld = true;
        if (event.action === "brake-release") {
          ports.brakeHeld = false;
          ports.brakeReleasedAt = event.at;
        }
      }
    },
    nextBreak: () => (done < sorted.length ? sorted[done].at : Infinity),
  };
}
