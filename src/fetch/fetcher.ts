import { STATUS_CODES } from "node:http";
import { limitOn, orRaise } from "../limits.js";
import { PrintError, requestError, sourceError, type Provenance } from "../print-error.js";
import { quote } from "../quoting.js";
import { largestWmsSidePx, longestUrlCharacters } from "../settings.js";
import { AnswerCache } from "./answer-cache.js";
import { isAppFolder, readPublicFile } from "./app-files.js";
import { decodeDataUrl } from "./data-url.js";
import { HttpClient } from "./http-client.js";
import { openByRanges } from "./http-ranges.js";
import { PLAIN_NETWORK, type Network } from "./network.js";
import { NoAnswer } from "./no-answer.js";
import { applyRules, followRedirect, Refusal, type RequestRule, type RuledRequest } from "./request-rules.js";
import {
  fileInMemory,
  isDataUrl,
  isHttpUrl,
  shownUrl,
  type ByteRange,
  type PartialFile,
  type Resource,
  type ResourceRequest,
} from "./resource.js";

/** What a job's fetchers share, whatever their rules. */
interface JobAccess {
  readonly appDirectory: string;
  readonly signal: AbortSignal;
  readonly http: HttpClient;
  readonly cache: AnswerCache;
  readonly largestWmsSidePx: number;
  readonly longestUrl: number;
  plannedTiles: number;
}

function newAccess(appDirectory: string, signal: AbortSignal, network: Network): JobAccess {
  return {
    appDirectory,
    signal,
    http: new HttpClient(network, signal),
    cache: new AnswerCache(signal),
    largestWmsSidePx: network.largestWmsSidePx ?? largestWmsSidePx(),
    longestUrl: longestUrlCharacters(),
    plannedTiles: 0,
  };
}

/** URI Too Long, and Request Header Fields Too Large. */
const TOO_LONG_STATUSES = new Set([414, 431]);
/** Method Not Allowed, and Not Implemented. */
const NO_POST_STATUSES = new Set([405, 501]);

/** One job's only door to the outside: map servers, the app's files and data: URLs. */
export class Fetcher {
  readonly #job: JobAccess;
  #rules: readonly RequestRule[] = [];

  /** The signal must abort when the job ends, which frees its connections and its cache. */
  constructor(
    appDirectory: string,
    signal: AbortSignal,
    network = PLAIN_NETWORK,
    job = newAccess(appDirectory, signal, network),
  ) {
    this.#job = job;
  }

  get largestWmsSidePx(): number {
    return this.#job.largestWmsSidePx;
  }

  /** Every later request meets these, and then the earlier ones. */
  addRules(rules: readonly RequestRule[]): void {
    this.#rules = [...rules, ...this.#rules];
  }

