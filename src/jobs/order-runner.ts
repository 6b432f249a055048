import { randomUUID } from "node:crypto";
import { rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { PrintResult } from "../app/job-thread.js";
import { removeScratchFilesOf, timeoutError } from "../app/run-job.js";
import { fileFaultOf, serverError, toFailure, valueOf, type Outcome } from "../print-error.js";
import type { PrintProgress } from "../progress.js";
import { quote } from "../quoting.js";
import { concurrentJobs, jobTimeoutSeconds } from "../settings.js";
import { afterEnd } from "./after-end.js";
import { flushFile, flushFolder } from "./flush-to-disk.js";
import { CANCELED, type QueueOptions } from "./job-queue.js";
import { memoryBudgetMiB } from "./job-settings.js";
import type { JobEnd, OrderTerms } from "./job.js";
import { log } from "./log.js";
import { Admission, type JobCost, type Ticket } from "./rendering/admission.js";
import { CostEstimator } from "./rendering/cost-estimator.js";
import { smallJobMiB } from "./rendering/job-cost.js";
import type { RenderTask, RequestSource } from "./rendering/renderer-messages.js";
import { RendererPool } from "./rendering/renderer-pool.js";
import type { Death } from "./rendering/renderer.js";

const MOST_TRIES = 3;
const ALONE: JobCost = { memoryMiB: Infinity, isLarge: true };

export interface Run {
  readonly ref: string;
  readonly order: OrderTerms;
  readonly request: RequestSource;
  /** The document appears here whole, or not at all. Its folder must exist. */
  readonly resultPath: string;
  readonly signal: AbortSignal;
  /** First called when the wait for a renderer is over. */
  readonly onProgress?: (progress: PrintProgress) => void;
  /** Further JSON fields for the job's thread, such as the sheets of one part. */
  readonly threadFields?: object;
  /** It may be what brought the service down, so it gets all the memory. */
  readonly isSuspect?: boolean;
}

/** Takes orders to whole result files, as many at once as the machine can bear. The rest wait in here. */
export class OrderRunner {
  readonly #configPathOf: QueueOptions["configPathOf"];
  readonly #timeoutSeconds = jobTimeoutSeconds();
  readonly #estimator = new CostEstimator();
  readonly #renderers = new RendererPool();
  readonly #admission = new Admission({
    slots: concurrentJobs(),
    budgetMiB: memoryBudgetMiB(),
    reserveMiB: smallJobMiB(),
  });

  constructor(configPathOf: QueueOptions["configPathOf"]) {
    this.#configPathOf = configPathOf;
  }

  /** Never rejects. */
  async run(run: Run): Promise<JobEnd> {
    const { ref, order, resultPath, signal } = run;
    const failed = (thrown: unknown): JobEnd => ({ status: "error", failure: toFailure(thrown) });
    try {
      const configPath = await this.#configPathOf(order.app).catch(() => {
        throw serverError("app", `the app ${quote(order.app)} is gone`, "Put it back, and print again");
      });
      const end = await this.#print(run, configPath).catch(failed);
      if (signal.aborted) return { status: "canceled", reason: CANCELED };
      return await afterEnd({ ref, order, configPath, end, resultPath });
    } catch (thrown) {
      return failed(thrown);
    }
  }

  /** Ends the renderers. Abort the runs first. */
  close(): Promise<void> {
    return this.#renderers.close();
  }

  /** A renderer may die through no fault of its job, so the job gets further tries, each with more room. */
  async #print(run: Run, configPath: string): Promise<JobEnd> {
    const { ref, order, request, signal } = run;
    let cost = run.isSuspect ? ALONE : await this.#estimator.estimate(configPath, request, order.format);
    for (let tries = 1; ; tries++) {
      const ticket = await this.#admission.enter(cost, signal);
      if (!ticket) return { status: "canceled", reason: CANCELED };
      log.debug({ ref, ...cost, tries }, "job admitted");
      const end = await this.#tryOnce(run, configPath, ticket).finally(() => ticket.release());
      if (!("cause" in end)) return { status: "finished", result: end };
      log.error({ ref, tries, cause: end.cause, problem: end.lastOutput }, "renderer died");
      if (tries === MOST_TRIES)
        throw serverError(
          "truescale",
          `the job's renderer died ${tries} times (${end.cause})`,
          "If memory ran out, print less at once. Otherwise please report it, with the app and the request",
        );
      cost = { memoryMiB: 2 * cost.memoryMiB, isLarge: true };
    }
  }

  /** Only this process gives a result its name, so a renderer that outlives it can publish nothing. */
  async #tryOnce(run: Run, configPath: string, ticket: Ticket): Promise<PrintResult | Death> {
    const { order, request, resultPath, threadFields } = run;
    run.onProgress?.({ stage: "layout", share: 0 });
    const path = `${resultPath}.${randomUUID()}.part`;
    const requestHeaders = (order.headers ?? {}) as Record<string, string[]>;
    const { format, guesses } = order;
    const job = { configPath, spec: "", guesses, format, fallbackFormat: "pdf", requestHeaders, path };
    try {
      await writeFile(path, "", { flag: "wx" }).catch(explainDiskFault);
      const end = await this.#render({ job: { ...job, ...threadFields }, request }, run, ticket);
      if ("cause" in end) return end;
      const result = valueOf(end);
      // Some disks only say that they are full when the file is flushed.
      await flushFile(path).catch(explainDiskFault);
      await rename(path, resultPath).catch(explainDiskFault);
      await flushFolder(dirname(resultPath));
      return result;
    } finally {
      await Promise.all([rm(path, { force: true }), removeScratchFilesOf(path)]);
    }
  }

  async #render(task: RenderTask, run: Run, ticket: Ticket): Promise<Outcome<PrintResult> | Death> {
    const { signal, onProgress } = run;
    signal.throwIfAborted();
    const renderer = this.#renderers.take(this.#admission.freeMiB);
    const kill = (): void => renderer.kill();
    let isOverdue = false;
    const deadline = setTimeout(() => {
      isOverdue = true;
      kill();
    }, this.#timeoutSeconds * 1000);
    signal.addEventListener("abort", kill);
    let hasBegun = false;
    const end = await renderer.render(task, ({ memoryMiB, progress }) => {
      ticket.grow(memoryMiB);
      if (!progress) return;
      // The start of a cold renderer is not the job's time.
      if (!hasBegun) deadline.refresh();
      hasBegun = true;
      onProgress?.(progress);
    });
    clearTimeout(deadline);
    signal.removeEventListener("abort", kill);
    this.#renderers.giveBack(renderer);
    signal.throwIfAborted();
    if (isOverdue) throw timeoutError(this.#timeoutSeconds);
    return end;
  }
}

function explainDiskFault(thrown: unknown): never {
  const cause = fileFaultOf(thrown);
  throw serverError("output", `the file cannot be written (${cause})`, "Check that the disk has room");
}
