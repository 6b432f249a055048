// What is asked of a job and what became of it. All of it is plain data, which a store keeps as JSON.
import type { PrintResult } from "../app/job-thread.js";
import type { Guess } from "../guesses.js";
import type { Failure } from "../print-error.js";
import type { PrintProgress } from "../progress.js";

/** A reader must hold one role of each list. An empty list asks only for a login. */
export type RequiredRoles = readonly (readonly string[])[];

/** All of an order but its request, which may be large. */
export interface OrderTerms {
  /** An id and not a path, since nodes mount the apps at different places. */
  readonly app: string;
  /** Wins over the request's outputFormat. */
  readonly format?: string;
  /** For the app's !forwardHeaders, by lower-case name. Secret, so a store drops them when the job ends. */
  readonly headers?: Readonly<Record<string, readonly string[] | undefined>>;
  readonly outputFilename?: string;
  /** Made in reading the body. They become warnings of the job. */
  readonly guesses?: readonly Guess[];
  /** The caller's own name for the request, which becomes part of the ref. */
  readonly requestId?: string;
  readonly roles?: RequiredRoles;
  /** JSON that only the delivery reads. Nobody polls such a job, so it is never abandoned. */
  readonly mail?: unknown;
  /** The caller waits on an open connection, and so never polls. */
  readonly isAwaited?: boolean;
}

export interface JobOrder extends OrderTerms {
  /** JSON text. As UTF-8 bytes, a large one costs the event loop nothing. */
  readonly request: string | Uint8Array;
}

export type JobEnd =
  | {
      readonly status: "finished";
      readonly result: PrintResult;
      /** Its document is then gone. */ readonly isMailed?: boolean;
    }
  | { readonly status: "error"; readonly failure: Failure }
  | { readonly status: "canceled"; readonly reason: string };

export type JobState =
  | { readonly status: "waiting"; /** A guess at the wait still to come. */ readonly waitingTimeMs: number }
  | { readonly status: "running"; readonly progress: PrintProgress }
  | JobEnd;

/** A job at one moment. Times count from 1970. */
export interface Job extends Pick<OrderTerms, "app" | "outputFilename" | "roles"> {
  readonly ref: string;
  readonly submittedMs: number;
  readonly startedMs?: number;
  readonly endedMs?: number;
  readonly state: JobState;
}

/** Only such a job is given up when nobody asks after it. */
export function isPolled({ isAwaited, mail }: OrderTerms): boolean {
  return !isAwaited && mail === undefined;
}
