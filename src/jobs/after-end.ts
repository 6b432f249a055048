import type { JobEnd, OrderTerms } from "./job.js";
import { deliver } from "./mail.js";

export interface EndedRun {
  readonly ref: string;
  readonly order: OrderTerms;
  readonly configPath: string;
  /** Finished or failed, but never canceled. */
  readonly end: JobEnd;
  /** Holds the document, if the job finished. */
  readonly resultPath: string;
}

/**
 * Runs on the node that printed, before the end is stored, so that a crash repeats it and does not skip it.
 * What it returns is stored as the job's end, and what it throws as its failure.
 */
export function afterEnd(run: EndedRun): Promise<JobEnd> {
  return run.order.mail === undefined ? Promise.resolve(run.end) : deliver(run);
}
