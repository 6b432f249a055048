import type { Piscina } from "piscina";
import type { Outcome } from "../print-error.js";
import { threadCount } from "../settings.js";
import { createThreadPool, runOnPool } from "../thread-pool.js";
import type { BandResult, BandTask } from "./band-task.js";

export interface PoolTask {
  readonly task: BandTask;
  /** Shared memory, checked between strips. Ending a thread instead could crash native code in flight. */
  readonly cancelFlag: Int32Array;
}

/** A painter's objects die young, so V8's larger default would only hold garbage, on each thread. */
const YOUNG_GENERATION_MIB = 6;

/** The threads that paint bands, shared by all jobs of the process. */
export class RasterPool {
  readonly threads = threadCount();
  readonly #pool: Piscina = createThreadPool("thread-raster.js", {
    minThreads: this.threads,
    maxThreads: this.threads,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MIB },
  });

  run(poolTask: PoolTask): Promise<Outcome<BandResult>> {
    return runOnPool(this.#pool, poolTask, { transferList: [poolTask.task.tileStore] });
  }
}
