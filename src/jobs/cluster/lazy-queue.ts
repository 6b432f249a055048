import type { JobQueue, QueueOptions } from "../job-queue.js";
import { fileIdOf } from "../job-ref.js";
import { passwordsIn } from "./redis-url.js";
import { SharedFolder } from "./shared-folder.js";

/** The cluster's queue, whose libraries load only now. A wrong URL or folder is still told at once. */
export function openClusterQueue(url: string, options: QueueOptions): JobQueue {
  passwordsIn(url);
  const folder = new SharedFolder(options.data);
  const loaded = import("./cluster-queue.js").then(({ ClusterQueue }) => new ClusterQueue(url, options));
  return {
    submit: async (order) => (await loaded).submit(order),
    find: async (ref) => (await loaded).find(ref),
    cancel: async (ref, reason) => (await loaded).cancel(ref, reason),
    ended: async (ref) => (await loaded).ended(ref),
    resultPath: ({ ref }) => folder.resultPath(fileIdOf(ref)),
    counts: async () => (await loaded).counts(),
    whyNotReady: async () => (await loaded).whyNotReady(),
    drain: async () => (await loaded).drain(),
    close: async () => (await loaded).close(),
  };
}
