import type * as z from "zod";
import { oneOf, positive, section } from "../../schema/keys.js";

interface Conductor {
  /** S/m at 20 °C. */
  conductivity: number;
  /** Relative change of resistance per kelvin. */
  temperatureCoefficient: number;
}

/** Annealed copper is the 100 % IACS standard; conductor-grade aluminium is 61 % of it. */
export const CONDUCTORS = {
  copper: { conductivity: 5.8e7, temperatureCoefficient: 0.00393 },
  aluminium: { conductivity: 3.54e7, temperatureCoefficient: 0.00403 },
} satisfies Record<string, Conductor>;

/** Its shape is spread into a machine's `winding` section. */
export const conductorKeys = section(() => ({
  material: oneOf(["copper", "aluminium"]).optional().describe("The conductor's metal; copper unless given"),
  conductivity: positive("conductivity").optional().describe("At 20 °C, in place of the material's"),
}));

export function resolveConductor({ material, conductivity }: z.output<typeof conductorKeys>): Conductor {
  const named = CONDUCTORS[material ?? "copper"];
  return { ...named, conductivity: conductivity ?? named.conductivity };
}
