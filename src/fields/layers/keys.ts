import type * as z from "zod";
import { refuse } from "../../schema/errors.js";
import { count, quantity, section } from "../../schema/keys.js";
import { metres } from "../keys.js";

/** A dimension of a machine, from a thin film to the largest wind generator. */
export const size = (): z.ZodType<number> => quantity("length", { min: 1e-7, max: 100 });
export const sizeOrZero = (): z.ZodType<number> => quantity("length", { min: 0, max: 100 });

/** Its shape is spread into every axial machine. */
export const axialKeys = section(() => ({
  ratedSpeed: quantity("angularSpeed", { min: 1e-3, max: 1e7 }).describe("The speed at which results are reported"),
  polePairs: count(1, 200).describe("Half the number of poles on a rotor"),
}));

/** Refuses the outer radius at `key` unless it is beyond the inner one. */
export function requireAnnulus(key: string, innerRadius: number, outerRadius: number): void {
  if (outerRadius <= innerRadius) refuse(key, `must be above the inner radius, ${metres(innerRadius)}`);
}

export interface Span {
  innerRadius: number;
  outerRadius: number;
}

function requireUnderMagnets(key: string, { innerRadius, outerRadius }: Span, magnet: Span): void {
  const span = `${metres(magnet.innerRadius)} to ${metres(magnet.outerRadius)}`;
  const message = `puts it wholly clear of the magnets; let it reach into their span, ${span}`;
  if (innerRadius >= magnet.outerRadius) refuse(`${key}.innerRadius`, message);
  if (outerRadius <= magnet.innerRadius) refuse(`${key}.outerRadius`, message);
  requireAnnulus(`${key}.outerRadius`, innerRadius, outerRadius);
}

/** The radii of the core at `key`, each as given or else as in `otherwise`. It must lie behind `magnet`. */
export function coreSpan(key: string, given: Partial<Span>, otherwise: Span, magnet: Span): Span {
  const { innerRadius = otherwise.innerRadius, outerRadius = otherwise.outerRadius } = given;
  requireUnderMagnets(key, { innerRadius, outerRadius }, magnet);
  return { innerRadius, outerRadius };
}

/** The radii that both magnets and winding cover. */
export function sharedSpan(magnet: Span, winding: Span): Span {
  requireUnderMagnets("winding", winding, magnet);
  return {
    innerRadius: Math.max(magnet.innerRadius, winding.innerRadius),
    outerRadius: Math.min(magnet.outerRadius, winding.outerRadius),
  };
}

export function meanRadius({ innerRadius, outerRadius }: Span): number {
  return (innerRadius + outerRadius) / 2;
}
