import type { EmfHarmonic } from "../../fields/equivalent-circuit.js";
import type { Plant } from "../../plant/plant.js";
import type { Scenario } from "../../scenario/schema.js";
import { PHASES } from "../../solver/signals.js";
import { type Deck, type Part, inductor, line, resistor } from "./deck.js";
import { type Rotation, addFreeShaft } from "./shaft.js";

/** The damping across an inductor, as a share of an open switch. Without it ngspice stalls as the last valve blocks. */
export const DAMPING = 0.02;

const angleOf = ({ order, phase }: EmfHarmonic, k: number): number => phase - (order * k * 2 * Math.PI) / 3;

/** Adds a winding from the star point to each of the nodes a, b and c, and whatever turns them. */
export function addGenerator(deck: Deck, scenario: Scenario, plant: Plant, rotation: Rotation): void {
  const { machine } = plant;
  const { polePairs } = machine;
  const harmonics = machine.harmonics.filter(({ order, fluxLinkagePeak }) => order % 3 !== 0 && fluxLinkagePeak > 0);
  plant.command(0, plant.initialSpeed);
  const { emfScale } = plant.ports;
  const peakPerSpeed = ({ order, fluxLinkagePeak }: EmfHarmonic): number =>
    emfScale * order * polePairs * fluxLinkagePeak;
  const emfPerSpeed = (k: number): string => {
    const term = (harmonic: EmfHarmonic): string => {
      const multiple = harmonic.order > 1 ? `${harmonic.order}*` : "";
      return line`${peakPerSpeed(harmonic)}*sin(${multiple}${rotation.angle}+(${angleOf(harmonic, k)}))`;
    };
    return `(${harmonics.map(term).join("+") || 0})`;
  };
  const sources = (k: number): Part[] => {
    const { steadySpeed } = rotation;
    if (!steadySpeed || harmonics.length === 0) return [[`B${PHASES[k]}`, `V=${rotation.speed}*${emfPerSpeed(k)}`]];
    return harmonics.map((harmonic) => {
      const hertz = (harmonic.order * polePairs * steadySpeed) / (2 * Math.PI);
      const degrees = ((angleOf(harmonic, k) + harmonic.order * deck.start.electricalAngle) * 180) / Math.PI;
      const wave = line`SIN(0 ${peakPerSpeed(harmonic) * steadySpeed} ${hertz} 0 0 ${degrees})`;
      return [`V${PHASES[k]}${harmonic.order}`, wave];
    });
  };

  deck.section("Generator. Harmonics of order 3, 6, 9 ... drive no current in a floating star and are left out.");
  const currents = PHASES.map((phase, k) => {
    const emf = sources(k);
    const winding = inductor(`L${phase}`, machine.inductance, -deck.start.phaseCurrents[k]);
    const nodes = deck.series(phase, "star", [
      winding,
      resistor(`R${phase}`, plant.circuit.phaseResistance + plant.circuit.cableResistance),
      deck.breaker(`open${phase}`, ({ openPhases }) => openPhases & (1 << k)),
      ...emf,
    ]);
    if (winding) deck.add(line`Rdamp${phase} ${nodes[0]} ${nodes[1]} ${DAMPING * deck.open}`);
    return `i(${emf[0][0]})`;
  });
  // SPICE counts a source's current into its positive node.
  const torque = `-(${currents.map((current, k) => `${emfPerSpeed(k)}*${current}`).join("+")})`;
  if (scenario.primeMover.type !== "speed") addFreeShaft(deck, scenario, plant, torque);
  deck.probes.set("generator.torque", torque);
  PHASES.forEach((phase, k) => deck.probes.set(`phase.${phase}.current`, `-${currents[k]}`));
}
