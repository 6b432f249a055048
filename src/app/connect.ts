import type { Provenance } from "../print-error.js";
import type { DatabaseAddress } from "../report/data/database-address.js";
import { javaConnection } from "../report/data/database.js";
import { openDatabase } from "../report/data/open-database.js";
import type { JavaValue } from "../report/java/values.js";
import type { TemplateLibrary } from "../report/template-library.js";

/** Gives REPORT_CONNECTION, which stays open until the job's signal aborts. */
export async function connect(
  address: DatabaseAddress,
  from: Provenance,
  { library, timeZone, signal }: { library: TemplateLibrary; timeZone: string; signal: AbortSignal },
): Promise<JavaValue> {
  return javaConnection({
    database: await openDatabase(address, timeZone, from, signal),
    isOwnText: (parameter, text) => library.ownTexts.has(parameter, text),
  });
}
