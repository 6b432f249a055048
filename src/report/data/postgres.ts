import pg from "pg";
import { boundValuesOf, sqlOf, type Bound, type Cell, type Database } from "./database.js";
import type { PostgresAddress } from "./database-address.js";

const { builtins } = pg.types;

const CLASS_BY_TYPE = new Map<number, string>([
  [builtins.BOOL, "Boolean"],
  [builtins.INT2, "Integer"],
  [builtins.INT4, "Integer"],
  [builtins.INT8, "Long"],
  [builtins.FLOAT4, "Float"],
  [builtins.FLOAT8, "Double"],
  [builtins.NUMERIC, "BigDecimal"],
  [builtins.DATE, "java.sql.Date"],
  [builtins.TIME, "java.sql.Time"],
  [builtins.TIMESTAMP, "java.sql.Timestamp"],
  [builtins.TIMESTAMPTZ, "java.sql.Timestamp"],
]);

/** The types that JDBC sends, so that `$P{a} IS NULL` and overloaded functions can be resolved. */
const SQL_TYPES: Readonly<Record<Bound["type"], string>> = {
  text: "varchar",
  decimal: "numeric",
  int: "int4",
  long: "int8",
  float: "float4",
  double: "float8",
  boolean: "bool",
  bytes: "bytea",
  date: "date",
  time: "time",
  timestamp: "timestamp",
};

/** Cells stay text, which keeps every digit of a numeric, and leaves a timestamp to the report's time zone. */
const TEXT_CELLS: pg.CustomTypesConfig = {
  getTypeParser: (type: number) => (text: string) =>
    type === Number(builtins.BYTEA) ? Buffer.from(text.slice("\\x".length), "hex") : text,
};

/** All of a job's queries run in one read-only transaction, and so see the same data. */
export async function openPostgres(address: PostgresAddress, timeZone: string): Promise<Database> {
  const client = await connect(address);
  const close = (): Promise<void> => client.end();
  try {
    await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    const settings = {
      // PostgreSQL counts the hours of GMT+2 westwards, and Java eastwards.
      TimeZone: timeZone.replace(/(?<=^GMT)[-+]/, (sign) => (sign === "+" ? "-" : "+")),
      DateStyle: "ISO",
      bytea_output: "hex",
      search_path: address.searchPath,
    };
    // After these first queries the transaction can no longer be made writable.
    for (const [name, value] of Object.entries(settings))
      if (value !== undefined) await client.query("SELECT set_config($1, $2, true)", [name, value]);
  } catch (thrown) {
    await close();
    throw thrown;
  }

  let hasEnded = false;
  return {
    async select(statement) {
      if (hasEnded) throw new Error("an earlier query ended the read-only transaction");
      const query = {
        text: sqlOf(statement, ({ type }, position) =>
          type === "text" && address.hasUntypedStrings
            ? `$${position}`
            : `($${position}::${SQL_TYPES[type]})`,
        ),
        values: boundValuesOf(statement).map(({ value }) => value),
        rowMode: "array",
        types: TEXT_CELLS,
        // This protocol takes one statement only, so none can follow a COMMIT.
        queryMode: "extended",
      } as const;
      const { command, fields, rows } = await client.query<Cell[]>(query);
      hasEnded = command === "COMMIT" || command === "ROLLBACK";
      if (fields.length === 0) throw new Error("it is not a statement that gives rows");
      return {
        columns: fields.map(({ name, dataTypeID }) => ({ name, className: CLASS_BY_TYPE.get(dataTypeID) })),
        rows,
      };
    },
    close,
  };
}

async function connect(address: PostgresAddress): Promise<pg.Client> {
  const { host, port, database, user, password, sslMode, options, connectTimeoutSeconds } = address;
  const client = new pg.Client({
    host,
    port,
    database,
    user,
    password,
    options,
    ssl: sslMode !== "disable" && { rejectUnauthorized: sslMode === "verify" },
    application_name: "truescale",
    connectionTimeoutMillis: connectTimeoutSeconds * 1000,
  });
  // A connection that breaks between queries fails the next one, and must not end the thread.
  client.on("error", () => undefined);
  try {
    await client.connect();
    return client;
  } catch (thrown) {
    await client.end();
    const lacksTls = thrown instanceof Error && thrown.message.includes("does not support SSL");
    if (sslMode === "prefer" && lacksTls) return connect({ ...address, sslMode: "disable" });
    throw thrown;
  }
}
