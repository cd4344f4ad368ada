import type { Run } from "../engine.js";
import type { Bridge } from "./bridge.js";
import { ANGLE, DC_POWER, SAMPLE, SPEED, TORQUE } from "./kernel.generated.js";
import type { SlowStep } from "./slow-step.js";
import type { Stepper } from "./stepper.js";

const PLACES: Record<string, number> = {
  "shaft.speed": SPEED,
  "generator.torque": TORQUE,
  "dc.power": DC_POWER,
  "generator.electricalAngle": ANGLE,
};

/** A function for `Stepper.takeSamples` that samples a step on the run's grid, from the solution itself. */
export function stepSampler({ sampler, plant }: Run, stepper: Stepper, bridge: Bridge, slow: SlowStep): () => void {
  const { motion, now, drive } = stepper;
  const { doubles, exports } = stepper.load();
  const names = sampler.signals.map(({ name }) => name);
  const places = names.map((name) => PLACES[name] ?? bridge.sampled.findIndex((probe) => probe.name === name));
  const readers = names.map((name): (() => number) => {
    const signal = plant.signals.findIndex((candidate) => candidate.name === name);
    if (signal >= 0) return () => slow.signalAt(signal, sampler.next);
    if (name === "phase.current.rms") return () => Math.sqrt(Math.max(0, plant.ports.phaseCurrentSquared));
    if (name === "bridge.conducting") return () => now.conducting;
    // The signal of a part that has been taken out during the run.
    return () => 0;
  });
  return () => {
    const { length } = motion;
    const start = drive.start + now.elapsed;
    const end = (start + length) * (1 + 4 * Number.EPSILON);
    while (sampler.next <= end) {
      exports.sampleAt(Math.max(0, Math.min(length, sampler.next - start)));
      for (let i = 0; i < places.length; i++)
        sampler.row[i] = places[i] < 0 ? readers[i]() : doubles[SAMPLE / 8 + places[i]];
      sampler.push();
    }
    motion.nextSample = sampler.next;
  };
}
