import { rm } from "node:fs/promises";
import pLimit from "p-limit";
import type { StepResult } from "../../app/job-thread.js";
import type { SharedStep } from "../../app/print-in-parts.js";
import { fileFaultOf, serverError, toFailure, type PrintError } from "../../print-error.js";
import type { PrintProgress } from "../../progress.js";
import type { JobEnd } from "../job.js";
import type { OrderRunner } from "../order-runner.js";
import type { Cluster } from "./cluster.js";
import type { JobRecord, StepName } from "./job-record.js";

/** Enough for a job to outlive several restarts that are none of its doing. */
const MOST_TRIES = 8;
/** After so many, a step may be what kills workers, and waits until no other such step runs here. */
const TRIES_BEFORE_SUSPICION = 2;

const failed = (error: PrintError): JobEnd => ({ status: "error", failure: toFailure(error) });

/** Runs the steps of jobs on this worker, and stores what comes of them. */
export class StepRunner {
  readonly #cluster: Cluster;
  readonly #runner: OrderRunner;
  readonly #suspects = pLimit(1);
  readonly #underway = new Map<string, { readonly stop: AbortController; readonly done: Promise<void> }>();
  #isInterrupted = false;

  constructor(cluster: Cluster, runner: OrderRunner) {
    this.#cluster = cluster;
    this.#runner = runner;
  }

  get isInterrupted(): boolean {
    return this.#isInterrupted;
  }

  /** A step whose lock ran out while Redis was down may come back to the worker that is still at it. */
  run(id: string, record: JobRecord, step: SharedStep): Promise<void> {
    const key = `${id} ${nameOf(step)}`;
    const known = this.#underway.get(key);
    if (known) return known.done;
    const stop = new AbortController();
    const unwatch = this.#cluster.ends.watch(id, () => stop.abort());
    const attempt = (): Promise<void> => this.#attempt(id, record, step, stop.signal);
    const isSuspect = record.triesOf(nameOf(step)) >= TRIES_BEFORE_SUSPICION;
    const done = (isSuspect ? this.#suspects(attempt) : attempt()).finally(() => {
      unwatch();
      this.#underway.delete(key);
    });
    this.#underway.set(key, { stop, done });
    return done;
  }

  /** Settles when the steps that are under way now have ended. */
  async settled(): Promise<void> {
    await Promise.allSettled([...this.#underway.values()].map(({ done }) => done));
  }

  /** Stops all steps, and leaves them for other workers. */
  interrupt(): void {
    this.#isInterrupted = true;
    for (const { stop } of this.#underway.values()) stop.abort();
  }

  async #attempt(id: string, record: JobRecord, step: SharedStep, signal: AbortSignal): Promise<void> {
    const cluster = this.#cluster;
    const { folder, records } = cluster;
    const tries = this.#isInterrupted ? undefined : await records.countTry(id, nameOf(step), 1);
    if (tries === undefined) return;
    if (tries > MOST_TRIES) {
      const problem = `the job's worker stopped or was cut off ${MOST_TRIES} times while printing it`;
      const fix = "Print less at once, or look in the workers' logs and give them more memory";
      return cluster.end(id, failed(serverError("truescale", problem, fix)));
    }
    if (!(await folder.hasBegun(id))) {
      const problem = "the worker does not see the job's files";
      const fix = "Give every node the same shared folder";
      return cluster.end(id, failed(serverError("--data", problem, fix)));
    }

    const tryPath = folder.newTryPath(id);
    const end = await this.#runner.run({
      ref: record.ref,
      order: record.order!,
      request: record.request ?? { path: folder.requestPath(id) },
      resultPath: tryPath,
      signal,
      onProgress: this.#progressTeller(id, nameOf(step), record),
      // The end of each run is mailed, so such a job is printed in one.
      threadFields: record.order!.mail === undefined ? { step } : undefined,
    });
    if (end.status === "canceled") await records.countTry(id, nameOf(step), -1);
    else await this.#store(id, step, end, tryPath);
    await rm(tryPath, { force: true });
    await cluster.tidy(id);
  }

  async #store(id: string, step: SharedStep, end: JobEnd, tryPath: string): Promise<void> {
    const cluster = this.#cluster;
    const { folder, records } = cluster;
    if (end.status !== "finished") return cluster.end(id, end);
    const { partCount }: StepResult = end.result;
    if (step.kind === "split" && partCount) return records.split(id, partCount);
    try {
      await folder.keep(
        tryPath,
        step.kind === "part" ? folder.partPath(id, step.index) : folder.resultPath(id),
      );
    } catch (thrown) {
      const problem = `the print cannot be stored (${fileFaultOf(thrown)})`;
      return cluster.end(id, failed(serverError("--data", problem, "Check that the shared folder has room")));
    }
    return step.kind === "part" ? records.finishPart(id, step.index) : cluster.end(id, end);
  }

  #progressTeller(id: string, name: StepName, record: JobRecord): (progress: PrintProgress) => void {
    const { link, records } = this.#cluster;
    // A step that starts again does not take the job's progress back.
    let reached = record.shareOf(name);
    return ({ share, pageCount }) => {
      reached = Math.max(share, reached);
      if (link.isUp) records.advance(id, name, reached, pageCount).catch(link.report);
    };
  }
}

function nameOf(step: SharedStep): StepName {
  return step.kind === "part" ? step.index : step.kind;
}
