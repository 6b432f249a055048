import Libsql, { type Database, type Statement } from "libsql";
import { remembered } from "../../remembered.js";

const BUSY_TIMEOUT_MS = 10_000;
/** With pages of 4 KiB, the write-ahead log stays near 1 MiB. */
const CHECKPOINT_PAGES = 250;

/** libsql aborts the process on a value of any other type. */
export type SqlValue = string | number | null;

/** A connection to the store that prepares each statement once. */
export class Connection {
  readonly database: Database;
  readonly #statements = new Map<string, Statement>();

  constructor(path: string) {
    this.database = new Libsql(path);
    this.database.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
    this.database.exec(`PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
  }

  read<Row>(sql: string, values: readonly SqlValue[] = []): Row[] {
    return this.#prepared(sql).all(values) as Row[];
  }

  /** Returns how many rows changed. */
  write(sql: string, values: readonly SqlValue[]): number {
    try {
      return this.#prepared(sql).run(values).changes;
    } catch (thrown) {
      // libsql would throw the same error at the statement's next use.
      this.#statements.delete(sql);
      throw thrown;
    }
  }

  #prepared(sql: string): Statement {
    return remembered(this.#statements, sql, () => this.database.prepare(sql));
  }
}
