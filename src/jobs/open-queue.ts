import { openClusterQueue } from "./cluster/lazy-queue.js";
import { EmbeddedQueue } from "./embedded/embedded-queue.js";
import type { JobQueue, QueueOptions } from "./job-queue.js";

/** The cluster's queue if there is a Redis URL, else the embedded one. */
export function openQueue(options: QueueOptions, redis?: string): JobQueue {
  if (redis === undefined) return new EmbeddedQueue(options);
  return openClusterQueue(redis, options);
}
