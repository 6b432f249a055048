// The main thread's side of a job. It only waits, so it imports nothing of layout or drawing.
import { MessageChannel } from "node:worker_threads";
import type { Piscina } from "piscina";
import { removeScratchFilesOf } from "../export/scratch-files.js";
import { serverError, valueOf, type PrintError } from "../print-error.js";
import type { PrintProgress } from "../progress.js";
import { RasterPool } from "../raster/pool.js";
import { concurrentJobs, jobTimeoutSeconds } from "../settings.js";
import { createThreadPool, runOnPool } from "../thread-pool.js";
import { BandRelay } from "./band-relay.js";
import type { JobOrder, JobTask, PrintResult } from "./job-thread.js";

export { removeScratchFilesOf };

/** How long a canceled job gets to stop by itself, before its thread is ended. */
const GRACE_MS = 500;

let pools: { jobs: Piscina; raster: RasterPool } | undefined;

export async function runJob(
  job: JobOrder,
  signal?: AbortSignal,
  onProgress?: (progress: PrintProgress) => void,
): Promise<PrintResult> {
  signal?.throwIfAborted();
  const timeoutSeconds = jobTimeoutSeconds();
  pools ??= {
    jobs: createThreadPool("thread-job.js", { minThreads: 1, maxThreads: concurrentJobs() }),
    raster: new RasterPool(),
  };
  const { port1, port2 } = new MessageChannel();
  let deadline: NodeJS.Timeout | undefined;
  // The clock starts when a thread takes the job, so that the last of a large batch has as long as the first.
  const relay = new BandRelay(port1, pools.raster, (progress) => {
    deadline ??= setTimeout(stop, timeoutSeconds * 1000).unref();
    onProgress?.(progress);
  });
  const terminate = new AbortController();
  let isStopped = false;
  let grace: NodeJS.Timeout | undefined;
  const stop = (): void => {
    isStopped = true;
    relay.cancel();
    grace ??= setTimeout(() => terminate.abort(), GRACE_MS);
  };
  signal?.addEventListener("abort", stop);

  const task: JobTask = { ...job, port: port2, rasterThreads: pools.raster.threads };
  const outcome = await runOnPool<PrintResult>(pools.jobs, task, {
    transferList: [port2],
    signal: terminate.signal,
  });
  clearTimeout(deadline);
  clearTimeout(grace);
  signal?.removeEventListener("abort", stop);
  relay.close();
  await removeScratchFilesOf(job.path);

  signal?.throwIfAborted();
  if (!isStopped) return valueOf(outcome);
  throw timeoutError(timeoutSeconds);
}

export function timeoutError(timeoutSeconds: number): PrintError {
  return serverError(
    "truescale",
    `the job took over ${timeoutSeconds} s`,
    "Check its map servers, print less at once, or raise TRUESCALE_JOB_TIMEOUT",
  );
}
