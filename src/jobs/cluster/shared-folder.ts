// The files of a cluster's jobs. Each job has a folder for its request, parts and tries, which goes when the job ends,
// and then a result beside it. A file counts only once Redis says so, which it does after the file is on the disk.
import { randomUUID } from "node:crypto";
import { mkdirSync } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { messageOf, serverError } from "../../print-error.js";

const JOB_ENTRY = /^([\da-f-]{36})(\.result)?$/;

export class SharedFolder {
  readonly #root: string;

  constructor(data: string | undefined) {
    if (data === undefined)
      throw serverError(
        "--data",
        "a cluster needs a folder that all its nodes share",
        "Give one with --data",
      );
    this.#root = resolve(data, "cluster");
    try {
      mkdirSync(this.#root, { recursive: true });
    } catch (thrown) {
      throw serverError(
        data,
        `jobs cannot be kept here (${messageOf(thrown)})`,
        "Choose a data folder that can be written to",
      );
    }
  }

  resultPath(id: string): string {
    return join(this.#root, `${id}.result`);
  }

  requestPath(id: string): string {
    return join(this.#root, id, "request.json");
  }

  partPath(id: string, index: number): string {
    return join(this.#root, id, `part-${index}`);
  }

  /** Two workers may be at one step, if the first was cut off for a while. */
  newTryPath(id: string): string {
    return join(this.#root, id, `try-${randomUUID()}`);
  }

  async begin(id: string, request?: string | Uint8Array): Promise<void> {
    await mkdir(join(this.#root, id), { recursive: true });
    if (request !== undefined) {
      await writeFile(this.requestPath(id), request);
      await sync(this.requestPath(id));
      await sync(join(this.#root, id));
    }
    await sync(this.#root);
  }

  async hasBegun(id: string): Promise<boolean> {
    return Boolean(await stat(join(this.#root, id)).catch(() => undefined));
  }

  async keep(tryPath: string, path: string): Promise<void> {
    await sync(tryPath);
    await rename(tryPath, path);
    await sync(dirname(path));
  }

  /** What cannot be removed now is met again by a sweep. */
  async clear(id: string, { keepsResult }: { keepsResult: boolean }): Promise<void> {
    for (const path of [join(this.#root, id), ...(keepsResult ? [] : [this.resultPath(id)])])
      await rm(path, { recursive: true, force: true, maxRetries: 2 }).catch(() => undefined);
  }

  /** The jobs with files that have not changed for so long. */
  async *untouchedIds(ageMs: number): AsyncGenerator<string> {
    for (const name of await readdir(this.#root)) {
      const id = JOB_ENTRY.exec(name)?.[1];
      const changedMs = id && (await stat(join(this.#root, name)).catch(() => undefined))?.mtimeMs;
      if (id && changedMs && Date.now() - changedMs > ageMs) yield id;
    }
  }
}

async function sync(path: string): Promise<void> {
  const file = await open(path);
  try {
    await file.sync();
  } catch (thrown) {
    // Windows and some network file systems cannot do it for a folder.
    if (!["EINVAL", "EPERM", "ENOTSUP"].includes((thrown as NodeJS.ErrnoException).code ?? "")) throw thrown;
  } finally {
    await file.close();
  }
}
