// A job as Redis keeps it: one hash, whose format has a version.
import { serverError } from "../../print-error.js";
import type { PrintProgress } from "../../progress.js";
import type { Job, JobEnd, OrderTerms } from "../job.js";

export const RECORD_FORMAT = 1;

/** The first step of a job, one of its parts by index, or their join. */
export type StepName = "split" | number | "join";

/** The queue that a job waits in, by its estimated cost. */
export type Lane = "small" | "large";

/** Of a split job's progress. The join has the rest. */
const SHARE_OF_PARTS = 0.9;

export class JobRecord {
  readonly #fields: ReadonlyMap<string, string>;

  /** The fields of a new one. `request` is left out if it is in a file. */
  static fieldsOf(
    ref: string,
    order: OrderTerms,
    lane: Lane,
    request?: string,
  ): Record<string, string | number> {
    const { app, outputFilename, roles } = order;
    return {
      format: RECORD_FORMAT,
      ref,
      lane,
      terms: JSON.stringify({ app, outputFilename, roles }),
      order: JSON.stringify(order),
      ...(request !== undefined && { request }),
    };
  }

  constructor(fields: ReadonlyMap<string, string>) {
    this.#fields = fields;
  }

  get isReadable(): boolean {
    return this.#number("format") === RECORD_FORMAT;
  }

  get ref(): string {
    return this.#fields.get("ref")!;
  }

  get lane(): Lane {
    return this.#fields.get("lane") as Lane;
  }

  get end(): JobEnd | undefined {
    return this.#json("end");
  }

  /** Gone once the job has ended. */
  get order(): OrderTerms | undefined {
    return this.#json("order");
  }

  get request(): string | undefined {
    return this.#fields.get("request");
  }

  /** Known once the job is split. */
  get partCount(): number | undefined {
    return this.#number("partCount");
  }

  /** The unfinished jobs that came before it. */
  get rank(): number {
    return this.#number("rank") ?? 0;
  }

  isDone(step: StepName): boolean {
    return this.#fields.has(`done:${step}`);
  }

  /** Those that were begun and never came to an end, and any that is under way. */
  triesOf(step: StepName): number {
    return this.#number(`tries:${step}`) ?? 0;
  }

  toJob(waitingTimeMs = 0): Job {
    if (!this.isReadable)
      throw serverError(
        "Redis",
        `the job is stored in format ${this.#fields.get("format")}, and this node reads format ${RECORD_FORMAT}`,
        "Run the same version of truescale on all nodes",
      );
    const startedMs = this.#number("startedMs");
    return {
      ...this.#json<Pick<Job, "app">>("terms")!,
      ref: this.ref,
      submittedMs: this.#number("submittedMs")!,
      startedMs,
      endedMs: this.#number("endedMs"),
      state:
        this.end ??
        (startedMs
          ? { status: "running", progress: this.#progress() }
          : { status: "waiting", waitingTimeMs }),
    };
  }

  /** The share that the step has reached, in any of its tries. */
  shareOf(step: StepName): number {
    return this.isDone(step) ? 1 : (this.#number(`share:${step}`) ?? 0);
  }

  #progress(): PrintProgress {
    const { partCount } = this;
    const pageCount = this.#number("pageCount");
    if (pageCount === undefined) return { stage: "layout", share: 0 };
    if (!partCount) return { stage: "writing", share: this.shareOf("split"), pageCount };
    let sum = 0;
    for (let index = 0; index < partCount; index++) sum += this.shareOf(index);
    const share = (SHARE_OF_PARTS * sum) / partCount + (1 - SHARE_OF_PARTS) * this.shareOf("join");
    return { stage: "writing", share, pageCount };
  }

  #number(name: string): number | undefined {
    return this.#fields.has(name) ? Number(this.#fields.get(name)) : undefined;
  }

  #json<Value>(name: string): Value | undefined {
    const text = this.#fields.get(name);
    return text === undefined ? undefined : (JSON.parse(text) as Value);
  }
}
