import { unescape } from "node:querystring";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import pLimit, { type LimitFunction } from "p-limit";
import { Agent, type Dispatcher } from "undici";
import { messageOf } from "../print-error.js";
import { httpTimeoutSeconds } from "../settings.js";
import { VERSION } from "../version.js";
import { isHttpUrl, type Resource } from "./resource.js";

export type HttpHeaders = Readonly<Record<string, readonly string[]>>;

/** Why a server gave no usable answer, as the end of a sentence that begins with its URL. */
export class NoAnswer extends Error {}

const ATTEMPTS = 3;
const FIRST_RETRY_DELAY_MS = 100;
const REQUESTS_PER_ORIGIN = 10;
const MOST_REDIRECTS = 5;
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
const LARGEST_RESPONSE_MIB = 256;
/** After this many requests in a row got no answer, the rest of the job's thousands do not wait for one. */
const FAILURES_BEFORE_GIVING_UP = REQUESTS_PER_ORIGIN;
const SILENCE_CODES = new Set(["UND_ERR_CONNECT_TIMEOUT", "UND_ERR_HEADERS_TIMEOUT", "UND_ERR_BODY_TIMEOUT"]);
const CAUSE_BY_CODE: Readonly<Record<string, string>> = {
  ECONNREFUSED: "refused the connection",
  ECONNRESET: "dropped the connection",
  ENOTFOUND: "has a host name that does not resolve",
  EAI_AGAIN: "has a host name that does not resolve",
  UND_ERR_SOCKET: "closed the connection before its answer was whole",
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: "closed the connection before its answer was whole",
  UND_ERR_RES_EXCEEDED_MAX_SIZE: `sent more than ${LARGEST_RESPONSE_MIB} MiB`,
};

interface OriginState {
  readonly limit: LimitFunction;
  failuresInARow: number;
  lastFailure?: NoAnswer;
}

/** Shared by the jobs of a thread, so that connections stay alive between them. */
let agent: Agent | undefined;

/** One job's HTTP requests: bounded for each server, retried, and stopped with the job. */
export class HttpClient {
  readonly #origins = new Map<string, OriginState>();
  readonly #signal: AbortSignal;
  readonly #timeoutSeconds = httpTimeoutSeconds();

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  /** Resolves with whatever status the server ends on, or rejects with NoAnswer. */
  request(url: URL, headers: HttpHeaders, form?: string): Promise<Resource> {
    const origin = this.#origins.get(url.origin) ?? { limit: pLimit(REQUESTS_PER_ORIGIN), failuresInARow: 0 };
    this.#origins.set(url.origin, origin);
    return origin.limit(async () => {
      if (origin.lastFailure && origin.failuresInARow >= FAILURES_BEFORE_GIVING_UP) throw origin.lastFailure;
      try {
        const resource = await this.#requestWithRetries(url, headers, form);
        origin.failuresInARow = 0;
        return resource;
      } catch (thrown) {
        this.#signal.throwIfAborted();
        origin.failuresInARow++;
        throw (origin.lastFailure = this.#explain(thrown));
      }
    });
  }

  async #requestWithRetries(url: URL, headers: HttpHeaders, form?: string): Promise<Resource> {
    for (let attempt = 1; ; attempt++) {
      this.#signal.throwIfAborted();
      try {
        const resource = await this.#followRedirects(url, headers, form);
        if (resource.status < 500 || attempt === ATTEMPTS) return resource;
      } catch (thrown) {
        // Waiting out a silent server again would only multiply the wait.
        if (attempt === ATTEMPTS || thrown instanceof NoAnswer || SILENCE_CODES.has(codeOf(thrown)))
          throw thrown;
      }
      await sleep(FIRST_RETRY_DELAY_MS * attempt, undefined, { signal: this.#signal });
    }
  }

  async #followRedirects(firstUrl: URL, headers: HttpHeaders, form?: string): Promise<Resource> {
    let url = firstUrl;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      // Headers can hold a user's credentials, which are not for whatever server the first one names.
      const response = await this.#send(url, url.origin === firstUrl.origin ? headers : {}, form);
      const body = Buffer.from(await response.body.arrayBuffer());
      const { location, "content-encoding": encoding } = response.headers;
      if (!REDIRECT_STATUSES.has(response.statusCode) || typeof location !== "string") {
        const isPacked = encoding === "gzip" && body.length > 0;
        const maxOutputLength = LARGEST_RESPONSE_MIB * 2 ** 20;
        const bytes = isPacked ? await promisify(gunzip)(body, { maxOutputLength }) : body;
        return { status: response.statusCode, bytes };
      }
      url = new URL(location, url);
      if (!isHttpUrl(url.href)) throw new NoAnswer(`redirects to a ${url.protocol} URL`);
      if (response.statusCode === 303) form = undefined;
    }
    throw new NoAnswer(`redirects more than ${MOST_REDIRECTS} times`);
  }

  #send(url: URL, headers: HttpHeaders, form?: string): Promise<Dispatcher.ResponseData> {
    agent ??= new Agent({ maxResponseSize: LARGEST_RESPONSE_MIB * 2 ** 20, autoSelectFamily: true });
    const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString("base64");
    return agent.request({
      origin: url.origin,
      path: url.pathname + url.search,
      method: form === undefined ? "GET" : "POST",
      body: form,
      headers: {
        "user-agent": `truescale/${VERSION}`,
        ...(headers as Record<string, string[]>),
        "accept-encoding": "gzip",
        ...(url.username && { authorization: `Basic ${login}` }),
        ...(form !== undefined && { "content-type": "application/x-www-form-urlencoded; charset=utf-8" }),
      },
      headersTimeout: this.#timeoutSeconds * 1000,
      bodyTimeout: this.#timeoutSeconds * 1000,
      signal: this.#signal,
    });
  }

  #explain(thrown: unknown): NoAnswer {
    if (thrown instanceof NoAnswer) return thrown;
    const code = codeOf(thrown);
    if (code === "UND_ERR_CONNECT_TIMEOUT") return new NoAnswer("did not accept a connection in time");
    if (SILENCE_CODES.has(code)) return new NoAnswer(`was silent for ${this.#timeoutSeconds} s`);
    return new NoAnswer(CAUSE_BY_CODE[code] ?? `could not be fetched (${messageOf(thrown) || code})`);
  }
}

function codeOf(thrown: unknown): string {
  return (thrown as NodeJS.ErrnoException | undefined)?.code ?? "";
}
