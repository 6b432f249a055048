// One HTTP request and its whole answer. Node's own client is used because its parser is native: undici
// compiles one from WebAssembly in every new thread, which costs a short job more than its downloads do.
import * as http from "node:http";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { promisify } from "node:util";
import { brotliDecompress, inflateRaw, unzip } from "node:zlib";
import { limitOn, orRaise } from "../limits.js";
import { messageOf } from "../print-error.js";
import { quote } from "../quoting.js";
import { bareHost, sharedLookup } from "./addresses.js";
import { portOf } from "./matchers.js";
import { explained, Interruption, NoAnswer, Silence } from "./no-answer.js";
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

export interface Answer {
  readonly status: number;
  readonly headers: http.IncomingHttpHeaders;
  readonly bytes: Buffer;
}

const CONNECT_SECONDS = 10;

function tooLarge(cause = ""): NoAnswer {
  return new NoAnswer(
    `${cause}sent more than ${limitOn("replyMiB")} MiB`,
    orRaise("replyMiB", "Ask it for less"),
  );
}

/** Resolves with any status, or rejects with NoAnswer. */
export async function exchange(asked: Exchange): Promise<Answer> {
  const client = asked.url.protocol === "https:" ? await import("node:https") : http;
  const largestBytes = limitOn("replyMiB") * 2 ** 20;
  try {
    const answer = await answerTo(client.request(optionsOf(asked)), asked, largestBytes);
    return { ...answer, bytes: await unpacked(answer, largestBytes) };
  } catch (thrown) {
    throw explained(thrown, asked.route.proxy);
  }
}

function optionsOf({ url, headers, form, range, route }: Exchange): http.RequestOptions {
  const { proxy, ...connection } = route;
  const lines = Object.entries(headers).map(([name, values]) => [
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
    headers: {
      ...(Object.fromEntries(lines) as http.OutgoingHttpHeaders),
      // A range of a compressed answer would count the compressed bytes.
      "accept-encoding": range ? "identity" : "gzip, deflate, br",
      ...(range && { range: `bytes=${range.offset}-${range.offset + range.length - 1}` }),
      ...(form !== undefined && { "content-type": "application/x-www-form-urlencoded; charset=utf-8" }),
    },
  };
}

function answerTo(
  request: http.ClientRequest,
  { form, range, silenceSeconds, signal }: Exchange,
  largestBytes: number,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const giveUp = (reason: Error): void => {
      reject(reason);
      request.destroy();
    };
    const onAbort = (): void => giveUp(new NoAnswer("was still answering when the job stopped"));
    const connecting = setTimeout(
      () => giveUp(new Silence("did not accept a connection in time")),
      Math.min(CONNECT_SECONDS, silenceSeconds) * 1000,
    ).unref();
    request.on("socket", (socket) => {
      if (socket.connecting) socket.once("connect", () => clearTimeout(connecting));
      else clearTimeout(connecting);
      // An agent's own time-out for idle sockets must not run while this one connects.
      socket.setTimeout(0);
      request.setTimeout(silenceSeconds * 1000, () =>
        giveUp(new Silence(`was silent for ${silenceSeconds} s`)),
      );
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
      let roomBytes = largestBytes;
      response.on("data", (chunk: Buffer) => {
        chunks.push(chunk);
        if ((roomBytes -= chunk.length) >= 0) return;
        const cause = range && status === 200 ? "ignores range requests, and " : "";
        giveUp(tooLarge(cause));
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
