import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, serverError } from "../print-error.js";
import {
  ABANDONED,
  CANCELED,
  QueueRefusal,
  type JobCounts,
  type JobQueue,
  type QueueOptions,
} from "./job-queue.js";
import { fileIdOf, newRef } from "./job-ref.js";
import { abandonedAfterSeconds, keptForSeconds, mostUnfinishedJobs } from "./job-settings.js";
import type { Job, JobEnd, JobOrder } from "./job.js";
import { OrderRunner } from "./order-runner.js";

interface Entry {
  job: Job;
  lastAskedMs: number;
  ended?: Promise<void>;
  readonly stop: AbortController;
  readonly isPolled: boolean;
}

const SWEEP_INTERVAL_MS = 5000;

/** Jobs in memory and their results in a folder of the queue's own. Both last as long as the process. */
export class LocalQueue implements JobQueue {
  readonly #entries = new Map<string, Entry>();
  readonly #folder: string;
  readonly #runner: OrderRunner;
  readonly #onEnd: QueueOptions["onEnd"];

  constructor({ data = tmpdir(), configPathOf, onEnd }: QueueOptions) {
    try {
      mkdirSync(data, { recursive: true });
      this.#folder = mkdtempSync(join(data, "truescale-results-"));
    } catch (thrown) {
      throw serverError(
        data,
        `results cannot be kept here (${messageOf(thrown)})`,
        "Choose a data folder that can be written to",
      );
    }
    this.#runner = new OrderRunner(configPathOf);
    this.#onEnd = onEnd;
    setInterval(() => this.#sweep(), SWEEP_INTERVAL_MS).unref();
    process.once("exit", () => rmSync(this.#folder, { recursive: true, force: true }));
  }

  async submit({ request, ...order }: JobOrder): Promise<Job> {
    const refusal = await this.whyNotReady();
    if (refusal) throw new QueueRefusal("full", refusal, 10);
    await mkdir(this.#folder, { recursive: true, mode: 0o700 });
    const { app, outputFilename, roles } = order;
    const ref = newRef(order.requestId);
    const state = { status: "waiting", waitingTimeMs: 0 } as const;
    const entry: Entry = {
      job: { ref, app, outputFilename, roles, submittedMs: Date.now(), state },
      lastAskedMs: Date.now(),
      stop: new AbortController(),
      isPolled: !order.isAwaited && order.mail === undefined,
    };
    this.#entries.set(ref, entry);
    entry.ended = this.#runner
      .run({
        ref,
        order,
        request: typeof request === "string" ? request : new TextDecoder().decode(request),
        resultPath: this.resultPath(entry.job),
        signal: entry.stop.signal,
        onProgress: (progress) => {
          if (entry.job.endedMs === undefined)
            entry.job = { startedMs: Date.now(), ...entry.job, state: { status: "running", progress } };
        },
      })
      .then((end) => this.#end(entry, end));
    return entry.job;
  }

  find(ref: string): Promise<Job | undefined> {
    const entry = this.#entries.get(ref);
    if (entry) entry.lastAskedMs = Date.now();
    return Promise.resolve(entry?.job);
  }

  cancel(ref: string, reason = CANCELED): Promise<void> {
    const entry = this.#entries.get(ref);
    if (entry) this.#end(entry, { status: "canceled", reason });
    entry?.stop.abort();
    return Promise.resolve();
  }

  async ended(ref: string): Promise<Job | undefined> {
    await this.#entries.get(ref)?.ended;
    return this.find(ref);
  }

  resultPath({ ref }: Job): string {
    return join(this.#folder, fileIdOf(ref));
  }

  counts(): Promise<JobCounts> {
    const count = (status: string): number =>
      [...this.#entries.values()].filter(({ job }) => job.state.status === status).length;
    return Promise.resolve({ waiting: count("waiting"), running: count("running") });
  }

  async whyNotReady(): Promise<string | undefined> {
    const { waiting, running } = await this.counts();
    return waiting + running >= mostUnfinishedJobs() ? "the queue is full" : undefined;
  }

  async drain(): Promise<void> {
    for (const { ended } of this.#entries.values()) await ended;
  }

  async close(): Promise<void> {
    for (const ref of this.#entries.keys()) await this.cancel(ref);
    await this.#runner.close();
  }

  #end(entry: Entry, state: JobEnd): void {
    if (entry.job.endedMs !== undefined) return;
    entry.lastAskedMs = Date.now();
    entry.job = { ...entry.job, state, endedMs: Date.now() };
    this.#onEnd?.(entry.job);
  }

  #sweep(): void {
    for (const { job, lastAskedMs, isPolled } of this.#entries.values()) {
      const idleSeconds = (Date.now() - lastAskedMs) / 1000;
      if (job.endedMs === undefined) {
        if (isPolled && idleSeconds > abandonedAfterSeconds()) void this.cancel(job.ref, ABANDONED);
      } else if (idleSeconds > keptForSeconds()) {
        this.#entries.delete(job.ref);
        rm(this.resultPath(job), { force: true }).catch(() => undefined);
      }
    }
  }
}
