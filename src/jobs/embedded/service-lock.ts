// Tells which services of a data folder live. Each holds a lock on a file of its own, which the system frees the
// moment that the process dies. Unlike a process id, that holds across containers and restarts.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import Libsql, { type Database } from "libsql";

/** A younger file may be that of a service which is about to lock it. */
const SETTLED_AFTER_MS = 60_000;

export class ServiceLock {
  readonly owner = randomUUID();
  readonly #folder: string;
  readonly #held: Database;

  constructor(folder: string) {
    this.#folder = folder;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const owner of readdirSync(folder)) {
      const madeMs = statSync(join(folder, owner), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - madeMs > SETTLED_AFTER_MS && this.isDead(owner)) this.forget(owner);
    }
    this.#held = locked(join(folder, this.owner));
  }

  isDead(owner: string): boolean {
    if (owner === this.owner) return false;
    const path = join(this.#folder, owner);
    try {
      if (existsSync(path)) locked(path).close();
      return true;
    } catch {
      return false;
    }
  }

  forget(owner: string): void {
    rmSync(join(this.#folder, owner), { force: true });
  }

  release(): void {
    this.#held.close();
    this.forget(this.owner);
  }
}

/** Node has no file locks, and SQLite has them on every system. */
function locked(path: string): Database {
  const database = new Libsql(path);
  try {
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return database;
  } catch (thrown) {
    database.close();
    throw thrown;
  }
}
