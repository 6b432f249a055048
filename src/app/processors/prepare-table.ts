import { z } from "zod";
import { quoteAll } from "../../quoting.js";
import { conventionsOf } from "../../report/data/conventions.js";
import { fieldValue } from "../../report/data/field-value.js";
import { javaList, javaMap } from "../../report/java/collections.js";
import { int, isObjectOf, type JavaValue } from "../../report/java/values.js";
import { listDataSource } from "../../report/records.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import type { TableRequest } from "../attributes/table.js";
import { plainValue, recordsValue } from "../job-value.js";
import { BUILT_IN_STYLES, BUILT_IN_WIDTH_PT, builtInModel } from "../tables/built-in-model.js";
import { cellsOf } from "../tables/table-cells.js";
import { columnGrid, tableTemplate, type TableColumn, type TableShape } from "../tables/table-template.js";
import { readConverter } from "../tables/url-image.js";
import type { Job, ProcessorType } from "./processor.js";

const style = z.string().optional();
const STYLE_KEYS = {
  headerStyle: style,
  firstHeaderStyle: style,
  lastHeaderStyle: style,
  detailStyle: style,
  firstDetailStyle: style,
  lastDetailStyle: style,
};

const configSchema = z.object({
  ...STYLE_KEYS,
  dynamic: z.boolean().default(false),
  columns: z.record(z.string(), z.unknown()).default({}),
  converters: z.array(z.unknown()).default([]),
  maxColumns: z.int().positive().default(Infinity),
  excludeColumns: z.array(z.string()).default([]),
  jasperTemplate: z.string().optional(),
  reportWidth: z.int().positive().optional(),
});

type Config = z.output<typeof configSchema>;
type Row = readonly JavaValue[];

/** Makes records of a table's rows and, if it is `dynamic`, a subreport that prints them. */
export const prepareTable: ProcessorType = (keys, reading) => {
  const config = read(configSchema, keys, reading);
  checkStyleKeys(config, reading);
  const converters = {
    byColumn: new Map(
      Object.entries(config.columns).map(([name, value]) => [
        name,
        readConverter(value, below(reading, "columns", name)),
      ]),
    ),
    others: config.converters.map((value, index) =>
      readConverter(value, below(reading, "converters", index)),
    ),
  };

  return {
    inputs: { table: "table" },
    outputs: { tableDataSource: "records", numberOfTableRows: "plain", tableSubReport: "plain" },
    async run(inputs, job) {
      const table = inputs.table as TableRequest;
      const rows = await cellsOf(table, converters, job);
      const readers = fieldReaders(table.columns, config.dynamic);
      const conventions = conventionsOf(job.builtIns);
      const source = listDataSource(
        rows.map((row) => (field) => fieldValue(readers.get(field.name)?.(row) ?? null, field, conventions)),
        "JRMapCollectionDataSource",
        {
          getData: () =>
            javaList(rows.map((row) => javaMap(row.map((cell, at) => [table.columns[at]!, cell])))),
        },
      );
      const subreport = config.dynamic
        ? await generate(shownColumns(table, rows, config, job), config, reading, job)
        : null;
      return {
        tableDataSource: recordsValue(source),
        numberOfTableRows: plainValue(int(rows.length)),
        tableSubReport: plainValue(subreport),
      };
    },
  };
};

function checkStyleKeys(config: Config, reading: Reading): void {
  const given = Object.keys(STYLE_KEYS).find((key) => Object.hasOwn(config, key));
  if (given !== undefined && !(config.dynamic && config.jasperTemplate))
    throw errorAt(
      below(reading, given),
      "styles apply only to a dynamic table with a model",
      "Set dynamic: true and jasperTemplate, or remove the style",
    );
  if (config.dynamic && config.jasperTemplate && !(config.headerStyle && config.detailStyle))
    throw errorAt(
      below(reading, "jasperTemplate"),
      "a model needs both headerStyle and detailStyle",
      "Name two of its styles with them",
    );
}

const isPicture = (cell: JavaValue | undefined): boolean => isObjectOf(cell, "Image");

/** Columns by their names and, in a dynamic table, by the generated fields, which no column's name can displace. */
function fieldReaders(
  columns: readonly string[],
  isDynamic: boolean,
): Map<string, (row: Row) => JavaValue | undefined> {
  const readers = new Map(columns.map((name, position) => [name, (row: Row) => row[position]]));
  for (const [position, name] of isDynamic ? columns.entries() : []) {
    readers
      .set(`heading_${position}`, () => name)
      .set(`col_${position}`, (row) => row[position])
      .set(`image_${position}`, (row) => (isPicture(row[position]) ? row[position] : null));
  }
  return readers;
}

/** As in MapFish Print, a column that no row reaches is not shown. */
function shownColumns(
  { columns, reading }: TableRequest,
  rows: readonly Row[],
  { excludeColumns, maxColumns }: Config,
  { warnings }: Job,
): TableColumn[] {
  const reached = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const wanted = [...columns.slice(0, reached).entries()].filter(
    ([, name]) => !excludeColumns.includes(name),
  );
  const surplus = wanted.splice(maxColumns).map(([, name]) => name);
  if (surplus.length > 0)
    warnings.add(reading.placeOf(), `maxColumns is ${maxColumns}, which leaves out ${quoteAll(surplus)}`);
  return wanted.map(([position]) => ({
    position,
    hasPictures: rows.some((row) => isPicture(row[position])),
  }));
}

/** Gives the subreport's name. Tables of one shape share theirs. */
async function generate(
  columns: readonly TableColumn[],
  config: Config,
  reading: Reading,
  { library }: Job,
): Promise<string> {
  const { jasperTemplate, reportWidth } = config;
  const own = jasperTemplate && (await library.source(jasperTemplate, reading.placeOf(["jasperTemplate"])));
  const widthPt = reportWidth ?? (own ? Number(own.root.attributes.pageWidth ?? 595) : BUILT_IN_WIDTH_PT);
  const { headerStyle, detailStyle } = { ...BUILT_IN_STYLES, ...config };
  const stylesOf = (middle: string, first = middle, last = middle): TableShape["headerStyles"] => ({
    first,
    middle,
    last,
  });
  const shape: TableShape = {
    columns,
    widthPt,
    headerStyles: stylesOf(headerStyle, config.firstHeaderStyle, config.lastHeaderStyle),
    detailStyles: stylesOf(detailStyle, config.firstDetailStyle, config.lastDetailStyle),
  };
  const file = own ? own.file : "the built-in table";
  return library.add(JSON.stringify([file, shape]), () => {
    const model = own ? own.root : builtInModel(columnGrid(widthPt, columns.length).columnWidthPt);
    return { file, root: tableTemplate(model, file, shape) };
  });
}
