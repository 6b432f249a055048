import type { RequestHandler } from "express";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { JobCounts } from "../jobs/job-queue.js";
import type { Job } from "../jobs/job.js";
import { logEnd } from "../jobs/log.js";

const JOB_SECONDS = [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 180, 600];

/** Its observers run for as long as the process, so there is one, and only once somebody asks. */
let processRegistry: Registry | undefined;

/** Prometheus metrics, in a registry apart from that of a host app. */
export class Metrics {
  readonly contentType = Registry.PROMETHEUS_CONTENT_TYPE;
  readonly #registry = new Registry();
  readonly #unfinished = new Gauge({
    ...this.#named("jobs", "Jobs that wait or run"),
    labelNames: ["status"],
  });
  readonly #ended = new Counter({
    ...this.#named("jobs_ended_total", "Jobs that have ended, and whose fault a failure was"),
    labelNames: ["status", "origin"],
  });
  readonly #warnings = new Counter(this.#named("job_warnings_total", "Warnings of finished jobs"));
  readonly #waitSeconds = new Histogram({
    ...this.#named("job_wait_seconds", "Time from a job's arrival to its start"),
    buckets: JOB_SECONDS,
  });
  readonly #runSeconds = new Histogram({
    ...this.#named("job_run_seconds", "Time from a job's start to its end"),
    buckets: JOB_SECONDS,
  });
  readonly #answers = new Counter({
    ...this.#named("http_responses_total", "Answers of the print routes"),
    labelNames: ["code"],
  });

  readonly countAnswer: RequestHandler = (_request, response, next) => {
    response.once("finish", () => this.#answers.inc({ code: response.statusCode }));
    next();
  };

  /** A queue's `onEnd`. */
  readonly logAndCountEnd = (job: Job): void => {
    logEnd(job);
    this.#countEnd(job);
  };

  #countEnd({ state, submittedMs, startedMs, endedMs = Date.now() }: Job): void {
    this.#ended.inc({
      status: state.status,
      ...(state.status === "error" && { origin: state.failure.origin }),
    });
    if (state.status === "finished") this.#warnings.inc(state.result.warnings.length);
    if (startedMs === undefined) return;
    this.#waitSeconds.observe((startedMs - submittedMs) / 1000);
    this.#runSeconds.observe((endedMs - startedMs) / 1000);
  }

  /** Without `counts`, as when Redis is away, that gauge is left out and the rest still told. */
  text(counts?: JobCounts): Promise<string> {
    this.#unfinished.reset();
    if (counts)
      for (const status of ["waiting", "running"] as const) this.#unfinished.set({ status }, counts[status]);
    if (!processRegistry) collectDefaultMetrics({ register: (processRegistry = new Registry()) });
    return Registry.merge([this.#registry, processRegistry]).metrics();
  }

  #named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `truescale_${name}`, help, registers: [this.#registry] };
  }
}
