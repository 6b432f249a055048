import { Redis, type RedisOptions } from "ioredis";
import { messageOf } from "../../print-error.js";
import { passwordsIn } from "./redis-url.js";

/** A node that answers callers must not keep them waiting for a Redis that is gone or frozen. */
const HASTY: RedisOptions = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: 3000 };
/** A worker keeps what it has printed until Redis is back. */
const PATIENT: RedisOptions = { maxRetriesPerRequest: null };
const LONGEST_RECONNECT_WAIT_MS = 500;

/** A node's connection to Redis, which mends itself. Nothing that it tells holds the password. */
export class RedisLink {
  readonly client: Redis;
  /** Settles when the first try to connect has ended, either way. */
  readonly tried: Promise<void>;
  readonly #secrets: readonly string[];
  readonly #onTrouble: (message: string) => void;
  #lastTrouble: string | undefined;
  #readySinceMs = 0;

  constructor(url: string, temper: "hasty" | "patient", onTrouble: (message: string) => void) {
    this.#secrets = passwordsIn(url);
    this.#onTrouble = onTrouble;
    this.client = new Redis(url, {
      ...(temper === "hasty" ? HASTY : PATIENT),
      retryStrategy: (tries) => Math.min(50 * tries, LONGEST_RECONNECT_WAIT_MS),
    });
    this.client.on("error", this.report).on("ready", () => {
      this.#lastTrouble = undefined;
      this.#readySinceMs = performance.now();
    });
    this.tried = new Promise((resolve) => {
      this.client.once("ready", resolve).once("close", resolve);
      setTimeout(resolve, HASTY.commandTimeout).unref();
    });
  }

  /** For how long it has been connected without a break. */
  get upMs(): number {
    return this.isUp ? performance.now() - this.#readySinceMs : 0;
  }

  get isUp(): boolean {
    return this.client.status === "ready";
  }

  /** Only the message is told, since the client's errors carry their command's arguments, a login's too. */
  readonly report = (thrown: unknown): void => {
    const cause = thrown instanceof AggregateError ? (thrown.errors as unknown[])[0] : thrown;
    const message = this.#secrets.reduce((text, secret) => text.replaceAll(secret, "***"), messageOf(cause));
    if (message !== this.#lastTrouble) this.#onTrouble(message);
    this.#lastTrouble = message;
  };
}
