// The operator's settings for the queue.
import { positiveSetting } from "../settings.js";

export const mostUnfinishedJobs = (): number => positiveSetting("TRUESCALE_MAX_QUEUE", 5000);

/** How long an unfinished job lives without being asked for. */
export const abandonedAfterSeconds = (): number => positiveSetting("TRUESCALE_ABANDON_AFTER", 120);

/** How long an ended job is kept after it was last asked for. */
export const keptForSeconds = (): number => positiveSetting("TRUESCALE_KEEP_RESULTS", 1800);

/** How long running jobs get to end once the service is told to stop. Kubernetes waits 30 s. */
export const drainSeconds = (): number => positiveSetting("TRUESCALE_DRAIN_TIMEOUT", 25);
