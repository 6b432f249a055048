// The main thread's side of reading a request. It never joins, decodes or parses a large one.
import type { Request } from "express";
import type { Piscina } from "piscina";
import type { FontList } from "../app/font-list.js";
import { valueOf } from "../print-error.js";
import { remembered } from "../remembered.js";
import { createThreadPool, runOnPool } from "../thread-pool.js";
import type { IntakeTask } from "./intake-thread.js";
import { receiveBody } from "./receive-body.js";
import { bytesOfFormValue, readBody, specFieldOf, type ReadBody } from "./request-body.js";

/** Reading this much takes a few milliseconds at worst, which is less than a thread takes to start. */
const MOST_BYTES_READ_HERE = 32 * 1024;
/** Reading leaves over ten times a body's size as garbage, which only the end of its thread gives back. */
const MOST_BYTES_ON_KEPT_THREAD = 4 * 2 ** 20;
/** Huge bodies wait for one another, and keep no others waiting. */
const POOL_SIZES = {
  kept: { minThreads: 0, maxThreads: 2 },
  passing: { minThreads: 0, maxThreads: 1, idleMs: 0 },
};

type PoolName = keyof typeof POOL_SIZES;

const pools = new Map<PoolName, Piscina>();

async function onThread<Value>(
  name: PoolName,
  task: IntakeTask,
  transferList: ArrayBuffer[] = [],
): Promise<Value> {
  const pool = remembered(pools, name, () => createThreadPool("thread-intake.js", POOL_SIZES[name]));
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
    byteCount <= MOST_BYTES_ON_KEPT_THREAD ? "kept" : "passing",
    { kind: "body", blocks, form },
    blocks.map(({ buffer }) => buffer),
  );
}

export const installedFonts = (): Promise<FontList> => onThread("kept", { kind: "fonts" });
