import { randomUUID } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import pLimit from "p-limit";
import type { PrintResult } from "../app/job-thread.js";
import { print, type PrintOptions } from "../app/print.js";
import { messageOf, PrintError, serverError, toFailure } from "../print-error.js";
import { concurrentJobs } from "../settings.js";

export type JobState =
  | { readonly status: "waiting" | "running" }
  | { readonly status: "finished"; readonly result: PrintResult; readonly path: string }
  | { readonly status: "error"; readonly error: PrintError }
  | { readonly status: "canceled"; readonly reason: string };

export interface JobOrder {
  readonly print: Omit<PrintOptions, "output" | "signal">;
  readonly outputFilename?: string;
  /** The caller's own name for the request, which becomes part of the ref. */
  readonly requestId?: string;
  /** The caller waits on an open connection, and so never polls. */
  readonly isAwaited?: boolean;
}

export interface Job {
  readonly ref: string;
  readonly outputFilename?: string;
  readonly submittedMs: number;
  readonly endedMs?: number;
  readonly state: JobState;
  /** Settles, and never rejects, when the job has ended in any way. */
  readonly ended: Promise<void>;
}

type Entry = { -readonly [Key in keyof Job]: Job[Key] } & {
  readonly stop: AbortController;
  readonly isAwaited: boolean;
  readonly announceEnd: () => void;
  lastAskedMs: number;
};

const MOST_UNFINISHED_JOBS = 5000;
const ABANDONED_AFTER_MS = 120_000;
const KEPT_AFTER_LAST_USE_MS = 30 * 60_000;
const SWEEP_INTERVAL_MS = 5000;

const resultFolders: string[] = [];

function removeResultFolders(): void {
  for (const folder of resultFolders) rmSync(folder, { recursive: true, force: true });
}

/** Jobs in memory and their results in a folder of the queue's own. Both last as long as the process. */
export class JobQueue {
  readonly #entries = new Map<string, Entry>();
  readonly #limit = pLimit(concurrentJobs());
  readonly #instanceId = randomUUID();
  readonly #folder: string;
  readonly #onEnd: (job: Job) => void;
  readonly #runs = { count: 0, totalMs: 0 };

  constructor(parentFolder: string, onEnd: (job: Job) => void) {
    try {
      mkdirSync(parentFolder, { recursive: true });
      this.#folder = mkdtempSync(join(parentFolder, "truescale-results-"));
    } catch (thrown) {
      throw serverError(
        parentFolder,
        `results cannot be kept here (${messageOf(thrown)})`,
        "Choose a data folder that can be written to",
      );
    }
    this.#onEnd = onEnd;
    setInterval(() => this.#sweep(), SWEEP_INTERVAL_MS).unref();
    if (resultFolders.push(this.#folder) === 1) process.once("exit", removeResultFolders);
  }

  /** Undefined if the queue is full. */
  submit({ print: options, outputFilename, requestId, isAwaited = false }: JobOrder): Job | undefined {
    if (this.#limit.activeCount + this.#limit.pendingCount >= MOST_UNFINISHED_JOBS) return undefined;
    const id = randomUUID();
    let announceEnd = (): void => undefined;
    const ended = new Promise<void>((resolve) => (announceEnd = resolve));
    const entry: Entry = {
      ref: [
        id,
        this.#instanceId,
        ...(requestId ? [requestId.slice(0, 200).replace(/[^\w.:-]/g, "_")] : []),
      ].join("@"),
      outputFilename,
      submittedMs: Date.now(),
      lastAskedMs: Date.now(),
      state: { status: "waiting" },
      stop: new AbortController(),
      isAwaited,
      ended,
      announceEnd,
    };
    this.#entries.set(entry.ref, entry);
    void this.#limit(() => this.#run(entry, options, join(this.#folder, id)));
    return entry;
  }

  /** Asking for a job keeps it alive. */
  find(ref: string): Job | undefined {
    const entry = this.#entries.get(ref);
    if (entry) entry.lastAskedMs = Date.now();
    return entry;
  }

  /** A job that has ended stays as it is. */
  cancel({ ref }: Job, reason = "task canceled"): void {
    const entry = this.#entries.get(ref);
    if (!entry) return;
    this.#end(entry, { status: "canceled", reason });
    entry.stop.abort();
  }

  /** A guess from the jobs ahead of it and the mean time of those so far. */
  waitingTimeMs(job: Job): number {
    if (job.state.status !== "waiting" || this.#runs.count === 0) return 0;
    const position = [...this.#entries.values()]
      .filter(({ state }) => state.status === "waiting")
      .indexOf(job as Entry);
    return Math.round(
      (Math.ceil((position + 1) / this.#limit.concurrency) * this.#runs.totalMs) / this.#runs.count,
    );
  }

  async #run(entry: Entry, options: JobOrder["print"], path: string): Promise<void> {
    if (entry.endedMs !== undefined) return;
    entry.state = { status: "running" };
    const startedMs = Date.now();
    try {
      // A cleaner of temporary files may have taken the folder while it was empty.
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      const result = await print({ ...options, output: path, signal: entry.stop.signal });
      if (entry.stop.signal.aborted) await rm(path, { force: true });
      this.#end(entry, { status: "finished", result, path });
    } catch (thrown) {
      this.#end(entry, { status: "error", error: new PrintError(toFailure(thrown)) });
    }
    this.#runs.count++;
    this.#runs.totalMs += Date.now() - startedMs;
  }

  #end(entry: Entry, state: JobState): void {
    if (entry.endedMs !== undefined) return;
    entry.state = state;
    entry.endedMs = entry.lastAskedMs = Date.now();
    entry.announceEnd();
    this.#onEnd(entry);
  }

  #sweep(): void {
    for (const entry of this.#entries.values()) {
      const idleMs = Date.now() - entry.lastAskedMs;
      if (entry.endedMs === undefined) {
        if (!entry.isAwaited && idleMs > ABANDONED_AFTER_MS) this.cancel(entry, "task canceled (timeout)");
      } else if (idleMs > KEPT_AFTER_LAST_USE_MS) {
        this.#entries.delete(entry.ref);
        // A file that cannot be removed now goes with its folder at exit.
        if (entry.state.status === "finished") rm(entry.state.path, { force: true }).catch(() => undefined);
      }
    }
  }
}
