import { posix } from "node:path";
import type { Properties } from "../../drawing/printed.js";
import { parseJson } from "../../json.js";
import { appError, messageOf } from "../../print-error.js";
import { quote, quoteAll } from "../../quoting.js";
import { decodeText } from "../../text-decoding.js";
import type { Surroundings } from "../fill/filling.js";
import { isObjectOf, stateOf, toText, type JavaValue } from "../java/values.js";
import type { Field, Query } from "../jrxml/template.js";
import { readTemplateResource } from "../template-resource.js";
import { DataSource, type DataRecord } from "../records.js";
import { conventionsOf, type Conventions } from "./conventions.js";
import type { Column, ConnectionState, Rows } from "./database.js";
import { atPlace, cellValue } from "./field-value.js";
import { jsonConventions, jsonDataSource, jsonSetting } from "./json-source.js";
import { toStatement } from "./sql-statement.js";

export interface QueriedDataset {
  readonly file: string;
  readonly query?: Query;
  readonly fields: readonly Field[];
  readonly properties: Properties;
}

type Parameters = ReadonlyMap<string, JavaValue>;
type Reach = Pick<Surroundings, "fetcher" | "warnings">;

/** The records of a dataset's query. Undefined if it has none, or was given nothing to run it on. */
export async function runQuery(
  dataset: QueriedDataset,
  parameters: Parameters,
  surroundings: Reach,
): Promise<DataSource | undefined> {
  const { query } = dataset;
  if (!query) return undefined;
  const language = query.language.toLowerCase();
  if (language === "json") return runJsonQuery(query, dataset, parameters, surroundings);

  if (language === "sql") return runSqlQuery(query, dataset.fields, parameters, surroundings);
  throw appError(query.place, `queries in ${quote(query.language)} are not supported`, "Use sql or json");
}

async function runSqlQuery(
  query: Query,
  fields: readonly Field[],
  parameters: Parameters,
  { warnings }: Reach,
): Promise<DataSource | undefined> {
  const connection = parameters.get("REPORT_CONNECTION");
  if (!isObjectOf(connection, "Connection")) {
    warnings.add(query.place, "the query has no database to run on, and so gives no records");
    return undefined;
  }
  const { database, isOwnText } = stateOf<ConnectionState>(connection, "Connection");
  const conventions = conventionsOf(parameters);
  const statement = atPlace(query.place, () => toStatement(query.text, parameters, isOwnText, conventions));
  const result = await database.select(statement).catch((thrown: unknown) => {
    const fix = "Check its SQL, which may only read, against the database's tables";
    throw appError(query.place, `the query failed (${messageOf(thrown)})`, fix);
  });
  return new DataSource("JRResultSetDataSource", recordsOf(result, fields, conventions));
}

function recordsOf(
  { columns, rows }: Rows,
  fields: readonly Field[],
  conventions: Conventions,
): DataRecord[] {
  const indexes = new Map(fields.map((field) => [field, columnIndexOf(field, columns)]));
  return rows.map((cells) => (field) => {
    const index = indexes.get(field) ?? columnIndexOf(field, columns);
    return cellValue(cells[index] ?? null, field, conventions, columns[index]!.className);
  });
}

function columnIndexOf({ name, description, properties, place }: Field, columns: readonly Column[]): number {
  const property = (key: string): string | undefined =>
    properties.get(`net.sf.jasperreports.sql.field.column.${key}`);
  const named = (wanted = ""): number =>
    columns.findIndex((column) => column.name.toLowerCase() === wanted.toLowerCase());
  const label = property("name") ?? property("label") ?? name;
  const position = Number(property("index") ?? /^COLUMN_(\d+)$/.exec(name)?.[1]);
  const index = [named(label), position - 1, description ? named(description) : -1].find(
    (candidate) => columns[candidate],
  );
  if (index !== undefined) return index;
  throw appError(
    place,
    `the query gives no column ${quote(label)}`,
    `Select it, or name the field after one of ${quoteAll(columns.map((column) => column.name))}`,
  );
}

async function runJsonQuery(
  { text, place }: Query,
  { file, properties }: QueriedDataset,
  parameters: Parameters,
  { fetcher, warnings }: Reach,
): Promise<DataSource | undefined> {
  const stream = parameters.get("JSON_INPUT_STREAM");
  const source = jsonSetting("source", parameters, properties);
  const from = { origin: "app", place: source ? `${place}, ${posix.basename(source)}` : place } as const;
  const bytes = isObjectOf(stream, "InputStream")
    ? stateOf<{ bytes: Uint8Array }>(stream, "InputStream").bytes
    : source && (await readTemplateResource(source, file, fetcher, from));
  if (!bytes) {
    warnings.add(place, "the query has no JSON to run on, and so gives no records");
    return undefined;
  }
  const document = parseJson(decodeText(bytes, from), from);
  const path = text.replace(/\$P!?\{([^}]*)\}/g, (_, name: string) => toText(parameters.get(name) ?? null));
  const conventions = jsonConventions(parameters, properties, place);
  return atPlace(place, () => jsonDataSource(document, path, conventions));
}
