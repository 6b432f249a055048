import { serverError, toFailure } from "../../print-error.js";
import { ABANDONED } from "../job-queue.js";
import { abandonedAfterSeconds, keptForSeconds } from "../job-settings.js";
import type { Job, JobEnd } from "../job.js";
import { log } from "../log.js";
import { logStoreFault, type OwnJobs } from "./own-jobs.js";
import type { Store } from "./store.js";

const INTERVAL_MS = 500;
/** Jobs cannot bring down a service but by using up the machine's memory, so these are high. */
const SUSPECT_AFTER_STARTS = 10;
const MOST_STARTS = 20;

/** The store's chores: it takes over from dead services, gives up unpolled jobs and removes old results. */
export class Upkeep {
  readonly #store: Store;
  readonly #own: OwnJobs;
  readonly #abandonedAfterMs = 1000 * abandonedAfterSeconds();
  readonly #keptForMs = 1000 * keptForSeconds();
  /** A poll costs no write: these are stored together. */
  readonly #asked = new Set<string>();
  readonly #timer = setInterval(() => this.#startRound(), INTERVAL_MS).unref();
  #round?: Promise<void>;
  #isTidy = false;
  takesOver = true;

  constructor(store: Store, own: OwnJobs) {
    this.#store = store;
    this.#own = own;
    this.#startRound();
  }

  keepAlive(ref: string): void {
    this.#asked.add(ref);
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#round;
  }

  #startRound(): void {
    this.#round ??= this.#doChores().finally(() => (this.#round = undefined));
  }

  /** Each is tried even if the one before failed: on a full disk, expiry is what makes room. */
  async #doChores(): Promise<void> {
    await this.#followCancels().catch(logStoreFault);
    await this.#takeOver().catch(logStoreFault);
    await this.#storeAsked()
      .then(() => this.#abandon())
      .catch(logStoreFault);
    await this.#expire().catch(logStoreFault);
    await this.#own.storeLateEnds().catch(logStoreFault);
  }

  async #followCancels(): Promise<void> {
    const { table, lock } = this.#store;
    if (this.#own.size === 0) return;
    await Promise.all(
      table.endedElsewhere(lock.owner).map(({ ref, state }) => this.#own.end(ref, state as JobEnd)),
    );
  }

  async #takeOver(): Promise<void> {
    const { table, files, lock, isLasting } = this.#store;
    if (!isLasting || !this.takesOver) return;
    const dead = table.owners().filter((owner) => lock.isDead(owner));
    if (dead.length === 0 && this.#isTidy) return;
    for (const owner of dead) {
      const theirs = new Set(table.unfinishedOf(owner).map(({ job }) => job.ref));
      await table.transfer(owner, lock.owner);
      lock.forget(owner);
      const taken = table.unfinishedOf(lock.owner).filter(({ job }) => theirs.has(job.ref));
      await files.tidy(
        (id) => table.findByFileId(id),
        taken.map(({ job }) => job),
      );
      for (const { job, starts } of taken) await this.#restart(job, starts);
    }
    if (dead.length === 0) await files.tidy((id) => table.findByFileId(id), []);
    this.#isTidy = true;
  }

  async #restart(job: Job, starts: number): Promise<void> {
    const refuse = (problem: string, fix: string): Promise<void> =>
      this.#own.refuse(job, { status: "error", failure: toFailure(serverError("truescale", problem, fix)) });
    if (starts >= MOST_STARTS)
      return refuse(
        `the service died ${starts} times while it ran the job`,
        "Print less at once, or give it more memory",
      );
    const order = await this.#store.files.readTerms(job.ref).catch(() => undefined);
    if (!order) return refuse("the service stopped, and the job's request is gone", "Send it again");
    log.info({ ref: job.ref, starts }, "job taken over");
    this.#own.start(job, order, starts >= SUSPECT_AFTER_STARTS);
  }

  async #storeAsked(): Promise<void> {
    const refs = [...this.#asked];
    if (refs.length === 0) return;
    this.#asked.clear();
    await this.#store.table.markAsked(refs).catch((thrown: unknown) => {
      for (const ref of refs) this.#asked.add(ref);
      throw thrown;
    });
  }

  async #abandon(): Promise<void> {
    const { table, lock } = this.#store;
    if (this.#own.size === 0) return;
    // Another service may not yet have stored its latest polls.
    const refs = table.unpolledSince(Date.now() - this.#abandonedAfterMs - INTERVAL_MS, lock.owner);
    await Promise.all(
      this.#unasked(refs).map((ref) => this.#own.end(ref, { status: "canceled", reason: ABANDONED })),
    );
  }

  async #expire(): Promise<void> {
    const { table, files } = this.#store;
    const refs = this.#unasked(table.unusedSince(Date.now() - this.#keptForMs));
    if (refs.length === 0) return;
    await Promise.all(refs.flatMap((ref) => [files.removeResult(ref), files.removeOrder(ref)]));
    await table.remove(refs);
  }

  #unasked(refs: readonly string[]): string[] {
    return refs.filter((ref) => !this.#asked.has(ref));
  }
}
