// The main thread's side of reading a request. It never joins, decodes or parses a large one.
import type { Request } from "express";
import type { Piscina } from "piscina";
import type { FontList } from "../app/font-list.js";
import { valueOf } from "../print-error.js";
import { createThreadPool, runOnPool } from "../thread-pool.js";
import type { IntakeTask } from "./intake-thread.js";
import { receiveBody } from "./receive-body.js";
import { bytesOfFormValue, readBody, specFieldOf, type ReadBody } from "./request-body.js";

/** Reading this much takes a few milliseconds at worst, which is less than a thread takes to start. */
const MOST_BYTES_READ_HERE = 32 * 1024;
/** So that one huge body does not keep all others waiting. */
const MOST_THREADS = 2;

let pool: Piscina | undefined;

async function onThread<Value>(task: IntakeTask, transferList: ArrayBuffer[] = []): Promise<Value> {
  pool ??= createThreadPool("thread-intake.js", { minThreads: 0, maxThreads: MOST_THREADS });
  return valueOf(await runOnPool<Value>(pool, task, { transferList }));
}

/** A client of version 2 may put its request in the address. */
export async function takeBody(request: Request, { isVersion2 = false } = {}): Promise<ReadBody> {
  const inQuery = isVersion2 && specFieldOf(request.url.replace(/^[^?]*\??/, ""));
  const blocks = inQuery ? [new Uint8Array(bytesOfFormValue(inQuery))] : await receiveBody(request);
  const charset = /;\s*charset="?([\w-]{1,40})/i.exec(request.get("Content-Type") ?? "")?.[1];
  const form = { isVersion2, charset };
  const byteCount = blocks.reduce((sum, { length }) => sum + length, 0);
  if (byteCount <= MOST_BYTES_READ_HERE) return readBody(Buffer.concat(blocks), form);
  return onThread(
    { kind: "body", blocks, form },
    blocks.map(({ buffer }) => buffer),
  );
}

export const installedFonts = (): Promise<FontList> => onThread({ kind: "fonts" });
