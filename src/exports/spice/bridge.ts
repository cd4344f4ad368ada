import type { Scenario } from "../../scenario/schema.js";
import type { Profile } from "../../schema/profile.js";
import { PHASES, VALVES } from "../../solver/signals.js";
import { type Deck, type Part, ammeter, line } from "./deck.js";
import type { Rotation } from "./shaft.js";

/** Anode and cathode of valves 1 to 6. The negative rail is ground. */
const TERMINALS = [
  ["a", "rail"],
  ["0", "c"],
  ["b", "rail"],
  ["0", "a"],
  ["c", "rail"],
  ["0", "b"],
];

/** A thyristor's holding current over the most that can leak through it. */
const HOLDING_MARGIN = 30;
/** V at the holding current: so small that ngspice sees no reason to shorten its step on the way to it. */
const LATCH_THRESHOLD = 1e-7;

interface Scales {
  polePairs: number;
  /** The most that a valve blocks, roughly. */
  volts: number;
  /** In an electrical period. */
  steps: number;
}

/** Gate k is above half its amplitude for the 120° in which valve k is fired, and below minus half for valve k + 3. */
function addGates(deck: Deck, firingAngle: Profile, rotation: Rotation, { polePairs, steps }: Scales): void {
  // ngspice shortens its step until a switch's control is within 0.05 V of the threshold: here, a hundredth of a step.
  const amplitude = steps;
  const delay = deck.term("firing", firingAngle);
  for (const k of [1, 2, 3]) {
    const lag = ((k - 1) * Math.PI) / 3;
    if (rotation.steadySpeed && typeof firingAngle === "number") {
      const hertz = (polePairs * rotation.steadySpeed) / (2 * Math.PI);
      const degrees = ((deck.start.electricalAngle - firingAngle - lag) * 180) / Math.PI;
      deck.add(line`Vgate${k} gate${k} 0 SIN(0 ${amplitude} ${hertz} 0 0 ${degrees})`);
    } else deck.add(line`Bgate${k} gate${k} 0 V=${amplitude}*sin(${rotation.angle}-${delay}-${lag})`);
  }
  const resistances = line`ron=${deck.closed} roff=${deck.open}`;
  deck.add(
    line`.model gate sw(vt=${amplitude / 2} ${resistances})`,
    line`.model latch sw(vt=${LATCH_THRESHOLD} vh=${LATCH_THRESHOLD / 2} ${resistances})`,
  );
}

/** Adds the six valves from the nodes a, b and c to `rail` and ground, and shorts between the phases. */
export function addBridge(deck: Deck, { rectifier }: Scenario, rotation: Rotation, scales: Scales): void {
  const slope = Math.max(rectifier.onResistance, deck.closed);
  const holdingCurrent = (HOLDING_MARGIN * scales.volts) / deck.open;
  deck.section("Bridge");
  deck.add(line`.model valve sidiode(vfwd=${rectifier.forwardVoltage} ron=${slope} roff=${deck.open} vrev=1e12)`);
  if (rectifier.type === "thyristor") {
    deck.add("* A thyristor is a diode behind two switches side by side: its gate closes one, its current the other.");
    addGates(deck, rectifier.firingAngle, rotation, scales);
  }
  for (const valve of VALVES) {
    const [anode, cathode] = TERMINALS[valve - 1];
    const bit = 1 << (valve - 1);
    const control = valve <= 3 ? `gate${valve} 0` : `0 gate${valve - 3}`;
    const lost = deck.breaker(`lost${valve}`, ({ lostGates }) => lostGates & bit);
    const gate: Part[] =
      rectifier.type === "thyristor" ? [[`Sgate${valve}`, `${control} gate`], ...(lost ? [lost] : [])] : [];
    const meter = valve === 1 || gate.length > 0 ? ammeter(`Vvalve${valve}`) : undefined;
    const broken = deck.breaker(`open${valve}`, ({ openValves }) => openValves & bit);
    const nodes = deck.series(anode, cathode, [meter, broken, ...gate, [`Avalve${valve}`, "valve"]]);
    deck.short(`short${valve}`, nodes[meter ? 1 : 0], cathode, ({ shortedValves }) => shortedValves & bit, slope);
    if (gate.length === 0) continue;
    deck.add(
      line`Hlatch${valve} latch${valve} 0 Vvalve${valve} ${LATCH_THRESHOLD / holdingCurrent}`,
      `Slatch${valve} ${nodes.at(-2 - gate.length)!} ${nodes.at(-2)!} latch${valve} 0 latch${deck.start.conducting[valve - 1] ? " on" : ""}`,
    );
  }
  deck.probes.set("valve.1.current", "i(Vvalve1)");
  addTerminalShorts(deck);
}

function addTerminalShorts(deck: Deck): void {
  deck
    .valuesOf(({ terminalShort }) => terminalShort)
    .forEach((fault, i) => {
      for (const phase of PHASES.filter((_, k) => fault.phases & (1 << k)))
        deck.short(
          `fault${i}${phase}`,
          phase,
          `fault${i}`,
          ({ terminalShort }) => terminalShort === fault,
          fault.resistance,
        );
    });
  for (const ohms of deck.valuesOf(({ brakeResistance }) => brakeResistance))
    for (const phase of PHASES)
      deck.short(`brake${phase}`, phase, "brake", ({ brakeResistance }) => brakeResistance !== undefined, ohms);
}
