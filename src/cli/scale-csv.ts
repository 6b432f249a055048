// `truescale scale --csv`: a view in each row, and the same rows with their answers.
import { answerScaleQuery, QUERY_FIELDS } from "../app/scale-query.js";
import { readCsv, writeCsv, type CsvTable } from "../csv.js";
import type { CrsFinder } from "../geodesy/crs.js";
import type { JsonObject } from "../json.js";
import { PrintError, requestError } from "../print-error.js";
import { printable, quote } from "../quoting.js";
import type { Reading } from "../schema-reading.js";
import { readInputFile } from "./input-file.js";

const ANSWER_COLUMNS = [
  "nominalDenominator",
  "trueDenominator",
  "leastTrueDenominator",
  "greatestTrueDenominator",
  "driftPercent",
] as const;
const BBOX_COLUMNS = ["bboxMinX", "bboxMinY", "bboxMaxX", "bboxMaxY"];
const FIELD_BY_ALIAS = new Map(
  Object.entries({ longitude: "lon", lng: "lon", latitude: "lat", usegeodeticcalculations: "geodetic" }),
);

/** A bad row keeps its place, with its error, and makes the command fail at the end. */
export async function answerCsv(
  path: string,
  defaults: JsonObject,
  findCrs: CrsFinder,
  asJson = false,
): Promise<void> {
  const { name, text } = await readInputFile(path, "a CSV file with a view in each row");
  const table = readCsv(text, { origin: "request", place: name });
  const fieldNames = fieldsOfColumns(table, name);
  const results = table.rows.map(({ line, cells }) => {
    const placeOf: Reading["placeOf"] = ([key] = []) =>
      `${name}:${line}${key === undefined ? "" : ` (${String(key)})`}`;
    try {
      if (cells.slice(fieldNames.length).some(Boolean)) {
        const problem = `the row has ${cells.length} cells for ${fieldNames.length} columns`;
        throw requestError(placeOf(), problem, "Put a cell that holds the delimiter in quotes");
      }
      const given = cells.flatMap((cell, index) => {
        const field = fieldNames[index];
        return field && cell
          ? [[field, withDecimalPoint(withPlainDigits(cell), field, table, placeOf([field]))] as const]
          : [];
      });
      const reading: Reading = { origin: "request", ignoresUnknownKeys: false, placeOf };
      return {
        cells,
        answer: answerScaleQuery({ ...defaults, ...Object.fromEntries(given) }, reading, findCrs),
      };
    } catch (thrown) {
      if (!(thrown instanceof PrintError)) throw thrown;
      console.error(`error: ${printable(thrown.message)}`);
      process.exitCode = 1;
      return { cells, error: thrown.message };
    }
  });

  const { columns, delimiter } = table;
  if (asJson) {
    const objects = results.map(({ cells, answer, error }) => ({
      view: Object.fromEntries(columns.map((column, index) => [column, cells[index] ?? ""])),
      ...answer,
      error,
    }));
    return console.log(JSON.stringify(objects, null, 2));
  }
  const rows = results.map(({ cells, answer, error = "" }) => [
    ...columns.map((_, index) => cells[index] ?? ""),
    ...ANSWER_COLUMNS.map((column) => answer?.[column] ?? ""),
    ...BBOX_COLUMNS.map((_, index) => answer?.bbox[index] ?? ""),
    error,
  ]);
  console.log(
    writeCsv([[...columns, ...ANSWER_COLUMNS, ...BBOX_COLUMNS, "error"], ...rows], delimiter).slice(0, -1),
  );
}

/** Other columns, such as a name, pass through to the output. */
function fieldsOfColumns({ columns }: CsvTable, file: string): (string | undefined)[] {
  const fields = columns.map((column) => {
    const bare = column.toLowerCase().replace(/[\s_-]/g, "");
    return FIELD_BY_ALIAS.get(bare) ?? QUERY_FIELDS.find((field) => field.toLowerCase() === bare);
  });
  const repeated = fields.find((field, index) => field && fields.indexOf(field) < index);
  if (repeated)
    throw requestError(`${file}:1`, `two columns give ${quote(repeated)}`, "Rename or remove one");
  if (fields.some(Boolean)) return fields;
  throw requestError(
    `${file}:1`,
    "the first row names no column of a view",
    "Begin with a row like lon,lat,scale",
  );
}

/** A typeset minus, wide digits, and thousands between spaces or apostrophes can each mean only one thing. */
function withPlainDigits(cell: string): string {
  const text = cell.normalize("NFKC").replace(/^\u2212/, "-");
  return /^[+-]?(\d+|\d{1,3}([ '’]\d{3})+)([.,]\d+)?$/.test(text) ? text.replace(/[ '’]/g, "") : cell;
}

/** Where commas part the cells, "1,5" stays as it is, to be refused. */
function withDecimalPoint(cell: string, field: string, { delimiter }: CsvTable, place: string): string {
  const mayBeThousands = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
  const isForeignMark = delimiter === ";" && cell.includes(".") && !/^(lon|lat|rotation)$/.test(field);
  if (mayBeThousands && (field === "scale" || isForeignMark))
    throw requestError(
      place,
      `${quote(cell)} may be thousands or a fraction`,
      "Write it with no thousands separator",
    );
  return delimiter !== "," && /^[+-]?\d+,\d+\s*[a-z]*$/i.test(cell) ? cell.replace(",", ".") : cell;
}
