// What is too large or too secret for the table. A deleted row lingers in SQLite's log, and a deleted file does not.
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { flushFile, flushFolder } from "../flush-to-disk.js";
import { fileIdOf } from "../job-ref.js";
import type { Job, JobOrder, OrderTerms } from "../job.js";

const SLICE_CHARACTERS = 2 ** 20;
const PRIVATE = { mode: 0o600 };

/** Each job's `id.request` and `id.terms` until it ends, and from then its result, `id`. */
export class JobFiles {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  pathOf(ref: string, ending: "" | ".request" | ".terms" = ""): string {
    return join(this.#folder, fileIdOf(ref) + ending);
  }

  /** The terms hold the secrets, and are only written for a job that must outlast the process. */
  async saveOrder(ref: string, { request, ...terms }: JobOrder, isDurable: boolean): Promise<void> {
    const [requestPath, termsPath] = [this.pathOf(ref, ".request"), this.pathOf(ref, ".terms")];
    // A cleaner of temporary files may have taken the folder while it was empty.
    await mkdir(this.#folder, { recursive: true, mode: 0o700 });
    await writeFile(requestPath, typeof request === "string" ? slicesOf(request) : request, PRIVATE);
    if (!isDurable) return;
    await writeFile(termsPath, JSON.stringify(terms), PRIVATE);
    await Promise.all([flushFile(requestPath), flushFile(termsPath), flushFolder(this.#folder)]);
  }

  async readTerms(ref: string): Promise<OrderTerms> {
    return JSON.parse(await readFile(this.pathOf(ref, ".terms"), "utf8")) as OrderTerms;
  }

  async removeOrder(ref: string): Promise<void> {
    await Promise.all([remove(this.pathOf(ref, ".request")), remove(this.pathOf(ref, ".terms"))]);
  }

  removeResult(ref: string): Promise<void> {
    return remove(this.pathOf(ref));
  }

  /** Removes what a crash left. A row is written before its files, so this takes nothing from another service. */
  async tidy(jobOf: (id: string) => Job | undefined, restarting: readonly Job[]): Promise<void> {
    const restartingIds = new Set(restarting.map(({ ref }) => fileIdOf(ref)));
    for (const name of await readdir(this.#folder).catch(() => [])) {
      const id = name.split(".", 1)[0]!;
      const job = jobOf(id);
      const isNeeded =
        job && job.endedMs === undefined
          ? !(restartingIds.has(id) && name.includes(".part"))
          : job?.state.status === "finished" && name === id;
      if (!isNeeded) await remove(join(this.#folder, name));
    }
  }
}

/** What cannot be removed now is tidied at the next start. */
function remove(path: string): Promise<void> {
  return rm(path, { force: true, recursive: true }).catch(() => undefined);
}

/** Encoding a large text in one go would hold up the event loop. */
function* slicesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length;) {
    const last = start + SLICE_CHARACTERS - 1;
    const end = last + ((text.codePointAt(last) ?? 0) > 0xffff ? 2 : 1);
    yield text.slice(start, end);
    start = end;
  }
}
