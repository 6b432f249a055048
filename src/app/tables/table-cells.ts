import type { Drawing } from "../../drawing/marks.js";
import { quote } from "../../quoting.js";
import { javaOfJson } from "../../report/data/field-value.js";
import { bigDecimal, type JavaValue } from "../../report/java/values.js";
import { below, provenanceOf } from "../../schema-reading.js";
import type { TableRequest } from "../attributes/table.js";
import { iconLoader, javaImage } from "../processors/icons.js";
import type { Job } from "../processors/processor.js";
import type { UrlExtractor } from "./url-image.js";

export interface Converters {
  /** Every cell of such a column is a picture. */
  readonly byColumn: ReadonlyMap<string, UrlExtractor>;
  /** For the other columns: the first that finds a URL in a cell's text makes it a picture. */
  readonly others: readonly UrlExtractor[];
}

const MISSING_PICTURE: Drawing = { widthPt: 48, heightPt: 48, marks: [] };
const CONSEQUENCE = "the cell is left empty";

/** The table's rows as Java values. Cells keep their JSON type, unless a converter makes pictures of them. */
export async function cellsOf(
  { columns, rows, reading }: TableRequest,
  converters: Converters,
  job: Job,
): Promise<JavaValue[][]> {
  const holdsDecimals = columns.map((_, column) =>
    rows.some(({ [column]: cell }) => typeof cell === "number" && !Number.isInteger(cell)),
  );
  const loadIcon = iconLoader(job, CONSEQUENCE);
  const cells = rows.map((row) =>
    row.map((cell, column) =>
      typeof cell === "number" && holdsDecimals[column] ? bigDecimal(String(cell)) : javaOfJson(cell),
    ),
  );

  const convert = async (row: number, column: number, url: string | undefined): Promise<void> => {
    const picture = url && (await loadIcon(url, provenanceOf(below(reading, "data", row, column))));
    cells[row]![column] = javaImage(picture || MISSING_PICTURE);
  };
  const conversions: Promise<void>[] = [];
  for (const [column, name] of columns.entries()) {
    const own = converters.byColumn.get(name);
    const extractors = own ? [own] : converters.others;
    if (extractors.length === 0) continue;
    for (const [row, { [column]: cell = null }] of rows.entries()) {
      if (cell === null || (!own && typeof cell !== "string")) continue;
      const text = typeof cell === "string" ? cell : JSON.stringify(cell);
      const url = extractors.reduce<string | undefined>(
        (found, extract) => found ?? extract(text),
        undefined,
      );
      if (own && url === undefined && text !== "") {
        const problem = `${quote(text)} in the column ${quote(name)} does not match its urlExtractor`;
        job.warnings.add(reading.placeOf(), `${problem}, so ${CONSEQUENCE}`, "urlExtractor");
      }
      if (own || url !== undefined) conversions.push(convert(row, column, url));
    }
  }
  await Promise.all(conversions);
  return cells;
}
