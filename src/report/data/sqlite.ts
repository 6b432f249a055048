import { pathToFileURL } from "node:url";
import Libsql from "libsql";
import {
  boundValuesOf,
  sqlOf,
  type Bound,
  type Cell,
  type Database,
  type Rows,
  type Statement,
} from "./database.js";

/** How long a query waits for another program's write to end. */
const BUSY_TIMEOUT_MS = 5000;

export function openSqlite(path: string): Database {
  // libsql takes a `readonly` option and ignores it. SQLite itself enforces the mode in a URI.
  const file = new Libsql(`${pathToFileURL(path).href}?mode=ro`);
  try {
    file.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}; SELECT count(*) FROM sqlite_schema`);
  } catch (thrown) {
    file.close();
    throw thrown;
  }

  function select(statement: Statement): Rows {
    const prepared = file.prepare(sqlOf(statement, () => "?"));
    const columns = prepared.columns().map(({ name }) => ({ name }));
    // ATTACH and VACUUM INTO reach other files even from a read-only one.
    if (columns.length === 0) throw new Error("it is not a statement that gives rows");
    const rows = prepared.safeIntegers(true).raw(true).all(boundValuesOf(statement).map(sqliteValue));
    return { columns, rows: rows as Cell[][] };
  }

  return {
    select: (statement) => Promise.resolve(statement).then(select),
    close: () => Promise.resolve(void file.close()),
  };
}

function sqliteValue({ type, value }: Bound): Exclude<Cell, boolean> {
  if (type === "decimal") return Number(value);
  if (type === "bytes") return Buffer.from(value);
  return typeof value === "boolean" ? BigInt(value) : value;
}
