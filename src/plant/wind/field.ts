import * as z from "zod";
import { byKey, nonNegative, positive, quantity, section } from "../../schema/keys.js";
import { type Profile, nextCorner, profile, valueAt } from "../../schema/profile.js";
import type { Component, Wiring } from "../component.js";
import { KaimalNoise, normalDeviation, scaleParameter, turbulenceClass, turbulenceSchema } from "./turbulence.js";

const at = nonNegative("time").describe("When it begins");
const gustSchema = byKey("type", [
  section(() => ({
    type: z.literal("operating"),
    at,
    amplitude: quantity("velocity")
      .optional()
      .describe("The standard's gust speed, of which the wind rises by 0.74; by default from the class"),
    class: turbulenceClass,
    duration: positive("time").default(10.5).describe("Of the dip, the peak and the second dip"),
  })),
  section(() => ({
    type: z.literal("coherent"),
    at,
    amplitude: quantity("velocity").default(15).describe("By how much the wind rises, to stay"),
    duration: positive("time").default(10).describe("Of the rise"),
  })),
  section(() => ({
    type: z.literal("cosine"),
    at,
    amplitude: quantity("velocity").describe("By how much the wind rises before it returns; negative for a lull"),
    duration: positive("time").describe("Of the rise and the return"),
  })),
]);
type Gust = z.output<typeof gustSchema>;

export const windKeys = section(() => ({
  wind: profile("velocity", { min: 0 }, "wind").describe("Wind speed at the hub, before gusts and turbulence"),
  gusts: z.array(gustSchema).max(100).default([]).describe("Added to the wind"),
  turbulence: turbulenceSchema.optional().describe("Seeded Kaimal turbulence, added to the wind"),
  hubHeight: positive("length")
    .optional()
    .describe("Sets the size of eddies and gusts; by default 12 m or 2.5 radii, whichever is more"),
}));
type WindSpec = z.output<typeof windKeys> & { radius: number };

/** Solvers stop this many times within a gust, so that none steps over it. */
const GUST_STOPS = 6;

/** A gust's shape at `x` from 0 to 1, after IEC 61400-1. */
function gustShape(type: Gust["type"], x: number): number {
  if (x <= 0) return 0;
  if (type === "coherent") return x >= 1 ? 1 : 0.5 * (1 - Math.cos(Math.PI * x));
  if (x >= 1) return 0;
  const swell = 1 - Math.cos(2 * Math.PI * x);
  return type === "cosine" ? 0.5 * swell : -0.37 * Math.sin(3 * Math.PI * x) * swell;
}

function timeMean(wind: Profile): number {
  if (typeof wind === "number") return wind;
  const { time, value } = wind;
  const span = time[time.length - 1] - time[0];
  const area = time.reduce((sum, t, i) => (i ? sum + 0.5 * (value[i] + value[i - 1]) * (t - time[i - 1]) : 0), 0);
  return span > 0 ? area / span : value[value.length - 1];
}

/** The wind at the hub: the mean profile, gusts and turbulence, and never negative. */
export function buildWind(spec: WindSpec, wiring: Wiring): Component {
  const { wind, turbulence, radius, hubHeight = Math.max(12, 2.5 * radius) } = spec;
  const scale = scaleParameter(hubHeight);
  const gusts = spec.gusts.map((gust) => {
    const deviation = gust.type === "operating" ? normalDeviation(gust.class, valueAt(wind, gust.at)) : 0;
    const amplitude = gust.amplitude ?? (3.3 * deviation) / (1 + (0.2 * radius) / scale);
    return { type: gust.type, at: gust.at, duration: gust.duration, amplitude };
  });
  const stopTimes = gusts
    .flatMap((gust) => Array.from({ length: GUST_STOPS + 1 }, (_, i) => gust.at + (gust.duration * i) / GUST_STOPS))
    .sort((a, b) => a - b);
  const stops = { time: stopTimes, value: stopTimes };
  const passageTime = (turbulence?.lengthScale ?? 8.1 * scale) / Math.max(1, timeMean(wind));
  const noise = turbulence && new KaimalNoise(turbulence.seed, passageTime, turbulence.maxFrequency);
  const signal = wiring.signal("wind.speed", "m/s");
  return {
    command(ports) {
      const mean = valueAt(wind, ports.time);
      let speed = mean;
      for (let i = 0; i < gusts.length; i++) {
        const gust = gusts[i];
        speed += gust.amplitude * gustShape(gust.type, (ports.time - gust.at) / gust.duration);
      }
      if (noise) {
        const { intensity } = turbulence;
        const deviation = intensity === undefined ? normalDeviation(turbulence.class, mean) : intensity * mean;
        speed += deviation * noise.at(ports.time);
      }
      ports.windSpeed = signal.value = Math.max(0, speed);
    },
    nextBreak: ({ time }) => Math.min(nextCorner(wind, time), nextCorner(stops, time)),
  };
}
