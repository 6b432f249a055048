import { chmodSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { messageOf, PrintError, serverError } from "../../print-error.js";
import { JobFiles } from "./job-files.js";
import { JobTable } from "./job-table.js";
import { ServiceLock } from "./service-lock.js";

/** Kept free, so that the table can still record how the jobs that it has have ended. */
const LEAST_FREE_BYTES = 2 * 2 ** 20;

const privateFolders = new Set<string>();

function removePrivateFolder(folder: string): void {
  if (privateFolders.delete(folder)) rmSync(folder, { recursive: true, force: true });
}

process.once("exit", () => privateFolders.forEach(removePrivateFolder));

/** The folder in which a service keeps its jobs, open only to its user. */
export class Store {
  readonly table: JobTable;
  readonly files: JobFiles;
  readonly lock: ServiceLock;
  /** Otherwise it is this process's own, and goes with it. */
  readonly isLasting: boolean;
  readonly #folder: string;

  constructor(data?: string) {
    this.isLasting = Boolean(data);
    try {
      this.#folder = data ? resolve(data, "queue") : mkdtempSync(join(tmpdir(), "truescale-queue-"));
      if (!data) privateFolders.add(this.#folder);
      mkdirSync(this.#folder, { recursive: true });
      chmodSync(this.#folder, 0o700);
      this.table = new JobTable(join(this.#folder, "jobs.db"));
      this.lock = new ServiceLock(join(this.#folder, "services"));
    } catch (thrown) {
      if (thrown instanceof PrintError) throw thrown;
      throw serverError(
        data || tmpdir(),
        `jobs cannot be kept here (${messageOf(thrown)})`,
        "Choose a data folder on a local disk that can be written to",
      );
    }
    this.files = new JobFiles(join(this.#folder, "files"));
  }

  async hasRoom(): Promise<boolean> {
    const disk = await statfs(this.#folder).catch(() => undefined);
    return !disk?.blocks || disk.bavail * disk.bsize >= LEAST_FREE_BYTES;
  }

  async close(): Promise<void> {
    await this.table.close();
    this.lock.release();
    removePrivateFolder(this.#folder);
  }
}
