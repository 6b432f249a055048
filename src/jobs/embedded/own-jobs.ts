import { messageOf } from "../../print-error.js";
import type { PrintProgress } from "../../progress.js";
import { concurrentJobs } from "../../settings.js";
import type { JobCounts, QueueOptions } from "../job-queue.js";
import type { Job, JobEnd, OrderTerms } from "../job.js";
import { log } from "../log.js";
import { OrderRunner } from "../order-runner.js";
import type { Store } from "./store.js";

interface Entry {
  job: Job;
  /** The end that it has come to, which is told only once the store has been asked to keep it. */
  ending?: Promise<void>;
  readonly isAwaited: boolean;
  readonly stop: AbortController;
  readonly left: Promise<Job>;
  readonly leave: () => void;
}

/** The share of the latest job in the mean time. */
const RECENCY = 0.2;

/** The jobs that this service runs, from their wait until their end is stored. */
export class OwnJobs {
  readonly #store: Store;
  readonly #runner: OrderRunner;
  readonly #onEnd: QueueOptions["onEnd"];
  readonly #slots = concurrentJobs();
  readonly #entries = new Map<string, Entry>();
  #meanRunMs = 0;

  constructor(store: Store, { configPathOf, onEnd }: QueueOptions) {
    this.#store = store;
    this.#runner = new OrderRunner(configPathOf);
    this.#onEnd = onEnd;
  }

  get size(): number {
    return this.#entries.size;
  }

  /** About how long until one of them ends. */
  get turnoverMs(): number {
    return this.#meanRunMs / this.#slots;
  }

  has(ref: string): boolean {
    return this.#entries.has(ref);
  }

  find(ref: string): Job | undefined {
    const job = this.#entries.get(ref)?.job;
    if (job?.state.status !== "waiting") return job;
    const position = this.#withStatus("waiting").findIndex((entry) => entry.job === job) + 1;
    return { ...job, state: { status: "waiting", waitingTimeMs: Math.round(position * this.turnoverMs) } };
  }

  counts(): JobCounts {
    return { waiting: this.#withStatus("waiting").length, running: this.#withStatus("running").length };
  }

  /** Settles when the job has ended, or has been left to another service. */
  left(ref: string): Promise<Job> | undefined {
    return this.#entries.get(ref)?.left;
  }

  allLeft(): Promise<unknown> {
    return Promise.all([...this.#entries.values()].map(({ left }) => left));
  }

  start(job: Job, order: OrderTerms, isSuspect = false): void {
    const { ref } = job;
    const { files } = this.#store;
    const entry = this.#enter(job, order.isAwaited ?? false);
    const { signal } = entry.stop;
    const [request, resultPath] = [{ path: files.pathOf(ref, ".request") }, files.pathOf(ref)];
    const onProgress = (progress: PrintProgress): void => this.#advance(entry, progress);
    void this.#runner
      .run({ ref, order, request, resultPath, signal, onProgress, isSuspect })
      .then(async (end) => {
        if (!signal.aborted) await this.end(ref, end);
        await entry.ending;
        if (entry.ending && entry.job.state.status !== "finished") await files.removeResult(ref);
      });
  }

  /** For a job that is taken over but cannot be run. */
  refuse(job: Job, end: JobEnd): Promise<void> {
    this.#enter(job, false);
    return this.end(job.ref, end);
  }

  /** The first end stands. */
  async end(ref: string, state: JobEnd): Promise<void> {
    const entry = this.#entries.get(ref);
    if (!entry) return;
    entry.ending ??= this.#finish(entry, state);
    await entry.ending;
  }

  /** Ends that a full disk kept out of the store are told from memory until they are in. */
  async storeLateEnds(): Promise<void> {
    for (const { job } of this.#entries.values()) if (job.endedMs !== undefined) await this.#storeEnd(job);
  }

  /** Leaves the waiting jobs in the store for the next service, but for those with a caller on the line. */
  letWaitingGo(): void {
    for (const entry of this.#withStatus("waiting"))
      if (!entry.isAwaited && !entry.ending) this.#letGo(entry);
  }

  async close(): Promise<void> {
    const entries = [...this.#entries.values()];
    for (const entry of entries) if (!entry.ending) this.#letGo(entry);
    await Promise.all([this.#runner.close(), ...entries.map(({ left }) => left)]);
  }

  #enter(job: Job, isAwaited: boolean): Entry {
    let leave = (): void => undefined;
    const left = new Promise<Job>((resolve) => (leave = () => resolve(entry.job)));
    const entry: Entry = { job, isAwaited, stop: new AbortController(), left, leave };
    this.#entries.set(job.ref, entry);
    return entry;
  }

  #letGo({ job, stop, leave }: Entry): void {
    this.#entries.delete(job.ref);
    stop.abort();
    leave();
  }

  #advance(entry: Entry, progress: PrintProgress): void {
    const { ref, state, startedMs = Date.now() } = entry.job;
    // A second try starts from nothing, but the share that a client sees never falls.
    if (entry.stop.signal.aborted || (state.status === "running" && progress.share < state.progress.share))
      return;
    entry.job = { ...entry.job, startedMs, state: { status: "running", progress } };
    if (state.status !== "waiting") return;
    log.info({ ref }, "job started");
    this.#store.table.markStarted(entry.job).catch((thrown: unknown) => logStoreFault(thrown, ref));
  }

  async #finish(entry: Entry, state: JobEnd): Promise<void> {
    entry.stop.abort();
    const { ref, startedMs } = entry.job;
    const endedMs = Date.now();
    if (startedMs !== undefined && state.status === "finished")
      this.#meanRunMs += (this.#meanRunMs === 0 ? 1 : RECENCY) * (endedMs - startedMs - this.#meanRunMs);
    const job = { ...entry.job, state, endedMs };
    entry.job = await this.#storeEnd(job).catch(async (thrown: unknown) => {
      logStoreFault(thrown, ref);
      await this.#store.files.removeOrder(ref);
      return job;
    });
    this.#onEnd?.(entry.job);
    entry.leave();
  }

  /** Returns the job as it is stored, which differs if another service canceled it first. */
  async #storeEnd(job: Job): Promise<Job> {
    const { table, files, lock } = this.#store;
    await table.markEnded(job, lock.owner);
    await files.removeOrder(job.ref);
    this.#entries.delete(job.ref);
    return table.find(job.ref) ?? job;
  }

  #withStatus(status: "waiting" | "running"): Entry[] {
    return [...this.#entries.values()].filter(({ job }) => job.state.status === status);
  }
}

export function logStoreFault(thrown: unknown, ref?: string): void {
  log.error({ ref, problem: messageOf(thrown) }, "the store cannot be written");
}
