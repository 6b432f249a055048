import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { messageOf } from "../print-error.js";
import { httpTimeoutSeconds } from "../settings.js";
import { exchange, NoAnswer, Silence, type HttpHeaders } from "./http-exchange.js";
import { isHttpUrl, type ByteRange, type Resource } from "./resource.js";

const ATTEMPTS = 3;
const FIRST_RETRY_DELAY_MS = 100;
const REQUESTS_PER_ORIGIN = 10;
const MOST_REDIRECTS = 5;
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
/** After this many requests in a row got no answer, the rest of the job's thousands do not wait for one. */
const FAILURES_BEFORE_GIVING_UP = REQUESTS_PER_ORIGIN;
const CAUSE_BY_CODE: Readonly<Record<string, string>> = {
  ECONNREFUSED: "refused the connection",
  ECONNRESET: "closed the connection before its answer was whole",
  ENOTFOUND: "has a host name that does not resolve",
  EAI_AGAIN: "has a host name that does not resolve",
};

interface OriginState {
  readonly limit: LimitFunction;
  answerCount: number;
  failuresInARow: number;
  lastFailure?: NoAnswer;
}

/** One job's HTTP requests: bounded for each server, retried, and stopped with the job. */
export class HttpClient {
  readonly #origins = new Map<string, OriginState>();
  readonly #signal: AbortSignal;
  readonly #silenceSeconds = httpTimeoutSeconds();

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  /** Resolves with whatever status the server ends on, or rejects with NoAnswer. */
  request(url: URL, headers: HttpHeaders, form?: string, range?: ByteRange): Promise<Resource> {
    const origin = this.#origins.get(url.origin) ?? {
      limit: pLimit(REQUESTS_PER_ORIGIN),
      answerCount: 0,
      failuresInARow: 0,
    };
    this.#origins.set(url.origin, origin);
    return origin.limit(async () => {
      if (origin.lastFailure && origin.failuresInARow >= FAILURES_BEFORE_GIVING_UP) throw origin.lastFailure;
      const { answerCount } = origin;
      try {
        const resource = await this.#requestWithRetries(url, headers, form, range);
        origin.answerCount++;
        origin.failuresInARow = 0;
        return resource;
      } catch (thrown) {
        this.#signal.throwIfAborted();
        // A server that answered nothing at all for a whole time-out does not get a second one.
        const isDead = thrown instanceof Silence && origin.answerCount === answerCount;
        origin.failuresInARow += isDead ? FAILURES_BEFORE_GIVING_UP : 1;
        throw (origin.lastFailure = explained(thrown));
      }
    });
  }

  async #requestWithRetries(
    url: URL,
    headers: HttpHeaders,
    form?: string,
    range?: ByteRange,
  ): Promise<Resource> {
    for (let attempt = 1; ; attempt++) {
      try {
        const resource = await this.#followRedirects(url, headers, form, range);
        if (resource.status < 500 || attempt === ATTEMPTS) return resource;
      } catch (thrown) {
        // What we gave up on ourselves, such as a silent server, would only take as long again.
        if (attempt === ATTEMPTS || thrown instanceof NoAnswer) throw thrown;
      }
      await sleep(FIRST_RETRY_DELAY_MS * attempt, undefined, { signal: this.#signal });
    }
  }

  async #followRedirects(
    firstUrl: URL,
    allHeaders: HttpHeaders,
    form?: string,
    range?: ByteRange,
  ): Promise<Resource> {
    let url = firstUrl;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      this.#signal.throwIfAborted();
      // Headers can hold a user's credentials, which are not for whatever server the first one names.
      const headers = url.origin === firstUrl.origin ? allHeaders : {};
      const { location, ...resource } = await exchange({
        url,
        headers,
        form,
        range,
        silenceSeconds: this.#silenceSeconds,
        signal: this.#signal,
      });
      if (!REDIRECT_STATUSES.has(resource.status) || location === undefined) return resource;
      url = new URL(location, url);
      if (!isHttpUrl(url.href)) throw new NoAnswer(`redirects to a ${url.protocol} URL`);
      if (resource.status === 303) form = undefined;
    }
    throw new NoAnswer(`redirects more than ${MOST_REDIRECTS} times`);
  }
}

function explained(thrown: unknown): NoAnswer {
  if (thrown instanceof NoAnswer) return thrown;
  const { code = "" } = thrown as NodeJS.ErrnoException;
  return new NoAnswer(CAUSE_BY_CODE[code] ?? `could not be fetched (${messageOf(thrown) || code})`);
}
