import type { JobOrder as ThreadOrder } from "../app/job-thread.js";
import { runJob } from "../app/run-job.js";
import { writeWholeFile } from "../app/whole-file.js";
import { readFile } from "node:fs/promises";
import pLimit from "p-limit";
import { toFailure } from "../print-error.js";
import type { PrintProgress } from "../progress.js";
import { concurrentJobs } from "../settings.js";
import { afterEnd } from "./after-end.js";
import { CANCELED, type QueueOptions } from "./job-queue.js";
import type { JobEnd, OrderTerms } from "./job.js";

export interface Run {
  readonly ref: string;
  readonly order: OrderTerms;
  /** JSON text, or the file that holds it, which keeps a large one out of this process. */
  readonly request: string | { readonly path: string };
  /** The document appears here whole, or not at all. Its folder must exist. */
  readonly resultPath: string;
  readonly signal: AbortSignal;
  /** First called when the wait for a renderer is over. */
  readonly onProgress?: (progress: PrintProgress) => void;
  /** Further JSON fields for the job's thread, such as the sheets of one part. */
  readonly threadFields?: object;
}

/** Takes orders to whole result files, as many at once as the machine can bear. The rest wait in here. */
export class OrderRunner {
  readonly #configPathOf: QueueOptions["configPathOf"];
  readonly #limit = pLimit(concurrentJobs());

  constructor(configPathOf: QueueOptions["configPathOf"]) {
    this.#configPathOf = configPathOf;
  }

  /** Never rejects. */
  async run(run: Run): Promise<JobEnd> {
    const { ref, order, resultPath, signal } = run;
    try {
      const configPath = await this.#configPathOf(order.app);
      const end = await this.#limit(() => this.#print(run, configPath)).catch((thrown: unknown): JobEnd => ({
        status: "error",
        failure: toFailure(thrown),
      }));
      if (signal.aborted) return { status: "canceled", reason: CANCELED };
      // A step towards the document, which is not yet there to deliver.
      if (end.status === "finished" && "partCount" in end.result) return end;
      return await afterEnd({ ref, order, configPath, end, resultPath });
    } catch (thrown) {
      return { status: "error", failure: toFailure(thrown) };
    }
  }

  /** Ends the renderers. Abort the runs first. */
  close(): Promise<void> {
    return Promise.resolve();
  }

  async #print(run: Run, configPath: string): Promise<JobEnd> {
    const { order, request, resultPath, signal, onProgress, threadFields } = run;
    const spec = typeof request === "string" ? request : await readFile(request.path, "utf8");
    const requestHeaders = (order.headers ?? {}) as Record<string, string[]>;
    const result = await writeWholeFile(resultPath, (path) => {
      const job: ThreadOrder = {
        configPath,
        spec,
        format: order.format,
        fallbackFormat: "pdf",
        requestHeaders,
        path,
      };
      return runJob({ ...job, ...threadFields }, signal, onProgress);
    });
    return { status: "finished", result };
  }
}
