import { setFlagsFromString } from "node:v8";
import { type Job, type JobResult, failure, runJob } from "../../studies/sweep/job.js";

// V8's helper threads take their time from the other workers. Flags hold for the whole process, which is the command's
// own, and are set this late since they void stored bytecode.
const FLAGS = [
  // Nothing outlives a job, so nothing belongs in the old generation, and collecting the young one needs no helpers.
  "--no-allocation-site-pretenuring",
  "--no-parallel-scavenge",
  // An inlined `map` makes another kind of array than the built-in one, after which its callers are compiled again.
  "--no-turbo-inline-array-builtins",
];
for (const flag of FLAGS) setFlagsFromString(flag);

export default function work(job: Job): JobResult {
  try {
    return runJob(job);
  } catch (error) {
    return failure(error);
  }
}
