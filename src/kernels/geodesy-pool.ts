// The geodesy kernels for large inputs: spread over threads, with the event loop left free.
import type { Piscina } from "piscina";
import { threadCount } from "../settings.js";
import { createThreadPool } from "../thread-pool.js";
import type { ChunkTask } from "./geodesy-thread.js";
import { countRows, ROW_LAYOUTS, runKernel, type KernelName } from "./row-kernels.js";

/** Long enough to outweigh the messages, short enough to copy in a fraction of a millisecond. */
const CHUNK_ROWS = 65_536;
/** While a thread works on one chunk, its next is being copied. */
const CHUNKS_PER_THREAD = 2;

let pool: Piscina | undefined;

/** `orthodromicDistances` on all threads, to the same bits. Leave `pairs` unchanged until the promise settles. */
export function orthodromicDistancesAsync(pairs: Float64Array): Promise<Float64Array> {
  return spread("orthodromicDistances", pairs);
}

/** `mercatorInverse` on all threads, to the same bits. Leave `points` unchanged until the promise settles. */
export function mercatorInverseAsync(points: Float64Array): Promise<Float64Array> {
  return spread("mercatorInverse", points);
}

/** `mercatorForward` on all threads, to the same bits. Leave `points` unchanged until the promise settles. */
export function mercatorForwardAsync(points: Float64Array): Promise<Float64Array> {
  return spread("mercatorForward", points);
}

/** `trueScales` on all threads, to the same bits. Leave `views` unchanged until the promise settles. */
export function trueScalesAsync(views: Float64Array): Promise<Float64Array> {
  return spread("trueScales", views);
}

async function spread(name: KernelName, rows: Float64Array): Promise<Float64Array> {
  const count = countRows(name, rows);
  if (count <= CHUNK_ROWS) return runKernel(name, rows);

  const threads = (pool ??= createThreadPool("kernels/geodesy-thread.js", {
    minThreads: 0,
    maxThreads: threadCount(),
  }));
  const { argument, columns, results: resultsPerRow } = ROW_LAYOUTS[name];
  const results = new Float64Array(count * resultsPerRow);
  let nextRow = 0;

  /** One buffer goes back and forth, since fresh memory costs more than the Mercator kernels do. */
  async function shuttle(): Promise<void> {
    let buffer = new ArrayBuffer(CHUNK_ROWS * columns.length * Float64Array.BYTES_PER_ELEMENT);
    while (nextRow < count) {
      if (rows.length < count * columns.length)
        throw new TypeError(
          `${argument} was transferred or shrunk. Leave it alone until the promise settles.`,
        );
      const first = nextRow;
      const chunkRows = Math.min(CHUNK_ROWS, count - first);
      nextRow += chunkRows;
      const task: ChunkTask = { name, rows: new Float64Array(buffer, 0, chunkRows * columns.length) };
      task.rows.set(rows.subarray(first * columns.length, nextRow * columns.length));
      buffer = (await threads.run(task, { transferList: [buffer] })) as ArrayBuffer;
      results.set(new Float64Array(buffer, 0, chunkRows * resultsPerRow), first * resultsPerRow);
    }
  }

  const shuttles = Math.min(CHUNKS_PER_THREAD * threads.maxThreads, Math.ceil(count / CHUNK_ROWS));
  await Promise.all(Array.from({ length: shuttles }, shuttle));
  return results;
}