  /** Keeps the rules as they are now. Tiles are fetched last, and must not get headers meant for later processors. */
  snapshot(): Fetcher {
    const copy = new Fetcher(this.#job.appDirectory, this.#job.signal, undefined, this.#job);
    copy.#rules = this.#rules;
    return copy;
  }

  /** Counts a layer's tiles before any is fetched, so that a job with too many fails at once. */
  planTiles(count: number, place: string): void {
    if ((this.#job.plannedTiles += count) <= limitOn("tiles")) return;
    const problem = `the print would need ${this.#job.plannedTiles} tiles or more`;
    throw requestError(place, problem, orRaise("tiles", "Print fewer sheets or layers, lower the dpi"));
  }

  /** Resolves with any status. A server that gives no answer is an error with the origin "source". */
  async fetch({ url, form, asPost, own }: ResourceRequest, from: Provenance): Promise<Resource> {
    const ask = async (request: ResourceRequest): Promise<Resource> =>
      this.#fetchRuled(await this.#ruled(request.url, from), request, from);
    if (!asPost) return ask({ url, form, own });
    if (url.length > this.#job.longestUrl) {
      const posted = await ask(asPost);
      return NO_POST_STATUSES.has(posted.status) ? ask({ url }) : posted;
    }
    const got = await ask({ url });
    return TOO_LONG_STATUSES.has(got.status) ? ask(asPost) : got;
  }

  /** The content of something that must be there. */
  async read(url: string, from: Provenance): Promise<Buffer> {
    const resource = await this.fetch({ url }, from);
    if (resource.status !== 200) throw statusError(url, resource.status, from);
    return resource.bytes;
  }

  async hasAppFolder(reference: string, from: Provenance): Promise<boolean> {
    return (await isAppFolder(this.#job.appDirectory, reference, from)) ?? false;
  }

  /** Something that must be there, and that may be too large to read whole. */
  async open(givenUrl: string, from: Provenance): Promise<PartialFile> {
    const request = await this.#ruled(givenUrl, from);
    const { url } = request;
    if (isHttpUrl(url)) {
      const fetchRange = async (range: ByteRange): Promise<Resource> => {
        const resource = await this.#fetchHttp(request, undefined, from, range);
        if (resource.status !== 200 && resource.status !== 206)
          throw statusError(givenUrl, resource.status, from);
        return resource;
      };
      return openByRanges(fetchRange, shownUrl(givenUrl), from);
    }
    if (!isAppFile(url)) return fileInMemory(await this.read(givenUrl, from));
    return {
      read: async (range) => {
        this.#job.signal.throwIfAborted();
        const bytes = await readPublicFile(this.#job.appDirectory, url, from, { range });
        if (!bytes) throw statusError(givenUrl, 404, from);
        return bytes;
      },
    };
  }

  async #ruled(url: string, from: Provenance): Promise<Ruled> {
    this.#job.signal.throwIfAborted();
    // A data: URL goes nowhere, so no rule is about it.
    const rules = isDataUrl(url) ? [] : this.#rules;
    try {
      return { ...(await applyRules(rules, url)), rules, givenUrl: url };
    } catch (thrown) {
      throw thrown instanceof Refusal ? thrown.errorFor(url, from) : thrown;
    }
  }

  async #fetchRuled(request: Ruled, { form, own }: ResourceRequest, from: Provenance): Promise<Resource> {
    const { url } = request;
    if (isHttpUrl(url)) return this.#fetchHttp(request, form, from);
    if (isDataUrl(url)) return { status: 200, bytes: decodeDataUrl(url, from) };
    if (!isAppFile(url)) {
      throw new PrintError({
        ...from,
        problem: `the kind of URL in ${quote(shownUrl(request.givenUrl))} is not supported`,
        fix: "Use http, https, data, or a file in the app's folder",
      });
    }
    const bytes = await readPublicFile(this.#job.appDirectory, url, from, { own });
    return bytes ? { status: 200, bytes } : { status: 404, bytes: Buffer.alloc(0) };
  }

  async #fetchHttp(
    request: Ruled,
    form: string | undefined,
    from: Provenance,
    range?: ByteRange,
  ): Promise<Resource> {
    const { headers, rules } = request;
    if (!URL.canParse(request.url)) {
      const problem = `${quote(shownUrl(request.givenUrl))} is not a valid URL`;
      throw new PrintError({ ...from, problem, fix: "Write it like https://host/path" });
    }
    const url = Object.assign(new URL(request.url), { hash: "" });
    // An answer may have come by a redirect that other restrictions would refuse.
    const restrictions = rules.flatMap((rule) => (rule.kind === "restriction" ? [rule.place] : []));
    const { cache, http } = this.#job;
    try {
      return await cache.get(JSON.stringify([url, headers, form, range, restrictions]), () =>
        http.request({ url, headers, form, range }, (target) => followRedirect(rules, request, target)),
      );
    } catch (thrown) {
      if (thrown instanceof Refusal) throw thrown.errorFor(request.givenUrl, from);
      if (!(thrown instanceof NoAnswer)) throw thrown;
      throw sourceError(from.place, `${shownUrl(request.givenUrl)} ${thrown.message}`, thrown.fix);
    }
  }
}

interface Ruled extends RuledRequest {
  readonly rules: readonly RequestRule[];
  /** For messages, since a rewritten URL may hold a key from the config. */
  readonly givenUrl: string;
}

function isAppFile(url: string): boolean {
  // One letter before the colon is a Windows drive.
  return !/^(?!(?:file|servlet|classpath):)[a-z][a-z\d+.-]+:/i.test(url);
}

const FIX_BY_STATUS: Readonly<Partial<Record<number, string>>> = {
  401: "Check the key or login it needs",
  403: "Check the key or login it needs",
  407: "Check the proxy's username and password",
  429: "Try later, print fewer tiles, or lower TRUESCALE_HTTP_CONNECTIONS",
};

export function statusError(url: string, status: number, from: Provenance): PrintError {
  if (!isHttpUrl(url)) {
    const fix = "Check its name, which is relative to the folder that holds config.yaml";
    return new PrintError({ ...from, problem: `the app has no file ${quote(url)}`, fix });
  }
  const problem = `${shownUrl(url)} answered ${status} ${STATUS_CODES[status] ?? ""}`.trim();
  const fix =
    FIX_BY_STATUS[status] ?? (status >= 500 ? "Check that server, or try later" : "Check the address");
  return sourceError(from.place, problem, fix);
}
