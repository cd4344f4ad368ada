import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Piscina } from "piscina";
import { type Job, type JobResult, failure } from "../../studies/sweep/job.js";
import { packageRoot } from "../files.js";

/** Somewhere to have jobs done. */
export interface Runner {
  /** The number of unfinished jobs that keeps it busy. */
  readonly capacity: number;
  /** `id` is the same whenever the job is. A job that fails is a result; a rejection means that the runner has. */
  run(id: string, job: Job): Promise<JobResult>;
  close(): Promise<void>;
}

/** A thread that had to ask for each short job would often stand idle, so it holds some in hand. */
const JOBS_IN_HAND = 4;
const SHORT_JOB_MS = 100;

export function threadRunner(threads: number): Runner {
  const pool = new Piscina<Job, JobResult>({
    filename: pathToFileURL(join(packageRoot(), "dist/sweep.worker.js")).href,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: JOBS_IN_HAND,
    recordTiming: false,
    // Room for several jobs, so that a collection finds little alive.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
  });
  const waiting: (() => void)[] = [];
  let given = 0;
  // Long jobs go out one at a time, lest one wait behind another while a thread is free.
  let inHand = 1;
  const giveOut = (): void => {
    for (; given < inHand * threads && waiting.length > 0; given++) waiting.shift()!();
  };
  return {
    capacity: (JOBS_IN_HAND + 1) * threads,
    async run(_, job) {
      await new Promise<void>((start) => {
        waiting.push(start);
        giveOut();
      });
      const began = performance.now();
      const ahead = Math.ceil(given / threads);
      const result = await pool.run(job).catch(failure);
      inHand = performance.now() - began < ahead * SHORT_JOB_MS ? JOBS_IN_HAND : 1;
      given--;
      giveOut();
      return result;
    },
    close: () => pool.destroy(),
  };
}
