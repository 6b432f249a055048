import type { Redis } from "ioredis";
import { ENDS_CHANNEL, type JobRecords } from "./job-records.js";
import type { RedisLink } from "./redis-link.js";

/** A message is lost if the connection is down just then, so the records are read as well. */
const CHECK_INTERVAL_MS = 500;

/** Tells when a job ends, on whichever node that happens. */
export class EndWatch {
  readonly #subscriber: Redis;
  readonly #listeners = new Map<string, Set<() => void>>();
  readonly #timer: NodeJS.Timeout;

  constructor(link: RedisLink, records: JobRecords) {
    const subscriber = link.client.duplicate({ autoResubscribe: false });
    this.#subscriber = subscriber
      .on("error", link.report)
      .on("ready", () => void subscriber.subscribe(ENDS_CHANNEL).catch(link.report))
      .on("message", (_channel: string, id: string) => this.#tell(id));
    const check = async (id: string): Promise<void> => {
      if (!(await records.peek(id))?.order) this.#tell(id);
    };
    this.#timer = setInterval(() => {
      if (link.isUp) for (const id of this.#listeners.keys()) check(id).catch(link.report);
    }, CHECK_INTERVAL_MS).unref();
  }

  /** Also called if the job is gone. Returns what stops the watching. */
  watch(id: string, onEnd: () => void): () => void {
    const listeners = this.#listeners.get(id) ?? new Set();
    this.#listeners.set(id, listeners.add(onEnd));
    return () => {
      listeners.delete(onEnd);
      if (this.#listeners.get(id)?.size === 0) this.#listeners.delete(id);
    };
  }

  /** All who still wait are called. */
  close(): void {
    clearInterval(this.#timer);
    this.#subscriber.disconnect();
    for (const id of this.#listeners.keys()) this.#tell(id);
  }

  #tell(id: string): void {
    const listeners = this.#listeners.get(id) ?? [];
    this.#listeners.delete(id);
    for (const listener of listeners) listener();
  }
}
