// The operator's settings for the queue.
import { totalmem } from "node:os";
import { positiveSetting } from "../settings.js";

export const mostUnfinishedJobs = (): number => positiveSetting("TRUESCALE_MAX_QUEUE", 5000);

/** How long an unfinished job lives without being asked for. */
export const abandonedAfterSeconds = (): number => positiveSetting("TRUESCALE_ABANDON_AFTER", 120);

/** How long an ended job is kept after it was last asked for. */
export const keptForSeconds = (): number => positiveSetting("TRUESCALE_KEEP_RESULTS", 1800);

/** How long running jobs get to end once the service is told to stop. Kubernetes waits 30 s. */
export const drainSeconds = (): number => positiveSetting("TRUESCALE_DRAIN_TIMEOUT", 25);

/** The rest is for the service itself, the page cache and estimates that fall short. */
const JOBS_SHARE_OF_MEMORY = 0.7;

/** What running jobs may take together: a share of the container's limit, or else of the machine. */
export function memoryBudgetMiB(): number {
  const limitBytes = Math.min(process.constrainedMemory() || Infinity, totalmem());
  return positiveSetting("TRUESCALE_MEMORY_MIB", Math.round((JOBS_SHARE_OF_MEMORY * limitBytes) / 2 ** 20));
}
