// One job's turns at one server: how many requests at once, when to try again, and when to give up.
import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { connectionsPerHost, longestRetryWaitSeconds } from "../settings.js";
import type { Answer } from "./answer-reader.js";
import { Interruption, NoAnswer, Silence } from "./no-answer.js";
import { Pace } from "./pace.js";

const ATTEMPTS = 3;
/** A server that says when to come back is believed for longer. */
const ATTEMPTS_WHEN_TOLD_TO_WAIT = 5;
const FIRST_BACK_OFF_MS = 100;
/** For a 429 that names no time. Rate limits are mostly counted by the second. */
const FIRST_THROTTLED_BACK_OFF_MS = 500;
/** After this many requests in a row came to nothing, the rest of the job's thousands are not sent. */
const FAILURES_BEFORE_GIVING_UP = 10;
const TOO_MANY_REQUESTS = 429;
const UNAVAILABLE = 503;

export class HostQueue {
  readonly #pace = new Pace(connectionsPerHost());
  readonly #limit: LimitFunction = pLimit(this.#pace.connections);
  readonly #longestWaitMs = longestRetryWaitSeconds() * 1000;
  readonly #signal: AbortSignal;
  #pausedUntilMs = 0;
  /** The answer that asked for that pause. */
  #pausedBy?: Answer;
  #answerCount = 0;
  #failuresInARow = 0;
  #givenUpWith?: Answer | NoAnswer;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  /** Resolves with whatever status the server ends on, or rejects with NoAnswer. */
  run(send: () => Promise<Answer>): Promise<Answer> {
    this.#pace.countRequest();
    return this.#limit(async () => {
      if (this.#givenUpWith instanceof NoAnswer) throw this.#givenUpWith;
      if (this.#givenUpWith) return this.#givenUpWith;
      const answerCount = this.#answerCount;
      try {
        return await this.#sendWithRetries(send);
      } catch (thrown) {
        this.#signal.throwIfAborted();
        // A server that answered nothing at all for a whole time-out does not get a second one.
        const isDead = thrown instanceof Silence && this.#answerCount === answerCount;
        if (thrown instanceof NoAnswer) this.#countFailure(thrown, isDead ? FAILURES_BEFORE_GIVING_UP : 1);
        throw thrown;
      }
    });
  }

  async #sendWithRetries(send: () => Promise<Answer>): Promise<Answer> {
    for (let attempt = 1; ; attempt++) {
      // Another request may lengthen the pause while this one sleeps.
      while (this.#pausedBy && this.#pausedUntilMs > Date.now()) {
        if (this.#pausedUntilMs - Date.now() > this.#longestWaitMs) return this.#pausedBy;
        await this.#sleep(this.#pausedUntilMs - Date.now());
      }
      this.#signal.throwIfAborted();
      const growth = 2 ** (attempt - 1);
      const sentMs = performance.now();
      const answer = await send().catch((thrown: unknown) => {
        if (attempt >= ATTEMPTS || !(thrown instanceof Interruption)) throw thrown;
      });
      const askedMs = answer && retryAfterMs(answer);
      if (answer && (askedMs !== undefined || answer.status === TOO_MANY_REQUESTS)) {
        const isLast = attempt >= (askedMs === undefined ? ATTEMPTS : ATTEMPTS_WHEN_TOLD_TO_WAIT);
        this.#pause(answer, askedMs ?? Math.min(FIRST_THROTTLED_BACK_OFF_MS * growth, this.#longestWaitMs));
        if (!isLast) continue;
        this.#countFailure(answer, 1);
        return answer;
      }
      if (answer && (answer.status < 500 || attempt >= ATTEMPTS)) {
        this.#answerCount++;
        this.#failuresInARow = 0;
        this.#pace.countAnswer(performance.now() - sentMs);
        this.#keepPace();
        return answer;
      }
      // Spread out, so that requests which failed together do not return together.
      await this.#sleep(FIRST_BACK_OFF_MS * growth * (1 + Math.random() / 2));
    }
  }

  #pause(answer: Answer, waitMs: number): void {
    const isNewPause = this.#pausedUntilMs <= Date.now();
    if (isNewPause && answer.status === TOO_MANY_REQUESTS) this.#pace.halve();
    this.#keepPace();
    if (Date.now() + waitMs <= this.#pausedUntilMs) return;
    this.#pausedUntilMs = Date.now() + waitMs;
    this.#pausedBy = answer;
  }

  #keepPace(): void {
    if (this.#limit.concurrency !== this.#pace.connections) this.#limit.concurrency = this.#pace.connections;
  }

  #countFailure(failure: Answer | NoAnswer, weight: number): void {
    this.#failuresInARow += weight;
    if (this.#failuresInARow >= FAILURES_BEFORE_GIVING_UP) this.#givenUpWith = failure;
  }

  #sleep(waitMs: number): Promise<void> {
    return sleep(waitMs, undefined, { signal: this.#signal });
  }
}

/** How long a 429 or a 503 asks us to stay away. A date is read against the server's own clock. */
export function retryAfterMs({ status, headers }: Pick<Answer, "status" | "headers">): number | undefined {
  const text = headers["retry-after"]?.trim();
  if (!text || (status !== TOO_MANY_REQUESTS && status !== UNAVAILABLE)) return undefined;
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * 1000;
  // Every HTTP date begins with its weekday, and is in GMT even in the old form that does not say so.
  const untilMs = /^[a-z]{3}/i.test(text) ? Date.parse(text.replace(/( GMT)?$/, " GMT")) : NaN;
  const nowMs = Date.parse(headers.date ?? "") || Date.now();
  return Number.isNaN(untilMs) ? undefined : Math.max(untilMs - nowMs, 0);
}
