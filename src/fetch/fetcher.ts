import { STATUS_CODES } from "node:http";
import { PrintError, sourceError, type Provenance } from "../print-error.js";
import { quote } from "../quoting.js";
import { readAppFile } from "./app-files.js";
import { decodeDataUrl } from "./data-url.js";
import { HttpClient } from "./http-client.js";
import { NoAnswer, type HttpHeaders } from "./http-exchange.js";
import { openByRanges } from "./http-ranges.js";
import {
  fileInMemory,
  isHttpUrl,
  shownUrl,
  type ByteRange,
  type PartialFile,
  type Resource,
  type ResourceRequest,
} from "./resource.js";

/** One job's only door to the outside: map servers, the app's files and data: URLs. */
export class Fetcher {
  readonly #appDirectory: string;
  readonly #signal: AbortSignal;
  #headers: HttpHeaders = {};
  readonly #http: HttpClient;

  constructor(appDirectory: string, signal: AbortSignal, http = new HttpClient(signal)) {
    this.#http = http;
    this.#appDirectory = appDirectory;
    this.#signal = signal;
  }

  /** For every later HTTP request, by lower-case name. */
  addHeaders(headers: HttpHeaders): void {
    this.#headers = { ...this.#headers, ...headers };
  }

  /** Keeps the headers as they are now. Tiles are fetched last, and must not get headers meant for later processors. */
  snapshot(): Fetcher {
    const copy = new Fetcher(this.#appDirectory, this.#signal, this.#http);
    copy.#headers = this.#headers;
    return copy;
  }

  /** Resolves with any status. A server that gives no answer is an error with the origin "source". */
  async fetch({ url, form }: ResourceRequest, from: Provenance): Promise<Resource> {
    this.#signal.throwIfAborted();
    if (isHttpUrl(url)) return this.#fetchHttp(url, form, from);
    if (/^data:/i.test(url)) return { status: 200, bytes: decodeDataUrl(url, from) };
    if (!isAppFile(url)) {
      throw new PrintError({
        ...from,
        problem: `the kind of URL in ${quote(shownUrl(url))} is not supported`,
        fix: "Use http, https, data, or a file in the app's folder",
      });
    }
    const bytes = await readAppFile(this.#appDirectory, url, from);
    return bytes ? { status: 200, bytes } : { status: 404, bytes: Buffer.alloc(0) };
  }

  /** The content of something that must be there. */
  async read(url: string, from: Provenance): Promise<Buffer> {
    const resource = await this.fetch({ url }, from);
    if (resource.status !== 200) throw statusError(url, resource.status, from);
    return resource.bytes;
  }

  /** Something that must be there, and that may be too large to read whole. */
  async open(url: string, from: Provenance): Promise<PartialFile> {
    if (isHttpUrl(url)) {
      const fetchRange = async (range: ByteRange): Promise<Resource> => {
        const resource = await this.#fetchHttp(url, undefined, from, range);
        if (resource.status !== 200 && resource.status !== 206) throw statusError(url, resource.status, from);
        return resource;
      };
      return openByRanges(fetchRange, shownUrl(url), from);
    }
    if (!isAppFile(url)) return fileInMemory(await this.read(url, from));
    return {
      read: async (range) => {
        this.#signal.throwIfAborted();
        const bytes = await readAppFile(this.#appDirectory, url, from, range);
        if (!bytes) throw statusError(url, 404, from);
        return bytes;
      },
    };
  }

  async #fetchHttp(
    url: string,
    form: string | undefined,
    from: Provenance,
    range?: ByteRange,
  ): Promise<Resource> {
    if (!URL.canParse(url)) {
      const problem = `${quote(shownUrl(url))} is not a valid URL`;
      throw new PrintError({ ...from, problem, fix: "Write it like https://host/path" });
    }
    try {
      return await this.#http.request(new URL(url), this.#headers, form, range);
    } catch (thrown) {
      if (!(thrown instanceof NoAnswer)) throw thrown;
      const fix = "Check the address, and that the server is up and can be reached from the print server";
      throw sourceError(from.place, `${shownUrl(url)} ${thrown.message}`, fix);
    }
  }
}

function isAppFile(url: string): boolean {
  // One letter before the colon is a Windows drive.
  return !/^(?!file:)[a-z][a-z\d+.-]+:/i.test(url);
}

export function statusError(url: string, status: number, from: Provenance): PrintError {
  if (!isHttpUrl(url)) {
    const fix = "Check its name, which is relative to the folder that holds config.yaml";
    return new PrintError({ ...from, problem: `the app has no file ${quote(url)}`, fix });
  }
  const problem = `${shownUrl(url)} answered ${status} ${STATUS_CODES[status] ?? ""}`.trim();
  if (status === 401 || status === 403)
    return sourceError(from.place, problem, "Check the key or login it needs");
  return sourceError(
    from.place,
    problem,
    status >= 500 ? "Check that server, or try later" : "Check the address",
  );
}
