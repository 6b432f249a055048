// A job's thread cannot reach the raster pool, which belongs to the main thread. This passes bands between
// them. Their bytes are moved, not copied, so the main thread does no work that grows with the sheet.
import type { MessagePort } from "node:worker_threads";
import { valueOf, type Outcome } from "../print-error.js";
import type { PrintProgress } from "../progress.js";
import { buffersOf, type BandResult, type BandRunner, type BandTask } from "../raster/band-task.js";
import type { RasterPool } from "../raster/pool.js";

type ToMain = { readonly id: number; readonly task: BandTask } | PrintProgress;
type ToJob = { readonly id: number; readonly outcome: Outcome<BandResult> } | "cancel";

/** The main thread's end. */
export class BandRelay {
  readonly #port: MessagePort;
  readonly #cancelFlag = new Int32Array(new SharedArrayBuffer(4));

  constructor(port: MessagePort, pool: RasterPool, onProgress: (progress: PrintProgress) => void) {
    this.#port = port;
    port.on("message", (message: ToMain) => {
      if ("stage" in message) return onProgress(message);
      const { id, task } = message;
      void pool.run({ task, cancelFlag: this.#cancelFlag }).then((outcome) => {
        port.postMessage({ id, outcome } satisfies ToJob, "value" in outcome ? buffersOf(outcome.value) : []);
      });
    });
  }

  /** Stops the bands at their next strip, and tells the job. */
  cancel(): void {
    Atomics.store(this.#cancelFlag, 0, 1);
    this.#port.postMessage("cancel" satisfies ToJob);
  }

  close(): void {
    this.cancel();
    this.#port.close();
  }
}

export function relayProgress(port: MessagePort, progress: PrintProgress): void {
  port.postMessage(progress satisfies ToMain);
}

/** The job's end. */
export function relayedRunner(port: MessagePort, threads: number, onCancel: () => void): BandRunner {
  const waiting = new Map<number, (outcome: Outcome<BandResult>) => void>();
  let nextId = 0;
  port.on("message", (message: ToJob) => {
    if (message === "cancel") return onCancel();
    waiting.get(message.id)?.(message.outcome);
    waiting.delete(message.id);
  });
  return {
    threads,
    run(task) {
      const id = nextId++;
      port.postMessage({ id, task } satisfies ToMain, [task.tileStore]);
      return new Promise<Outcome<BandResult>>((resolve) => waiting.set(id, resolve)).then(valueOf);
    },
  };
}
