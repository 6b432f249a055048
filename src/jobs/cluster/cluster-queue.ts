import { setTimeout as sleep } from "node:timers/promises";
import { fileFaultOf, messageOf } from "../../print-error.js";
import { CANCELED, QueueRefusal, type JobCounts, type JobQueue, type QueueOptions } from "../job-queue.js";
import { fileIdOf, newRef } from "../job-ref.js";
import { drainSeconds, mostUnfinishedJobs } from "../job-settings.js";
import { isPolled, type Job, type JobOrder } from "../job.js";
import { CostEstimator } from "../rendering/cost-estimator.js";
import { Cluster } from "./cluster.js";
import { JobRecord } from "./job-record.js";
import { startSweeping } from "./sweeper.js";

/** Redis holds all in memory, so a larger request goes into the shared folder. */
const LARGEST_REQUEST_IN_REDIS = 2 ** 15;
const RETRY_AFTER_SECONDS = 5;
const REDIS_DOWN = "Redis cannot be reached, or refuses to work";
const FULL = "the queue is full";
const STOPPING = "the service is stopping";

/** The queue of a `serve` node. It holds nothing itself, so any node answers for any job. */
export class ClusterQueue implements Omit<JobQueue, "resultPath"> {
  readonly #cluster: Cluster;
  readonly #configPathOf: QueueOptions["configPathOf"];
  readonly #estimator = new CostEstimator();
  readonly #stopSweeping: () => void;
  readonly #awaited = new Set<Promise<void>>();
  #phase: "open" | "draining" | "closed" = "open";

  constructor(url: string, options: QueueOptions) {
    this.#cluster = new Cluster(url, "hasty", options);
    this.#configPathOf = options.configPathOf;
    this.#stopSweeping = startSweeping(this.#cluster);
  }

  async submit({ request, ...order }: JobOrder): Promise<Job> {
    const { folder, records } = this.#cluster;
    if (this.#phase !== "open") throw new QueueRefusal("unavailable", STOPPING, RETRY_AFTER_SECONDS);
    const ref = newRef(order.requestId);
    const id = fileIdOf(ref);
    const inRedis = request.length <= LARGEST_REQUEST_IN_REDIS ? textOf(request) : undefined;
    try {
      // Before a large request is written for nothing.
      if (inRedis === undefined) await this.#refuseIfFull();
      await folder.begin(id, inRedis === undefined ? request : undefined).catch((thrown: unknown) => {
        const cause = fileFaultOf(thrown);
        throw new QueueRefusal(
          "unavailable",
          `the data folder cannot be written (${cause})`,
          RETRY_AFTER_SECONDS,
        );
      });
      const source = inRedis ?? { path: folder.requestPath(id) };
      const { isLarge } = await this.#estimator.estimate(
        await this.#configPathOf(order.app),
        source,
        order.format,
      );
      const lane = isLarge ? "large" : "small";
      const fields = JobRecord.fieldsOf(ref, order, lane, inRedis);
      const submittedMs = await this.#inRedis(() =>
        records.create(id, fields, isPolled(order), mostUnfinishedJobs()),
      );
      if (submittedMs === undefined) throw new QueueRefusal("full", FULL, RETRY_AFTER_SECONDS);
      // The job stands once it has a record, and a sweep makes up for a missing ticket.
      await this.#cluster.issueTicket(id, lane).catch(this.#cluster.link.report);
      const { app, outputFilename, roles } = order;
      return { ref, app, outputFilename, roles, submittedMs, state: { status: "waiting", waitingTimeMs: 0 } };
    } catch (thrown) {
      await folder.clear(id, { keepsResult: false });
      throw thrown;
    }
  }

  async find(ref: string): Promise<Job | undefined> {
    const { records } = this.#cluster;
    const record = ref ? await this.#inRedis(() => records.ask(fileIdOf(ref), ref)) : undefined;
    const job = record?.toJob();
    if (!record || job?.state.status !== "waiting") return job;
    return record.toJob(await this.#inRedis(() => records.waitingTimeMs(record.rank)));
  }

  async cancel(ref: string, reason = CANCELED): Promise<void> {
    const job = await this.find(ref);
    if (job && job.endedMs === undefined)
      await this.#inRedis(() => this.#cluster.end(fileIdOf(ref), { status: "canceled", reason }));
  }

  /** It waits through a restart of Redis, as the job does. */
  async ended(ref: string): Promise<Job | undefined> {
    let unwatch = (): void => undefined;
    const told = new Promise<void>((resolve) => (unwatch = this.#cluster.ends.watch(fileIdOf(ref), resolve)));
    try {
      const job = await this.find(ref);
      if (!job || job.endedMs !== undefined) return job;
      this.#awaited.add(told);
      await told;
      return this.#phase === "closed" ? job : await this.find(ref);
    } finally {
      this.#awaited.delete(told);
      unwatch();
    }
  }

  counts(): Promise<JobCounts> {
    return this.#inRedis(() => this.#cluster.records.counts());
  }

  async whyNotReady(): Promise<string | undefined> {
    if (this.#phase !== "open") return STOPPING;
    return this.#refuseIfFull().then(() => undefined, messageOf);
  }

  /** Workers print on without this node. Only callers who wait on its connections need it. */
  async drain(): Promise<void> {
    if (this.#phase === "open") this.#phase = "draining";
    const timeout = sleep(drainSeconds() * 1000, undefined, { ref: false });
    await Promise.race([Promise.all(this.#awaited), timeout]);
    // So that they can read the end that they waited for.
    await this.#cluster.link.client.ping().catch(() => undefined);
  }

  async close(): Promise<void> {
    this.#phase = "closed";
    this.#stopSweeping();
    await this.#cluster.close();
  }

  async #refuseIfFull(): Promise<void> {
    const { waiting, running } = await this.counts();
    if (waiting + running >= mostUnfinishedJobs()) throw new QueueRefusal("full", FULL, RETRY_AFTER_SECONDS);
  }

  async #inRedis<Result>(work: () => Promise<Result>): Promise<Result> {
    const { link } = this.#cluster;
    await link.tried;
    try {
      if (link.isUp) return await work();
    } catch (thrown) {
      link.report(thrown);
    }
    throw new QueueRefusal("unavailable", REDIS_DOWN, RETRY_AFTER_SECONDS);
  }
}

function textOf(request: string | Uint8Array): string {
  return typeof request === "string" ? request : new TextDecoder().decode(request);
}
