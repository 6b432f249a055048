// Reads one HTTP/1.1 answer (RFC 9112) from the pieces that a socket delivers.
import type { IncomingHttpHeaders } from "node:http";
import { notHttp } from "./no-answer.js";

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly bytes: Buffer;
}

const LONGEST_HEAD_BYTES = 65_536;
const LINE_FEED = 10;
const STATUS_LINE = /^HTTP\/1\.([01]) ([1-5]\d\d)(?: |$)/;
/** Of these, the first counts. Others that repeat are joined, as Node joins them. */
const SINGLE_HEADERS = new Set(["location", "retry-after", "content-type", "date"]);

type Expecting = "status" | "header" | "body" | "chunk size" | "chunk" | "chunk end" | "trailer" | "nothing";

export class AnswerReader {
  readonly #checkSize: (byteCount: number, status: number) => void;
  readonly #pieces: Buffer[] = [];
  #expecting: Expecting = "status";
  #line = "";
  #headBytes = 0;
  #status = 0;
  #headers: Record<string, string | undefined> = {};
  #lastHeader = "";
  #isReusable = false;
  #bodyBytes = 0;
  /** Of the body or the chunk. */
  #missingBytes = 0;

  /** `checkSize` throws if a body may not grow so large. */
  constructor(checkSize: (byteCount: number, status: number) => void) {
    this.#checkSize = checkSize;
  }

  /** Once the answer is whole: whether the connection can carry another. */
  get isReusable(): boolean {
    return this.#isReusable;
  }

  /** Keeps no reference to `data`. Returns the answer when it is whole, and throws NoAnswer. */
  push(data: Buffer): Answer | undefined {
    let offset = 0;
    while (offset < data.length && this.#expecting !== "nothing") {
      const isContent = this.#expecting === "body" || this.#expecting === "chunk";
      offset = isContent ? this.#readContent(data, offset) : this.#readLine(data, offset);
    }
    // What follows an answer unasked would be taken for the next one.
    if (offset < data.length) this.#isReusable = false;
    return this.#expecting === "nothing" ? this.#answer() : undefined;
  }

  /** The answer, if it is of the kind that ends with its connection. */
  end(): Answer | undefined {
    return this.#missingBytes === Infinity ? this.#answer() : undefined;
  }

  #answer(): Answer {
    const bytes = this.#pieces.length === 1 ? this.#pieces[0]! : Buffer.concat(this.#pieces);
    return { status: this.#status, headers: this.#headers, bytes };
  }

  #readContent(data: Buffer, offset: number): number {
    const end = Math.min(data.length, offset + this.#missingBytes);
    if (this.#missingBytes === Infinity) this.#checkSize((this.#bodyBytes += end - offset), this.#status);
    const piece = Buffer.allocUnsafe(end - offset);
    data.copy(piece, 0, offset, end);
    this.#pieces.push(piece);
    this.#missingBytes -= piece.length;
    if (this.#missingBytes === 0) this.#expecting = this.#expecting === "chunk" ? "chunk end" : "nothing";
    return end;
  }

  #readLine(data: Buffer, offset: number): number {
    const feed = data.indexOf(LINE_FEED, offset);
    const end = feed < 0 ? data.length : feed + 1;
    if ((this.#headBytes += end - offset) > LONGEST_HEAD_BYTES) throw notHttp();
    this.#line += data.toString("latin1", offset, end);
    if (this.#expecting === "status" && !"HTTP/".startsWith(this.#line.trim().slice(0, 5))) throw notHttp();
    if (feed < 0) return end;
    const line = this.#line.trimEnd();
    this.#line = "";
    if (this.#expecting === "status") this.#takeStatus(line);
    else if (this.#expecting === "header") this.#takeHeader(line);
    else this.#takeChunkLine(line);
    return end;
  }

  #takeStatus(line: string): void {
    if (!line) return;
    const [, minorVersion, status] = STATUS_LINE.exec(line) ?? [];
    if (!status) throw notHttp();
    this.#status = Number(status);
    this.#headers = Object.create(null) as Record<string, string>;
    this.#isReusable = minorVersion === "1";
    this.#expecting = "header";
  }

  #takeHeader(line: string): void {
    if (!line) return this.#beginBody();
    if (line[0] === " " || line[0] === "\t")
      return void (this.#headers[this.#lastHeader] += ` ${line.trim()}`);
    const colon = line.indexOf(":");
    if (colon < 1) throw notHttp();
    const name = (this.#lastHeader = line.slice(0, colon).toLowerCase());
    const [earlier, value] = [this.#headers[name], line.slice(colon + 1).trimStart()];
    if (earlier === undefined) this.#headers[name] = value;
    else if (!SINGLE_HEADERS.has(name)) this.#headers[name] = `${earlier}, ${value}`;
  }

  #beginBody(): void {
    const { connection = "", "content-length": length, "transfer-encoding": coding } = this.#headers;
    if (/\bclose\b/i.test(connection)) this.#isReusable = false;
    else if (/\bkeep-alive\b/i.test(connection)) this.#isReusable = true;

    if (this.#status < 200) this.#expecting = "status";
    else if (this.#status === 204 || this.#status === 304) this.#expecting = "nothing";
    else if (coding !== undefined) {
      // Two parties could cut such an answer at different places.
      if (coding.toLowerCase() !== "chunked" || length !== undefined) throw notHttp();
      this.#expecting = "chunk size";
    } else if (length !== undefined) {
      if (!/^\d+$/.test(length)) throw notHttp();
      this.#expectContent(Number(length), "body", "nothing");
    } else {
      this.#isReusable = false;
      this.#missingBytes = Infinity;
      this.#expecting = "body";
    }
  }

  #takeChunkLine(line: string): void {
    if (this.#expecting === "trailer") {
      if (!line) this.#expecting = "nothing";
    } else if (this.#expecting === "chunk end") {
      if (line) throw notHttp();
      this.#headBytes = 0;
      this.#expecting = "chunk size";
    } else {
      const size = /^([\da-f]{1,12})\s*(?:;|$)/i.exec(line)?.[1];
      if (!size) throw notHttp();
      this.#expectContent(parseInt(size, 16), "chunk", "trailer");
    }
  }

  #expectContent(byteCount: number, content: Expecting, ifEmpty: Expecting): void {
    this.#checkSize((this.#bodyBytes += byteCount), this.#status);
    this.#missingBytes = byteCount;
    this.#expecting = byteCount > 0 ? content : ifEmpty;
  }
}
