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

export function threadRunner(threads: number): Runner {
  const pool = new Piscina<Job, JobResult>({
    filename: pathToFileURL(join(packageRoot(), "dist/sweep.worker.js")).href,
    minThreads: threads,
    maxThreads: threads,
    // Room for several jobs, so that a collection finds little alive.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
  });
  return {
    // With a job waiting for each thread, none stands idle while the next is prepared.
    capacity: 2 * threads,
    run: (_, job) => pool.run(job).catch(failure),
    close: () => pool.destroy(),
  };
}
