// The keys that give a template a database to run its own query on.
import { z } from "zod";
import { locateAppFile } from "../../fetch/app-files.js";
import { appError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { readDatabaseAddress, type DatabaseAddress } from "../../report/data/database-address.js";
import { below, errorAt, provenanceOf, type Reading } from "../../schema-reading.js";

const driver = z
  .string()
  .regex(
    /^org\.(postgresql|postgis|sqlite)\.|^net\.postgis\./,
    "Use org.postgresql.Driver or org.sqlite.JDBC",
  );

export const DRIVERS_KEY = { jdbcDrivers: z.array(driver).optional() };
export const DATABASE_KEYS = {
  ...DRIVERS_KEY,
  jdbcUrl: z.string().optional(),
  jdbcUser: z.string().optional(),
  jdbcPassword: z.string().optional(),
};

export interface LayoutDatabase {
  readonly address: DatabaseAddress;
  readonly from: Provenance;
}

export function readDatabase(
  keys: z.output<z.ZodObject<typeof DATABASE_KEYS>> & { readonly tableData?: string },
  reading: Reading,
): LayoutDatabase | undefined {
  const { jdbcUrl, jdbcUser: user, jdbcPassword: password, tableData } = keys;
  if (jdbcUrl === undefined) return undefined;
  const at = below(reading, "jdbcUrl");
  if (tableData !== undefined)
    throw errorAt(at, "the template has both jdbcUrl and tableData", "Keep the one that gives its records");
  const from = provenanceOf(at);
  return { address: readDatabaseAddress(jdbcUrl, from, { user, password }), from };
}

/** A SQLite file must lie in the app's folder, like any file that an app reads. */
export async function addressInApp(
  { address, from }: LayoutDatabase,
  appDirectory: string,
): Promise<DatabaseAddress> {
  if (address.kind !== "sqlite") return address;
  const path = await locateAppFile(appDirectory, address.path, from);
  if (path !== undefined) return { ...address, path };
  throw appError(
    from.place,
    `the app has no file ${quote(address.path)}`,
    "Put the database in the app's folder",
  );
}
