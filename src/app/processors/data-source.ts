import { z } from "zod";
import { quote } from "../../quoting.js";
import { emptyDataSource, listDataSource, recordOf, type DataRecord } from "../../report/records.js";
import { below, errorAt, read } from "../../schema-reading.js";
import { declareAttributes } from "../attributes/attribute-types.js";
import { readAttributes } from "../attributes/attribute.js";
import { BUILT_IN_TYPES, builtInValues } from "../built-ins.js";
import { javaValuesOf, plainValue, recordsValue, type DataRow, type ValueType } from "../job-value.js";
import { reportScale } from "./job-maps.js";
import { takenName } from "./page-fields.js";
import type { Job, ProcessorType } from "./processor.js";

const configSchema = z.object({
  processors: z.array(z.unknown()).default([]),
  attributes: z.record(z.string(), z.unknown()).default({}),
  copyAttributes: z.array(z.string()).default([]),
  reportTemplate: z.string().optional(),
  reportKey: z.string().optional(),
});

/** Gives each row a table of values of its own, runs processors on it, and makes a record of it. */
export const createDataSource: ProcessorType = (keys, reading, wiring) => {
  const config = read(configSchema, keys, reading);
  const { reportTemplate, reportKey } = config;
  if ((reportTemplate === undefined) !== (reportKey === undefined))
    throw errorAt(reading, "it has only one of reportTemplate and reportKey", "Give both, or neither");
  const copiedTypes = config.copyAttributes.flatMap((name, index): [string, ValueType][] => {
    const type = wiring.types.get(name);
    if (type) return [[name, type]];
    throw errorAt(
      below(reading, "copyAttributes", index),
      `nothing before it defines ${quote(name)}`,
      "Name an attribute, or an output of an earlier processor",
    );
  });
  const attributesReading = below(reading, "attributes");
  const attributes = declareAttributes(config.attributes, attributesReading);
  const { rowTypes = [] } = wiring.typeOfInput("datasource", "datasource");
  const types = new Map([...BUILT_IN_TYPES, ...copiedTypes, ...rowTypes, ...attributes]);
  const processors = config.processors.map((value, index) =>
    wiring.wire(value, types, below(reading, "processors", index)),
  );
  // A map that every row gets is told apart by the row.
  const namesByPlace = new Map(
    [...attributes.keys()].map((name) => [attributesReading.placeOf([name]), name]),
  );
  const mapName = (place: string, row: DataRow): string =>
    place.startsWith(row.place) ? place : `${namesByPlace.get(place) ?? place} for ${row.place}`;
  // Only an atlas's rows have values that no config declares: the properties of their features.
  const declared = new Map(rowTypes);
  const warnOfReplaced = (row: DataRow, values: DataRow["values"], { warnings }: Job): void => {
    for (const [name, value] of row.values)
      if (!declared.has(name) && values.get(name) !== value) warnings.add(reading.placeOf(), takenName(name));
  };

  return {
    inputs: { datasource: "datasource" },
    outputs: { jrDataSource: "records" },
    async run({ datasource }, job, table) {
      const copied = copiedTypes.map(([name]) => [name, table.values.get(name)!] as const);
      const records: DataRecord[] = [];
      for (const row of datasource as readonly DataRow[]) {
        const defaults = readAttributes(attributes, {}, attributesReading, job);
        const values = new Map([...builtInValues(job.builtIns), ...copied, ...row.values, ...defaults]);
        // Headers that a row's processors add stay with that row.
        const rowJob: Job = { ...job, fetcher: job.fetcher.snapshot(), scales: [] };
        for (const run of processors) await run(values, rowJob);
        for (const { map, ...scale } of rowJob.scales) reportScale(mapName(map, row), scale, job);
        if (reportKey !== undefined) values.set(reportKey, plainValue(reportTemplate!));
        warnOfReplaced(row, values, job);
        records.push(recordOf(javaValuesOf(values)));
      }
      // As in MapFish Print, where a report with no records would have no pages.
      const source = records.length > 0 ? listDataSource(records) : emptyDataSource(1);
      return { jrDataSource: recordsValue(source) };
    },
  };
};
