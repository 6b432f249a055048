import { createThreadPool } from "../../thread-pool.js";
import type { Job, JobState } from "../job.js";
import { Connection, type SqlValue } from "./connection.js";
import { migrate } from "./store-format.js";
import type { StoreWrite } from "./store-thread.js";

interface Row {
  readonly ref: string;
  readonly summary: string;
  readonly starts: number;
  readonly submitted_ms: number;
  readonly started_ms: number | null;
  readonly ended_ms: number | null;
  readonly state: string;
}

export const WAITING: JobState = { status: "waiting", waitingTimeMs: 0 };
const EXPIRED_AT_ONCE = 500;
const LISTED = "ref IN (SELECT value FROM json_each(?))";

/** The jobs of a data folder, in SQLite. Reads never wait for a writer, so only writes go to a thread. */
export class JobTable {
  readonly #path: string;
  readonly #reader: Connection;
  readonly #writer;

  constructor(path: string) {
    this.#path = path;
    this.#reader = new Connection(path);
    try {
      migrate(this.#reader.database, path);
      this.#reader.database.exec("PRAGMA journal_mode = WAL");
    } catch (thrown) {
      this.#reader.database.close();
      throw thrown;
    }
    this.#writer = createThreadPool("thread-store.js", { minThreads: 1, maxThreads: 1 });
    // Opens the writer's connection while the service starts, so that the first job does not wait for it.
    this.markAsked([]).catch(() => undefined);
  }

  async add(job: Job, owner: string, isPolled: boolean): Promise<void> {
    const { ref, app, outputFilename, roles, submittedMs, state } = job;
    const summary = JSON.stringify({ app, outputFilename, roles });
    await this.#write(
      "INSERT INTO job (ref, summary, owner, is_polled, submitted_ms, asked_ms, state) VALUES (?, ?, ?, ?, ?, ?, ?)",
      [ref, summary, owner, Number(isPolled), submittedMs, submittedMs, JSON.stringify(state)],
    );
  }

  async markStarted({ ref, startedMs, state }: Job): Promise<void> {
    await this.#write(
      "UPDATE job SET starts = starts + 1, started_ms = ?, state = ? WHERE ref = ? AND ended_ms IS NULL",
      [startedMs ?? null, JSON.stringify(state), ref],
    );
  }

  /** The first end to be stored stands. `caller` lets go of the job, if it is the owner. */
  async markEnded({ ref, endedMs = Date.now(), state }: Job, caller: string): Promise<void> {
    await this.#write(
      `UPDATE job SET state = iif(ended_ms IS NULL, ?, state), ended_ms = ifnull(ended_ms, ?), asked_ms = ?,
         owner = nullif(owner, ?) WHERE ref = ?`,
      [JSON.stringify(state), endedMs, endedMs, caller, ref],
    );
  }

  async markAsked(refs: readonly string[]): Promise<void> {
    await this.#write(`UPDATE job SET asked_ms = ? WHERE ${LISTED}`, [Date.now(), JSON.stringify(refs)]);
  }

  /** Of two services that try, one gets them. Time without a service does not count as time without a poll. */
  async transfer(formerOwner: string, owner: string): Promise<void> {
    await this.#write(
      `UPDATE job SET owner = iif(ended_ms IS NULL, ?, NULL), state = iif(ended_ms IS NULL, ?, state),
         started_ms = iif(ended_ms IS NULL, NULL, started_ms), asked_ms = ? WHERE owner = ?`,
      [owner, JSON.stringify(WAITING), Date.now(), formerOwner],
    );
  }

  async remove(refs: readonly string[]): Promise<void> {
    await this.#write(`DELETE FROM job WHERE ${LISTED}`, [JSON.stringify(refs)]);
  }

  find(ref: string): Job | undefined {
    return this.#reader.read<Row>("SELECT * FROM job WHERE ref = ?", [ref]).map(jobOf)[0];
  }

  /** By the first part of its ref. "A" follows "@". */
  findByFileId(id: string): Job | undefined {
    return this.#reader
      .read<Row>("SELECT * FROM job WHERE ref > ? AND ref < ?", [`${id}@`, `${id}A`])
      .map(jobOf)[0];
  }

  unfinishedOf(owner: string): { job: Job; starts: number }[] {
    return this.#reader
      .read<Row>("SELECT * FROM job WHERE owner = ? AND ended_ms IS NULL ORDER BY submitted_ms", [owner])
      .map((row) => ({ job: jobOf(row), starts: row.starts }));
  }

  /** Those that another service has canceled. */
  endedElsewhere(owner: string): Job[] {
    return this.#reader.read<Row>("SELECT * FROM job WHERE owner = ? AND ended_ms > 0", [owner]).map(jobOf);
  }

  owners(): string[] {
    return this.#texts("SELECT DISTINCT owner AS text FROM job WHERE owner IS NOT NULL", []);
  }

  unpolledSince(timeMs: number, owner: string): string[] {
    return this.#texts("SELECT ref AS text FROM job WHERE owner = ? AND is_polled AND asked_ms < ?", [
      owner,
      timeMs,
    ]);
  }

  unusedSince(timeMs: number): string[] {
    const sql = `SELECT ref AS text FROM job WHERE owner IS NULL AND asked_ms < ? LIMIT ${EXPIRED_AT_ONCE}`;
    return this.#texts(sql, [timeMs]);
  }

  async close(): Promise<void> {
    await this.#writer.close();
    this.#reader.database.close();
  }

  #texts(sql: string, values: readonly SqlValue[]): string[] {
    return this.#reader.read<{ text: string }>(sql, values).map(({ text }) => text);
  }

  #write(sql: string, values: readonly SqlValue[]): Promise<unknown> {
    return this.#writer.run({ path: this.#path, sql, values } satisfies StoreWrite);
  }
}

function jobOf(row: Row): Job {
  return {
    ...(JSON.parse(row.summary) as Pick<Job, "app" | "outputFilename" | "roles">),
    ref: row.ref,
    submittedMs: row.submitted_ms,
    startedMs: row.started_ms ?? undefined,
    endedMs: row.ended_ms ?? undefined,
    state: JSON.parse(row.state) as JobState,
  };
}
