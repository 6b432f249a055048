import { setTimeout as sleep } from "node:timers/promises";
import { CANCELED, QueueRefusal, type JobCounts, type JobQueue, type QueueOptions } from "../job-queue.js";
import { newRef } from "../job-ref.js";
import { drainSeconds, mostUnfinishedJobs } from "../job-settings.js";
import { isPolled, type Job, type JobOrder, type OrderTerms } from "../job.js";
import { log } from "../log.js";
import { WAITING } from "./job-table.js";
import { logStoreFault, OwnJobs } from "./own-jobs.js";
import { Store } from "./store.js";
import { Upkeep } from "./upkeep.js";

const RETRY_SECONDS = 5;
const LONGEST_RETRY_SECONDS = 60;
const OTHERS_JOB_POLL_MS = 100;
/** Clients poll about once a second. */
const LAST_DOWNLOADS_MS = 3000;

/** Jobs on one machine, kept in SQLite. Services that share a data folder each run their own, and answer for all. */
export class EmbeddedQueue implements JobQueue {
  readonly #mostUnfinished = mostUnfinishedJobs();
  readonly #drainMs = 1000 * drainSeconds();
  readonly #store: Store;
  readonly #own: OwnJobs;
  readonly #upkeep: Upkeep;
  /** Orders on their way to the disk. */
  readonly #arriving = new Set<Promise<Job>>();
  #isDraining = false;
  #closing?: Promise<void>;

  constructor(options: QueueOptions) {
    this.#store = new Store(options.data);
    this.#own = new OwnJobs(this.#store, options);
    this.#upkeep = new Upkeep(this.#store, this.#own);
  }

  async submit(order: JobOrder): Promise<Job> {
    const refusal = this.#refusal(await this.#store.hasRoom());
    if (refusal) throw refusal;
    const arrival = this.#accept(order);
    this.#arriving.add(arrival);
    return arrival.finally(() => this.#arriving.delete(arrival));
  }

  find(ref: string): Promise<Job | undefined> {
    return new Promise((resolve) => {
      if (this.#closing) throw stopping();
      const job = this.#own.find(ref) ?? this.#store.table.find(ref);
      if (job) this.#upkeep.keepAlive(ref);
      resolve(job);
    });
  }

  async cancel(ref: string, reason = CANCELED): Promise<void> {
    const state = { status: "canceled", reason } as const;
    if (this.#own.has(ref)) return this.#own.end(ref, state);
    const job = await this.find(ref);
    if (!job || job.endedMs !== undefined) return;
    await this.#store.table.markEnded({ ...job, state }, this.#store.lock.owner);
    await this.#store.files.removeOrder(ref);
  }

  async ended(ref: string): Promise<Job | undefined> {
    let job = await this.find(ref);
    while (job && job.endedMs === undefined) {
      job = await (this.#own.left(ref) ?? sleep(OTHERS_JOB_POLL_MS, job));
      if (this.#closing || job.endedMs !== undefined) break;
      job = await this.find(ref);
    }
    return job;
  }

  resultPath({ ref }: Job): string {
    return this.#store.files.pathOf(ref);
  }

  counts(): Promise<JobCounts> {
    return Promise.resolve(this.#own.counts());
  }

  async whyNotReady(): Promise<string | undefined> {
    return this.#refusal(await this.#store.hasRoom())?.message;
  }

  /** A store that goes with the process has no next service, so its waiting jobs run too, and can be fetched. */
  async drain(): Promise<void> {
    this.#isDraining = true;
    this.#upkeep.takesOver = false;
    const done = new AbortController();
    const finish = async (): Promise<void> => {
      await Promise.allSettled(this.#arriving);
      if (this.#store.isLasting) this.#own.letWaitingGo();
      const needsDownloads = !this.#store.isLasting && this.#own.size > 0;
      await this.#own.allLeft();
      if (needsDownloads) await sleep(LAST_DOWNLOADS_MS, undefined, done);
    };
    await Promise.race([finish(), sleep(this.#drainMs, undefined, done)]);
    done.abort();
  }

  close(): Promise<void> {
    this.#isDraining = true;
    return (this.#closing ??= this.#shut());
  }

  async #shut(): Promise<void> {
    await Promise.allSettled([...this.#arriving, this.#upkeep.stop()]);
    await this.#own.close();
    await this.#store.close();
  }

  #refusal(hasRoom: boolean): QueueRefusal | undefined {
    if (this.#isDraining) return stopping();
    if (!hasRoom) return new QueueRefusal("unavailable", "the disk is full", LONGEST_RETRY_SECONDS);
    if (this.#own.size + this.#arriving.size < this.#mostUnfinished) return undefined;
    const seconds = Math.min(Math.ceil(this.#own.turnoverMs / 1000) || RETRY_SECONDS, LONGEST_RETRY_SECONDS);
    return new QueueRefusal("full", "the queue is full", seconds);
  }

  async #accept(order: JobOrder): Promise<Job> {
    const { table, files, lock, isLasting } = this.#store;
    const { app, outputFilename, roles, requestId, isAwaited, mail } = order;
    const ref = newRef(requestId);
    const job: Job = { ref, app, outputFilename, roles, submittedMs: Date.now(), state: WAITING };
    try {
      await table.add(job, lock.owner, isPolled(order));
      // A caller on the line has no ref, and goes when the service does.
      await files.saveOrder(ref, order, isLasting && (!isAwaited || mail !== undefined));
    } catch (thrown) {
      logStoreFault(thrown, ref);
      await files.removeOrder(ref);
      await table.remove([ref]).catch(() => undefined);
      throw new QueueRefusal("unavailable", "the job cannot be stored", LONGEST_RETRY_SECONDS);
    }
    log.info({ ref, app }, "job accepted");
    this.#own.start(job, termsOf(order));
    return job;
  }
}

/** So that the request is not held in memory while its job waits. */
function termsOf(order: JobOrder): OrderTerms {
  return { ...order, request: undefined } as OrderTerms;
}

function stopping(): QueueRefusal {
  return new QueueRefusal("unavailable", "the service is stopping", RETRY_SECONDS);
}
