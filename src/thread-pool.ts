import { pathToFileURL } from "node:url";
import type { ResourceLimits } from "node:worker_threads";
import { Piscina } from "piscina";
import { holdNativeLibraries } from "./native-libraries.js";
import { packageFile } from "./package-root.js";
import { messageOf, toFailure, serverError, type Outcome } from "./print-error.js";

const IDLE_TIMEOUT_MS = 60_000;

interface PoolSize {
  readonly minThreads: number;
  readonly maxThreads: number;
  /** Until a thread beyond the least number is ended. */
  readonly idleMs?: number;
  readonly resourceLimits?: ResourceLimits;
}

/** A pool whose idle threads do not keep the process alive. `entry` is a path below dist/. */
export function createThreadPool(entry: string, { idleMs = IDLE_TIMEOUT_MS, ...size }: PoolSize): Piscina {
  const pool = new Piscina({
    ...size,
    filename: pathToFileURL(packageFile("dist", entry)).href,
    idleTimeout: idleMs,
    // Waiting on atomics would freeze an idle thread's sockets, timers and finalizers.
    atomics: "disabled",
    // The host's own flags, such as --input-type or a test runner's loader, are not meant for our threads.
    execArgv: [],
  });
  // A thread that dies between tasks is replaced. Unheard, the event would end the process.
  pool.on("error", (error) => process.emitWarning(`a truescale thread ended: ${messageOf(error)}`));
  return pool;
}

/** Runs a task that returns an outcome. The death of its thread is an outcome too. */
export async function runOnPool<Value>(
  pool: Piscina,
  task: unknown,
  options: Parameters<Piscina["run"]>[1],
): Promise<Outcome<Value>> {
  // Heard before the pool ends the thread.
  (options?.signal as AbortSignal | undefined)?.addEventListener("abort", holdNativeLibraries);
  try {
    return (await pool.run(task, options)) as Outcome<Value>;
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY")
      return { failure: toFailure(thrown) };
    const fix = "Print less data at once, or raise --max-old-space-size in NODE_OPTIONS";
    return { failure: toFailure(serverError("truescale", "the job ran out of memory", fix)) };
  } finally {
    holdNativeLibraries();
  }
}
