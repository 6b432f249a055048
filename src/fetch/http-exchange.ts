// One HTTP request and its whole answer. undici is not used because it compiles its parser from WebAssembly in
// every new thread, which costs a short job more than its downloads do.
import * as http from "node:http";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { promisify } from "node:util";
import { brotliDecompress, inflateRaw, unzip } from "node:zlib";
import { limitOn, orRaise } from "../limits.js";
import { messageOf } from "../print-error.js";
import { quote } from "../quoting.js";
import { bareHost, sharedLookup } from "./addresses.js";
import type { Answer } from "./answer-reader.js";
import { directGet } from "./direct-get.js";
import { portOf } from "./matchers.js";
import { explained, Interruption, NoAnswer, notAccepted, silentFor, stoppedWithJob } from "./no-answer.js";
import type { ByteRange } from "./resource.js";
import type { Route } from "./routes.js";

export type HttpHeaders = Readonly<Record<string, readonly string[]>>;

export interface Exchange {
  readonly url: URL;
  readonly headers: HttpHeaders;
  readonly form?: string;
  readonly range?: ByteRange;
  readonly route: Route;
  readonly silenceSeconds: number;
  readonly signal: AbortSignal;
}

const CONNECT_SECONDS = 10;

function tooLarge(cause = ""): NoAnswer {
  return new NoAnswer(
    `${cause}sent more than ${limitOn("replyMiB")} MiB`,
    orRaise("replyMiB", "Ask it for less"),
  );
}

type SizeCheck = (byteCount: number, status: number) => void;

/** Resolves with any status, or rejects with NoAnswer. */
export async function exchange(asked: Exchange): Promise<Answer> {
  const { url, form, range, route, silenceSeconds, signal } = asked;
  const largestBytes = limitOn("replyMiB") * 2 ** 20;
  const checkSize: SizeCheck = (byteCount, status) => {
    if (byteCount > largestBytes)
      throw tooLarge(range && status === 200 ? "ignores range requests, and " : "");
  };
  const connectSeconds = Math.min(CONNECT_SECONDS, silenceSeconds);
  const headerLines = form === undefined && !route.agent ? plainLinesOf(headersOf(asked)) : undefined;
  try {
    const answer = await (headerLines === undefined
      ? byNodesClient(asked, connectSeconds, checkSize)
      : directGet({ url, headerLines, connectSeconds, silenceSeconds, signal, checkSize }));
    return answer.headers["content-encoding"]
      ? { ...answer, bytes: await unpacked(answer, largestBytes) }
      : answer;
  } catch (thrown) {
    throw explained(thrown, route.proxy);
  }
}

function headersOf({ headers, form, range }: Exchange): HttpHeaders {
  return {
    ...headers,
    // A range of a compressed answer would count the compressed bytes.
    "accept-encoding": [range ? "identity" : "gzip, deflate, br"],
    ...(range && { range: [`bytes=${range.offset}-${range.offset + range.length - 1}`] }),
    ...(form !== undefined && { "content-type": ["application/x-www-form-urlencoded; charset=utf-8"] }),
  };
}

const PLAIN_NAME = /^(?!(?:host|connection|content-length|transfer-encoding|upgrade|expect)$)[a-z\d-]+$/;
const PLAIN_VALUE = /^[ -~]*$/;

/** Undefined if a header needs more care than writing it down. */
function plainLinesOf(headers: HttpHeaders): string | undefined {
  let lines = "";
  for (const [name, values] of Object.entries(headers)) {
    if (values.length !== 1 || !PLAIN_NAME.test(name) || !PLAIN_VALUE.test(values[0]!)) return undefined;
    lines += `${name}: ${values[0]}\r\n`;
  }
  return lines;
}

function optionsOf(asked: Exchange): http.RequestOptions {
  const { url, form, route } = asked;
  const { proxy, ...connection } = route;
  const lines = Object.entries(headersOf(asked)).map(([name, values]) => [
    name,
    values.length === 1 ? values[0] : values,
  ]);
  return {
    ...connection,
    protocol: url.protocol,
    hostname: bareHost(url.hostname),
    port: portOf(url),
    defaultPort: url.protocol === "https:" ? 443 : 80,
    // Given whole, so that a path that begins with // cannot be taken for another host.
    path: (proxy && url.protocol === "http:" ? url.origin : "") + url.pathname + url.search,
    method: form === undefined ? "GET" : "POST",
    lookup: sharedLookup,
    // In a tunnel to an IP address, the proxy's agent would have the certificate checked against another name.
    ...(proxy && {
      checkServerIdentity: (_: string, peer: PeerCertificate) =>
        checkServerIdentity(bareHost(url.hostname), peer),
    }),
    headers: Object.fromEntries(lines) as http.OutgoingHttpHeaders,
  };
}

async function byNodesClient(asked: Exchange, connectSeconds: number, checkSize: SizeCheck): Promise<Answer> {
  const { url, form, silenceSeconds, signal } = asked;
  const request = (url.protocol === "https:" ? await import("node:https") : http).request(optionsOf(asked));
  return new Promise((resolve, reject) => {
    const giveUp = (reason: Error): void => {
      reject(reason);
      request.destroy();
    };
    const onAbort = (): void => giveUp(stoppedWithJob());
    const connecting = setTimeout(() => giveUp(notAccepted()), connectSeconds * 1000).unref();
    request.on("socket", (socket) => {
      if (socket.connecting) socket.once("connect", () => clearTimeout(connecting));
      else clearTimeout(connecting);
      // An agent's own time-out for idle sockets must not run while this one connects.
      socket.setTimeout(0);
      request.setTimeout(silenceSeconds * 1000, () => giveUp(silentFor(silenceSeconds)));
    });
    signal.addEventListener("abort", onAbort);
    request.on("close", () => {
      clearTimeout(connecting);
      signal.removeEventListener("abort", onAbort);
    });
    request.on("error", reject);
    request.on("response", (response) => {
      const { statusCode: status = 0, headers } = response;
      const chunks: Buffer[] = [];
      let byteCount = 0;
      response.on("data", (chunk: Buffer) => {
        chunks.push(chunk);
        try {
          checkSize((byteCount += chunk.length), status);
        } catch (thrown) {
          giveUp(thrown as NoAnswer);
        }
      });
      response.on("error", reject);
      response.on("end", () =>
        resolve({ status, headers, bytes: chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks) }),
      );
    });
    request.end(form);
  });
}

async function unpacked({ headers, bytes }: Answer, largestBytes: number): Promise<Buffer> {
  const limit = { maxOutputLength: largestBytes };
  const encodings = (headers["content-encoding"] ?? "").toLowerCase().split(/\s*,\s*/);
  let content = bytes;
  // Servers put other things here too, such as a character set. Those are passed over.
  for (const encoding of bytes.length > 0 ? encodings.toReversed() : []) {
    try {
      if (encoding === "br") content = await promisify(brotliDecompress)(content, limit);
      else if (encoding === "deflate" && !hasZlibHeader(content))
        content = await promisify(inflateRaw)(content, limit);
      else if (/^(deflate|(x-)?gzip)$/.test(encoding)) content = await promisify(unzip)(content, limit);
    } catch (thrown) {
      if (thrown instanceof RangeError) throw tooLarge();
      throw new Interruption(`sent ${quote(encoding)} that cannot be unpacked (${messageOf(thrown)})`);
    }
  }
  return content;
}

/** Some servers send deflate without the wrapper that the standard asks for. */
function hasZlibHeader([method = 0, flags = 0]: Buffer): boolean {
  return (method & 0x0f) === 8 && (256 * method + flags) % 31 === 0;
}
