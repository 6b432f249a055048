import { Queue } from "bullmq";
import type { QueueOptions } from "../job-queue.js";
import type { Job, JobEnd } from "../job.js";
import { log } from "../log.js";
import { EndWatch } from "./end-watch.js";
import type { Lane } from "./job-record.js";
import { JobRecords, KEY_PREFIX } from "./job-records.js";
import { RedisLink } from "./redis-link.js";
import { SharedFolder } from "./shared-folder.js";

/** All that a BullMQ job carries. */
export interface Ticket {
  readonly id: string;
  readonly partIndex?: number;
}

/** A ticket that fails is dropped, and a sweep issues a new one. The record bounds the tries. */
const TICKET_OPTIONS = { removeOnComplete: true, removeOnFail: true };

/** What every node has of the cluster, whether it serves or renders. */
export class Cluster {
  readonly folder: SharedFolder;
  readonly link: RedisLink;
  readonly records: JobRecords;
  readonly ends: EndWatch;
  /** Each has slots of its own on every worker, so that a small job never waits behind an atlas. */
  readonly queues: Readonly<Record<Lane | "parts", Queue<Ticket>>>;
  readonly #onEnd: QueueOptions["onEnd"];

  constructor(url: string, temper: "hasty" | "patient", { data, onEnd }: QueueOptions) {
    this.folder = new SharedFolder(data);
    this.link = new RedisLink(url, temper, (message) =>
      log.error({ problem: message }, "cluster has trouble"),
    );
    this.records = new JobRecords(this.link.client);
    this.ends = new EndWatch(this.link, this.records);
    this.#onEnd = onEnd;
    const queueNamed = (name: string): Queue<Ticket> =>
      new Queue<Ticket>(name, {
        connection: this.link.client,
        prefix: KEY_PREFIX,
        defaultJobOptions: TICKET_OPTIONS,
        // Each of these asks Redis once at the start, and the queue would stay broken if that failed.
        skipWaitingForReady: true,
        skipVersionCheck: true,
        skipMetasUpdate: true,
      }).on("error", this.link.report);
    this.queues = { small: queueNamed("small"), large: queueNamed("large"), parts: queueNamed("parts") };
  }

  /** Does nothing if the job has a ticket. */
  async issueTicket(id: string, lane: Lane): Promise<void> {
    await this.queues[lane].add("job", { id }, { jobId: id });
  }

  /** The children of the job's flow. Those that are there already stay as they are. */
  async issuePartTickets(id: string, lane: Lane, partIndices: readonly number[]): Promise<void> {
    const parent = { id, queue: this.queues[lane].qualifiedName };
    await this.queues.parts.addBulk(
      partIndices.map((partIndex) => ({
        name: "part",
        data: { id, partIndex },
        opts: { jobId: `${id}-${partIndex}`, parent, removeDependencyOnFailure: true },
      })),
    );
  }

  /** The first end stands, whichever node tells it. */
  async end(id: string, end: JobEnd): Promise<void> {
    const isFirst = await this.records.end(id, end);
    const job = await this.tidy(id);
    if (!isFirst || !job) return;
    this.#onEnd?.(job);
    if (end.status === "finished" && job.startedMs)
      await this.records.noteRunTime(job.endedMs! - job.startedMs);
    // One that a worker holds cannot be removed, and ends by itself.
    if (end.status === "canceled")
      for (const queue of [this.queues.small, this.queues.large])
        await queue.remove(id).catch(this.link.report);
  }

  /** Removes the files that the job no longer needs. Gives it if it has ended. */
  async tidy(id: string): Promise<Job | undefined> {
    const record = await this.records.peek(id);
    if (record && !(record.isReadable && record.end)) return undefined;
    await this.folder.clear(id, { keepsResult: record?.end?.status === "finished" });
    return record?.toJob();
  }

  async close(): Promise<void> {
    this.ends.close();
    await Promise.all(Object.values(this.queues).map((queue) => queue.close()));
    this.link.client.disconnect();
  }
}
