// What the routes need of a queue, whether its jobs run on this machine or on many.
import type { Job, JobOrder } from "./job.js";

export interface JobCounts {
  readonly waiting: number;
  readonly running: number;
}

export interface JobQueue {
  /** Resolves once the job would survive a crash. Rejects with a QueueRefusal if it cannot be taken now. */
  submit(order: JobOrder): Promise<Job>;
  /** Asking for a job keeps it alive, and its result too. */
  find(ref: string): Promise<Job | undefined>;
  /** A job that has ended stays as it is. */
  cancel(ref: string, reason?: string): Promise<void>;
  /** The job once it has ended. Undefined if there is none, and still unfinished if the queue closes first. */
  ended(ref: string): Promise<Job | undefined>;
  /** Where a finished job's document is. */
  resultPath(job: Job): string;
  counts(): Promise<JobCounts>;
  /** Why no job would be taken now, or undefined if one would. */
  whyNotReady(): Promise<string | undefined>;
  /** Refuses new jobs and lets running ones end, while status and results can still be asked for. */
  drain(): Promise<void>;
  /** Stops at once. Unfinished jobs stay in the store. */
  close(): Promise<void>;
}

export interface QueueOptions {
  /** The folder of the store and the results. Without it, a private one that goes with the process. */
  readonly data?: string;
  /** The path of an app's config.yaml on this machine. */
  readonly configPathOf: (app: string) => Promise<string>;
  /** Hears of each job that ends here, for logs and metrics. */
  readonly onEnd?: (job: Job) => void;
}

/** Nothing is wrong with the order, and it may be sent again later. */
export class QueueRefusal extends Error {
  constructor(
    /** `unavailable` is a service that is stopping, or whose store cannot be written. */
    readonly kind: "full" | "unavailable",
    message: string,
    readonly retryAfterSeconds: number,
  ) {
    super(message);
  }
}

export const CANCELED = "task canceled";
export const ABANDONED = "task canceled (timeout)";
