// CSV as spreadsheets save it, and as they can safely open it.
import { parse, type CsvError, type Info } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { messageOf, PrintError, type Provenance } from "./print-error.js";

export interface CsvTable {
  readonly delimiter: string;
  readonly columns: readonly string[];
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
}

const DELIMITERS = [",", ";", "\t"];

/** The first row names the columns, and shows the delimiter unless Excel's `sep=` line does. */
export function readCsv(text: string, from: Provenance): CsvTable {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(text)?.[1];
  const header = (/[^\r\n]+/.exec(text)?.[0] ?? "").replace(/"[^"]*"/g, "");
  const delimiter =
    declared ??
    DELIMITERS.reduce((best, next) => (header.split(next).length > header.split(best).length ? next : best));
  try {
    const [first, ...records] = parse(text, {
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      from_line: declared ? 2 : 1,
      info: true,
      trim: true,
      relax_column_count: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    }) as unknown as { record: string[]; info: Info }[];
    const rows = records.map(({ record, info }) => ({ line: info.lines, cells: record }));
    return { delimiter, columns: first?.record ?? [], rows };
  } catch (thrown) {
    throw new PrintError({
      origin: from.origin,
      place: `${from.place}:${String((thrown as CsvError).lines)}`,
      problem: `the CSV cannot be read (${messageOf(thrown)})`,
      fix: "Check the quotes there",
    });
  }
}

/** Text that a spreadsheet would run as a formula gets an apostrophe before it. Numbers stay numbers. */
export function writeCsv(rows: readonly (readonly (string | number)[])[], delimiter: string): string {
  const inert = (text: string): string =>
    /^[=+\-@\t\r]/.test(text) && !/^[+-][\d.,]+(e[+-]?\d+)?$/i.test(text) ? `'${text}` : text;
  // Where semicolons part the cells, the comma is the decimal mark.
  const number = (value: number): string => String(value).replace(".", delimiter === ";" ? "," : ".");
  return stringify([...rows], { delimiter, cast: { string: inert, number } });
}
