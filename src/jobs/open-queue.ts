import { openClusterQueue } from "./cluster/lazy-queue.js";
import type { JobQueue, QueueOptions } from "./job-queue.js";
import { LocalQueue } from "./local-queue.js";

/** The cluster's queue if there is a Redis URL, else the embedded one. */
export function openQueue(options: QueueOptions, redis?: string): JobQueue {
  if (redis === undefined) return new LocalQueue(options);
  return openClusterQueue(redis, options);
}
