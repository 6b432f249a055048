import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { DelayedError, WaitingChildrenError, WaitingError, Worker, type Job as HeldTicket } from "bullmq";
import { concurrentJobs, positiveSetting } from "../../settings.js";
import type { JobCounts, QueueOptions } from "../job-queue.js";
import { drainSeconds } from "../job-settings.js";
import { OrderRunner } from "../order-runner.js";
import { Cluster, type Ticket } from "./cluster.js";
import type { JobRecord } from "./job-record.js";
import { KEY_PREFIX } from "./job-records.js";
import { StepRunner } from "./step-runner.js";

/** This process only waits, so it renews locks on time, and they can be short: a dead worker's are free in 5 s. */
const LOCKING = { lockDuration: 5000, lockRenewTime: 1000, stalledInterval: 1000, maxStalledCount: 1000 };
const RETRY_DELAY_MS = 500;
/** Each part lays the whole job out, so more of them cost more. Two for each worker even out slow and quick ones. */
const PARTS_PER_WORKER = 2;
const ROLL_CALL_INTERVAL_MS = 5000;
const OTHER_FORMAT_DELAY_MS = 5000;
const HAND_BACK_MS = 2000;

/** A node that renders. */
export class ClusterWorker {
  readonly #id = randomUUID();
  readonly #leastSheetsPerPart = Math.ceil(positiveSetting("TRUESCALE_SHEETS_PER_PART", 8));
  readonly #drainMs = drainSeconds() * 1000;
  readonly #cluster: Cluster;
  readonly #runner: OrderRunner;
  readonly #steps: StepRunner;
  readonly #workers: Worker<Ticket>[];
  readonly #rollCall: NodeJS.Timeout;
  #isDraining = false;

  constructor(url: string, options: QueueOptions) {
    const jobsAtOnce = concurrentJobs();
    this.#runner = new OrderRunner(options.configPathOf);
    this.#cluster = new Cluster(url, "patient", options);
    this.#steps = new StepRunner(this.#cluster, this.#runner);
    const { link, queues } = this.#cluster;
    const take = (name: string, concurrency: number): Worker<Ticket> =>
      new Worker<Ticket>(name, (ticket, token) => this.#work(ticket, token!), {
        ...LOCKING,
        connection: link.client,
        prefix: KEY_PREFIX,
        concurrency,
        runRetryDelay: RETRY_DELAY_MS,
      }).on("error", link.report);
    this.#workers = [
      take(queues.small.name, jobsAtOnce),
      take(queues.large.name, Math.max(jobsAtOnce - 1, 1)),
      // A part keeps all cores busy, and a second one is better off with another worker.
      take(queues.parts.name, 1),
    ];
    const answerRollCall = (): void => void (link.isUp && this.#countWorkers().catch(link.report));
    link.client.on("ready", answerRollCall);
    this.#rollCall = setInterval(answerRollCall, ROLL_CALL_INTERVAL_MS).unref();
  }

  /** Resolves once Redis has been reached. */
  async started(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.waitUntilReady()));
  }

  /** Of the whole cluster. */
  async counts(): Promise<JobCounts> {
    if (!this.#cluster.link.isUp) throw new Error("Redis cannot be reached");
    return this.#cluster.records.counts();
  }

  whyNotReady(): Promise<string | undefined> {
    if (this.#isDraining) return Promise.resolve("the worker is stopping");
    return Promise.resolve(this.#cluster.link.isUp ? undefined : "Redis cannot be reached");
  }

  /** Takes no more work, lets what runs end, and hands back what takes too long. */
  async drain(): Promise<void> {
    this.#isDraining = true;
    clearInterval(this.#rollCall);
    const closed = Promise.all(this.#workers.map((worker) => worker.close()));
    await Promise.race([this.#steps.settled(), sleep(this.#drainMs, undefined, { ref: false })]);
    this.#steps.interrupt();
    // Without Redis nothing can be handed back, and the locks run out.
    await Promise.race([closed, sleep(HAND_BACK_MS, undefined, { ref: false })]);
    await this.#runner.close();
    await this.#cluster.close();
  }

  /** Does whatever the record says is still to do, so a ticket may come any number of times. */
  async #work(ticket: HeldTicket<Ticket>, token: string): Promise<void> {
    const { id, partIndex } = ticket.data;
    for (;;) {
      const record = await this.#cluster.records.withRequest(id);
      if (record && !record.isReadable) {
        this.#cluster.link.report(
          "a job is stored in another format, and is left for a worker of its version",
        );
        await ticket.moveToDelayed(Date.now() + OTHER_FORMAT_DELAY_MS, token);
        throw new DelayedError();
      }
      if (!record?.order || (partIndex !== undefined && record.isDone(partIndex))) return;
      if (this.#steps.isInterrupted) {
        await ticket.moveToWait(token);
        throw new WaitingError();
      }
      if (partIndex === undefined) await this.#advanceJob(ticket, token, record);
      else await this.#steps.run(id, record, { kind: "part", index: partIndex, count: record.partCount! });
    }
  }

  async #advanceJob(ticket: HeldTicket<Ticket>, token: string, record: JobRecord): Promise<void> {
    const { id } = ticket.data;
    if (!record.partCount) {
      const mostParts = PARTS_PER_WORKER * (await this.#countWorkers());
      return this.#steps.run(id, record, {
        kind: "split",
        leastSheetsPerPart: this.#leastSheetsPerPart,
        mostParts,
      });
    }
    const indices = Array.from({ length: record.partCount }, (_, index) => index);
    const missing = indices.filter((index) => !record.isDone(index));
    if (missing.length === 0) {
      const partPaths = indices.map((index) => this.#cluster.folder.partPath(id, index));
      return this.#steps.run(id, record, { kind: "join", partPaths });
    }
    await this.#cluster.issuePartTickets(id, record.lane, missing);
    if (await ticket.moveToWaitingChildren(token)) throw new WaitingChildrenError();
  }

  #countWorkers(): Promise<number> {
    return this.#cluster.records.countWorkers(this.#id, 3 * ROLL_CALL_INTERVAL_MS);
  }
}
