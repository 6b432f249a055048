// The store's tables, and how an older store gets them. SQLite's user_version holds the format's version.
import type { Database } from "libsql";
import { serverError } from "../../print-error.js";

/** The one at index n takes a store from version n to n + 1. A released one never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE job (
     ref TEXT PRIMARY KEY,
     summary TEXT NOT NULL, -- JSON: app, outputFilename, roles
     owner TEXT, -- the service that runs it; null once that has seen it end
     is_polled INTEGER NOT NULL,
     starts INTEGER NOT NULL DEFAULT 0,
     submitted_ms INTEGER NOT NULL,
     asked_ms INTEGER NOT NULL,
     started_ms INTEGER,
     ended_ms INTEGER,
     state TEXT NOT NULL -- JSON
   );
   CREATE INDEX job_by_owner ON job (owner, ended_ms) WHERE owner IS NOT NULL;
   CREATE INDEX job_by_age ON job (asked_ms) WHERE owner IS NULL;`,
];

/** All steps or none, and only once if two services start together. */
export function migrate(database: Database, place: string, migrations = MIGRATIONS): void {
  if (versionOf(database, place, migrations.length) === migrations.length) return;
  database.exec("BEGIN IMMEDIATE");
  try {
    for (const step of migrations.slice(versionOf(database, place, migrations.length))) database.exec(step);
    database.exec(`PRAGMA user_version = ${migrations.length}; COMMIT`);
  } finally {
    if (database.inTransaction) database.exec("ROLLBACK");
  }
}

function versionOf(database: Database, place: string, newestKnown: number): number {
  const [row] = database.prepare("PRAGMA user_version").all() as [{ user_version: number }];
  if (row.user_version <= newestKnown) return row.user_version;
  throw serverError(
    place,
    `the store has format ${row.user_version}, and this release reads up to format ${newestKnown}`,
    "Run the newer truescale that wrote it, or choose another data folder",
  );
}
