import { stat } from "node:fs/promises";
import { messageOf, PrintError, sourceError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import type { Database } from "./database.js";
import type { DatabaseAddress, PostgresAddress } from "./database-address.js";

/** Loads the driver only now. The database closes when the signal aborts, which it must when the job ends. */
export async function openDatabase(
  address: DatabaseAddress,
  timeZone: string,
  from: Provenance,
  signal: AbortSignal,
): Promise<Database> {
  const database = await (address.kind === "sqlite"
    ? openFile(address.path, from)
    : openServer(address, timeZone, from));
  const close = (): void => void database.close().catch(() => undefined);
  if (signal.aborted) close();
  else signal.addEventListener("abort", close, { once: true });
  signal.throwIfAborted();
  return database;
}

async function openFile(path: string, from: Provenance): Promise<Database> {
  const fix = "Give the path of a SQLite file";
  if (!(await stat(path).catch(() => undefined))?.isFile())
    throw new PrintError({ ...from, problem: `there is no file ${quote(path)}`, fix });
  const { openSqlite } = await import("./sqlite.js");
  try {
    return openSqlite(path);
  } catch (thrown) {
    throw new PrintError({ ...from, problem: `the database cannot be opened (${messageOf(thrown)})`, fix });
  }
}

async function openServer(address: PostgresAddress, timeZone: string, from: Provenance): Promise<Database> {
  const { openPostgres } = await import("./postgres.js");
  return openPostgres(address, timeZone).catch((thrown: unknown) => {
    const cause = messageOf(thrown) || ((thrown as NodeJS.ErrnoException).code ?? "no answer");
    throw sourceError(
      from.place,
      `the database at ${address.host}:${address.port} cannot be opened (${cause})`,
      "Check that it is running, and its name, user and password",
    );
  });
}
