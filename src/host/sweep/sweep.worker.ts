import { setFlagsFromString } from "node:v8";
import { type Job, type JobResult, failure, runJob } from "../../studies/sweep/job.js";

// V8's helper threads take their time from the other workers. Little survives a job, so collecting it needs no helpers;
// and an inlined `map` makes another kind of array than the built-in one, after which its callers are compiled again.
// Flags hold for the whole process, which is the command's own. They are set this late since they void stored bytecode.
setFlagsFromString("--no-parallel-scavenge");
setFlagsFromString("--no-turbo-inline-array-builtins");

export default function work(job: Job): JobResult {
  try {
    return runJob(job);
  } catch (error) {
    return failure(error);
  }
}
