import { type SchedulerLike, Subscription, asyncScheduler } from "rxjs";

/** Node's clock for `stream`. It spares a run the loading of `performance`, and a timer's millisecond at every turn. */
export const nodeClock: SchedulerLike = {
  now: () => 1000 * process.uptime(),
  schedule(work: (...none: never[]) => void, delay = 0): Subscription {
    if (delay > 0) return asyncScheduler.schedule(() => work(), delay);
    const immediate = setImmediate(() => work());
    return new Subscription(() => clearImmediate(immediate));
  },
};
