// The main thread's side of reading a request. It never joins, decodes or parses a large one.
import type { Piscina } from "piscina";
import type { FontList } from "../app/font-list.js";
import { valueOf } from "../print-error.js";
import { createThreadPool, runOnPool } from "../thread-pool.js";
import type { IntakeTask } from "./intake-thread.js";
import { readBody, type ReadBody } from "./request-body.js";

/** Reading this much takes a few milliseconds at worst, which is less than a thread takes to start. */
const MOST_BYTES_READ_HERE = 32 * 1024;
/** So that one huge body does not keep all others waiting. */
const MOST_THREADS = 2;

let pool: Piscina | undefined;

async function onThread<Value>(task: IntakeTask, transferList: ArrayBuffer[] = []): Promise<Value> {
  pool ??= createThreadPool("thread-intake.js", { minThreads: 0, maxThreads: MOST_THREADS });
  return valueOf(await runOnPool<Value>(pool, task, { transferList }));
}

/** Takes the blocks' memory away from the caller. */
export async function takeBody(blocks: Uint8Array<ArrayBuffer>[], isVersion2: boolean): Promise<ReadBody> {
  const byteCount = blocks.reduce((sum, { length }) => sum + length, 0);
  if (byteCount <= MOST_BYTES_READ_HERE) return readBody(Buffer.concat(blocks), isVersion2);
  return onThread(
    { kind: "body", blocks, isVersion2 },
    blocks.map(({ buffer }) => buffer),
  );
}

export const installedFonts = (): Promise<FontList> => onThread({ kind: "fonts" });
