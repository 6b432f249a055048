// A request's body off the wire. Express's parsers join it on the event loop, and lose its form.
import type { Readable, Transform } from "node:stream";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import type { Request } from "express";
import { messageOf, requestError } from "../print-error.js";
import { quote } from "../quoting.js";
import { largestRequestMiB } from "../settings.js";
import { HttpError } from "./http-error.js";

const DECOMPRESSORS = new Map<string, () => Transform>([
  ["gzip", createUnzip],
  ["deflate", createUnzip],
  ["br", createBrotliDecompress],
]);
/** Whatever the size of the chunks that it comes in, a body is then few enough blocks to hand over at once. */
const BLOCK_BYTES = 256 * 1024;

/** In blocks that each own their memory, so that they can move to a thread. */
export async function receiveBody(request: Request): Promise<Uint8Array<ArrayBuffer>[]> {
  if (request.readableEnded) return [new Uint8Array(bodyReadByHost(request.body))];
  const mostBytes = largestRequestMiB() * 2 ** 20;
  const blocks: Uint8Array<ArrayBuffer>[] = [];
  let pending: Buffer[] = [];
  let [byteCount, pendingBytes] = [0, 0];
  let source: Readable = request;
  try {
    if (Number(request.get("Content-Length")) > mostBytes) throw tooLarge();
    source = decompressed(request);
    for await (const chunk of source.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((byteCount += chunk.length) > mostBytes) throw tooLarge();
      pending.push(chunk);
      if ((pendingBytes += chunk.length) < BLOCK_BYTES) continue;
      blocks.push(joined(pending, pendingBytes));
      [pending, pendingBytes] = [[], 0];
    }
    return [...blocks, joined(pending, pendingBytes)];
  } catch (thrown) {
    if (source !== request) source.destroy();
    // A client that is still sending reads no answer until it has sent all.
    request.unpipe().resume();
    if (thrown instanceof HttpError) throw thrown;
    const fix = "Send all of it, compressed as Content-Encoding says";
    throw requestError("request", `the body cannot be read (${messageOf(thrown)})`, fix);
  }
}

function joined(chunks: readonly Buffer[], byteCount: number): Uint8Array<ArrayBuffer> {
  const block = new Uint8Array(byteCount);
  chunks.reduce((offset, chunk) => offset + chunk.copy(block, offset), 0);
  return block;
}

function decompressed(request: Request): Readable {
  const encoding = request.get("Content-Encoding")?.toLowerCase() ?? "identity";
  if (encoding === "identity") return request;
  const decompressor = DECOMPRESSORS.get(encoding)?.();
  if (!decompressor)
    throw new HttpError(
      415,
      `Content-Encoding: ${quote(encoding)} is not supported. Use gzip, deflate or br.`,
    );
  return request.on("error", (error) => decompressor.destroy(error)).pipe(decompressor);
}

function tooLarge(): HttpError {
  const problem = `Request size exceeds limit of ${largestRequestMiB()} MiB`;
  return new HttpError(400, `${problem}. Give large GeoJSON by URL, or raise TRUESCALE_MAX_REQUEST_MIB.`);
}

/** What the parser of an app that mounts us has made of it. */
function bodyReadByHost(body: unknown = ""): Buffer {
  if (body instanceof Buffer) return body;
  const spec = typeof body === "object" && body !== null && "spec" in body ? body.spec : undefined;
  const text = typeof spec === "string" ? spec : body;
  return Buffer.from(typeof text === "string" ? text : JSON.stringify(text));
}
