// One HTTP request and its whole answer. Node's own client is used because its parser is native: undici
// compiles one from WebAssembly in every new thread, which costs a short job more than its downloads do.
import * as http from "node:http";
import { unescape } from "node:querystring";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { VERSION } from "../version.js";
import type { ByteRange, Resource } from "./resource.js";

export type HttpHeaders = Readonly<Record<string, readonly string[]>>;

export interface Exchange {
  readonly url: URL;
  readonly headers: HttpHeaders;
  readonly form?: string;
  readonly range?: ByteRange;
  readonly silenceSeconds: number;
  readonly signal: AbortSignal;
}

/** Why a server gave no usable answer, as the end of a sentence that begins with its URL. */
export class NoAnswer extends Error {}
/** The kind that takes long to find out. */
export class Silence extends NoAnswer {}

const CONNECT_SECONDS = 10;
const LARGEST_RESPONSE_MIB = 256;
const LARGEST_RESPONSE_BYTES = LARGEST_RESPONSE_MIB * 2 ** 20;

/** Node's global agents keep connections alive between the jobs of a thread. */
export async function exchange({
  url,
  headers,
  form,
  range,
  silenceSeconds,
  signal,
}: Exchange): Promise<Resource & { location?: string }> {
  const client = url.protocol === "https:" ? await import("node:https") : http;
  const { response, body } = await new Promise<{ response: http.IncomingMessage; body: Buffer }>(
    (resolve, reject) => {
      const request = client.request({
        hostname: url.hostname.replace(/^\[|\]$/g, ""),
        port: url.port,
        path: url.pathname + url.search,
        auth: url.username ? unescape(`${url.username}:${url.password}`) : undefined,
        method: form === undefined ? "GET" : "POST",
        headers: {
          "user-agent": `truescale/${VERSION}`,
          ...(headers as http.OutgoingHttpHeaders),
          // A range of a compressed answer would count the compressed bytes.
          "accept-encoding": range ? "identity" : "gzip",
          ...(range && { range: `bytes=${range.offset}-${range.offset + range.length - 1}` }),
          ...(form !== undefined && { "content-type": "application/x-www-form-urlencoded; charset=utf-8" }),
        },
        timeout: Math.min(CONNECT_SECONDS, silenceSeconds) * 1000,
      });
      const giveUp = (reason: Error): void => {
        reject(reason);
        request.destroy();
      };
      const onAbort = (): void => giveUp(new NoAnswer("was still answering when the job stopped"));
      signal.addEventListener("abort", onAbort);
      request.on("close", () => signal.removeEventListener("abort", onAbort));
      request.on("error", reject);
      // This one takes over from the option above once the socket is connected.
      request.setTimeout(silenceSeconds * 1000, () =>
        giveUp(
          new Silence(
            request.socket?.connecting
              ? "did not accept a connection in time"
              : `was silent for ${silenceSeconds} s`,
          ),
        ),
      );
      request.on("response", (response) => {
        const chunks: Buffer[] = [];
        const ignoresRange = range !== undefined && response.statusCode === 200;
        let byteCount = 0;
        response.on("data", (chunk: Buffer) => {
          chunks.push(chunk);
          if ((byteCount += chunk.length) > LARGEST_RESPONSE_BYTES)
            giveUp(
              new NoAnswer(
                `${ignoresRange ? "ignores range requests, and " : ""}sent more than ${LARGEST_RESPONSE_MIB} MiB`,
              ),
            );
        });
        response.on("error", reject);
        response.on("end", () =>
          resolve({ response, body: chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks) }),
        );
      });
      request.end(form);
    },
  );

  const isPacked = response.headers["content-encoding"] === "gzip" && body.length > 0;
  const bytes = isPacked ? await promisify(gunzip)(body, { maxOutputLength: LARGEST_RESPONSE_BYTES }) : body;
  const { location, "content-range": contentRange } = response.headers;
  return { status: response.statusCode ?? 0, bytes, location, contentRange };
}
