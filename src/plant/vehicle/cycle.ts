import * as z from "zod";
import { indexBelow } from "../../numerics/interpolation.js";
import { orFile } from "../../schema/data-file.js";
import { either, isMapping, oneOf, quantity, section } from "../../schema/keys.js";
import { type Profile, profile } from "../../schema/profile.js";

/** Straight lines between points, in s and m/s; grade is rise over run. */
interface Cycle {
  time: number[];
  speed: number[];
  grade?: number[];
}

// The operations of the New European Driving Cycle as [seconds, km/h at the end], with each gear change taken into the
// acceleration around it, since an electric drive has none.
// prettier-ignore
const URBAN = [
  [11, 0], [4, 15], [8, 15], [5, 0], [21, 0], [6, 15], [6, 32], [24, 32], [11, 0], [21, 0], [6, 15], [11, 35], [9, 50],
  [12, 50], [8, 35], [15, 35], [10, 0], [7, 0],
];
// prettier-ignore
const EXTRA_URBAN = [
  [20, 0], [6, 15], [11, 35], [10, 50], [14, 70], [50, 70], [8, 50], [69, 50], [13, 70], [50, 70], [35, 100], [30, 100],
  [20, 120], [10, 120], [16, 80], [8, 50], [10, 0], [20, 0],
];
const BUILT_IN = { nedc: [URBAN, URBAN, URBAN, URBAN, EXTRA_URBAN], "ece-15": [URBAN], eudc: [EXTRA_URBAN] };

const columns = section(() => ({
  time: z.array(quantity("time")).min(2).describe("Rising"),
  speed: z.array(quantity("velocity")).describe("At each time"),
  grade: z
    .array(quantity("ratio", { min: -1, max: 1 }))
    .optional()
    .describe("Rise over run at each time"),
}))
  .refine(
    ({ time, speed, grade = time }) => speed.length === time.length && grade.length === time.length,
    "needs a speed, and a grade if any, for each time",
  )
  .refine(({ time }) => time.every((at, i) => i === 0 || at >= time[i - 1]), "goes back in time; sort the points");

type CycleSpec = keyof typeof BUILT_IN | z.output<typeof columns> | Profile;

export const cycleSchema = (): z.ZodType<CycleSpec> =>
  orFile(
    "drive-cycle",
    either([oneOf(["nedc", "ece-15", "eudc"]), columns, profile("velocity")], (input) => {
      if (typeof input === "string" && /^\s*[a-z]/i.test(input)) return 0;
      return isMapping(input) && "speed" in input ? 1 : 2;
    }),
  );

function oneLap(cycle: CycleSpec): Cycle {
  if (typeof cycle === "number") return { time: [0], speed: [cycle] };
  if (typeof cycle !== "string") return "value" in cycle ? { time: cycle.time, speed: cycle.value } : cycle;
  const lap: Cycle = { time: [0], speed: [0] };
  for (const [seconds, kilometresPerHour] of BUILT_IN[cycle].flat()) {
    lap.time.push(lap.time[lap.time.length - 1] + seconds);
    lap.speed.push(kilometresPerHour / 3.6);
  }
  return lap;
}

/** Every lap of a vehicle's cycle, end to end. */
export function cycleOf({ cycle, laps }: { cycle: CycleSpec; laps: number }): Cycle {
  const { time, speed, grade } = oneLap(cycle);
  const lapTime = time[time.length - 1] - time[0];
  const starts = Array.from({ length: laps }, (_, lap) => lap * lapTime);
  return {
    time: starts.flatMap((start) => time.map((at) => start + at)),
    speed: starts.flatMap(() => speed),
    grade: grade && starts.flatMap(() => grade),
  };
}

/** What a cycle asks for at the time that it was last moved to. Its ends are held. */
export class CycleCursor {
  speed = 0;
  acceleration = 0;
  grade = 0;

  constructor(private readonly cycle: Cycle) {
    this.moveTo(0);
  }

  moveTo(now: number): void {
    const { time, speed, grade } = this.cycle;
    const i = Math.max(0, indexBelow(time, now));
    const next = now >= time[0] && i + 1 < time.length ? i + 1 : i;
    const perSecond = next > i ? 1 / (time[next] - time[i]) : 0;
    this.acceleration = (speed[next] - speed[i]) * perSecond;
    this.speed = speed[i] + this.acceleration * (now - time[i]);
    this.grade = grade ? grade[i] + (grade[next] - grade[i]) * perSecond * (now - time[i]) : 0;
  }

  nextPoint(after: number): number {
    const { time } = this.cycle;
    return time[indexBelow(time, after) + 1] ?? Infinity;
  }
}
