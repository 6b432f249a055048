// What has become of each job. BullMQ only decides who works on what: its jobs carry nothing but an id, so a
// job can be canceled while a worker holds it, and a step that runs twice does no harm.
import type { Redis } from "ioredis";
import type { JobCounts } from "../job-queue.js";
import type { JobEnd } from "../job.js";
import { JobRecord, type StepName } from "./job-record.js";
import { SCRIPTS, type ScriptName } from "./record-scripts.js";

export const KEY_PREFIX = "truescale";
export const ENDS_CHANNEL = `${KEY_PREFIX}:ends`;

const SETS = ["unfinished", "running", "polled", "ended"] as const;
const WORKERS_KEY = `${KEY_PREFIX}:workers`;
const RUN_TIMES_KEY = `${KEY_PREFIX}:run-times`;
const RUN_TIMES_KEPT = 20;

type SetName = (typeof SETS)[number];
type Fields = Readonly<Record<string, string | number>>;
type Script = (...args: (string | number)[]) => Promise<unknown>;

const setKey = (name: SetName): string => `${KEY_PREFIX}:${name}`;

export class JobRecords {
  readonly #client: Redis;

  constructor(client: Redis) {
    this.#client = client;
    for (const { name, lua } of SCRIPTS)
      client.defineCommand(`${KEY_PREFIX}:${name}`, { lua, numberOfKeys: 1 + SETS.length });
  }

  /** The time of its submission. Undefined if the queue is full. */
  async create(
    id: string,
    fields: Fields,
    isPolled: boolean,
    mostUnfinished: number,
  ): Promise<number | undefined> {
    const now = await this.#run(
      "create",
      id,
      mostUnfinished,
      String(isPolled),
      ...Object.entries(fields).flat(),
    );
    return now ? Number(now) : undefined;
  }

  /** For a caller, who must know the whole ref, and whose asking keeps the job alive. */
  ask(id: string, ref: string): Promise<JobRecord | undefined> {
    return this.#read(id, ref, "request");
  }

  peek(id: string): Promise<JobRecord | undefined> {
    return this.#read(id, "", "request");
  }

  withRequest(id: string): Promise<JobRecord | undefined> {
    return this.#read(id, "", "");
  }

  /** Undefined if the job has ended. */
  async countTry(id: string, step: StepName, change: 1 | -1): Promise<number | undefined> {
    return ((await this.#run("count", id, `tries:${step}`, change)) as number | null) ?? undefined;
  }

  async advance(id: string, step: StepName, share: number, pageCount?: number): Promise<void> {
    await this.#run("advance", id, `share:${step}`, share, ...(pageCount ? ["pageCount", pageCount] : []));
  }

  async split(id: string, partCount: number): Promise<void> {
    await this.#run("settle", id, "partCount", partCount);
  }

  async finishPart(id: string, index: number): Promise<void> {
    await this.#run("settle", id, `done:${index}`, 1);
  }

  /** False if it had ended before. */
  async end(id: string, end: JobEnd): Promise<boolean> {
    return Boolean(await this.#run("end", id, JSON.stringify(end), ENDS_CHANNEL));
  }

  /** False if it was asked for in the meantime. */
  async expire(id: string, unaskedMs: number): Promise<boolean> {
    return Boolean(await this.#run("expire", id, unaskedMs));
  }

  /** Unfinished jobs count from their submission; polled and ended ones from when they were last asked for. */
  async olderThan(set: SetName, ageMs: number, mostIds: number): Promise<string[]> {
    return (await this.#run("olderThan", "", 2 + SETS.indexOf(set), Math.round(ageMs), mostIds)) as string[];
  }

  async counts(): Promise<JobCounts> {
    const [unfinished, running] = await Promise.all([
      this.#client.zcard(setKey("unfinished")),
      this.#client.zcard(setKey("running")),
    ]);
    return { waiting: Math.max(unfinished - running, 0), running };
  }

  async noteRunTime(runMs: number): Promise<void> {
    await this.#client
      .multi()
      .lpush(RUN_TIMES_KEY, runMs)
      .ltrim(RUN_TIMES_KEY, 0, RUN_TIMES_KEPT - 1)
      .exec();
  }

  /** A guess from the jobs ahead of it and the mean time of the latest. */
  async waitingTimeMs(rank: number): Promise<number> {
    const [times, running] = await Promise.all([
      this.#client.lrange(RUN_TIMES_KEY, 0, -1),
      this.#client.zcard(setKey("running")),
    ]);
    const meanMs = times.reduce((sum, time) => sum + Number(time), 0) / Math.max(times.length, 1);
    return Math.round(Math.floor(rank / Math.max(running, 1)) * meanMs);
  }

  /** Says that this worker lives, and gives the number of those that have said so lately. */
  async countWorkers(ownId: string, latelyMs: number): Promise<number> {
    const nowMs = Number((await this.#client.time())[0]) * 1000;
    await this.#client.zadd(WORKERS_KEY, nowMs, ownId);
    await this.#client.zremrangebyscore(WORKERS_KEY, "-inf", nowMs - latelyMs);
    return this.#client.zcard(WORKERS_KEY);
  }

  async #read(id: string, ref: string, leftOut: string): Promise<JobRecord | undefined> {
    const fields = (await this.#run("read", id, ref, leftOut)) as [string, string][];
    return fields.length > 0 ? new JobRecord(new Map(fields)) : undefined;
  }

  #run(name: ScriptName, id: string, ...args: (string | number)[]): Promise<unknown> {
    const scripts = this.#client as unknown as Record<string, Script>;
    return scripts[`${KEY_PREFIX}:${name}`]!(`${KEY_PREFIX}:job:${id}`, ...SETS.map(setKey), id, ...args);
  }
}
