import { z } from "zod";
import { listDataSource, recordOf, type DataRecord, type DataSource } from "../../report/records.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { readTagged } from "../config/yaml-document.js";
import { recordsValue } from "../job-value.js";
import type { InputKind, ProcessorType } from "./processor.js";

export const sourceSchema = z.object({
  type: z.enum(["SINGLE", "DATASOURCE"]),
  key: z.string().optional(),
  fields: z
    .record(z.string(), z.string())
    .refine((fields) => Object.keys(fields).length > 0, "Give at least one field, as sourceName: newName"),
});

type Source = z.output<typeof sourceSchema>;

/** One data source after another, under new field names. */
export const mergeDataSources: ProcessorType = (keys, reading) => {
  const sources = read(z.object({ sources: z.array(z.unknown()).min(1) }), keys, reading).sources.map(
    (value, index) => readSource(value, below(reading, "sources", index)),
  );
  const inputs: Record<string, InputKind> = {};
  for (const { key, fields } of sources) {
    if (key !== undefined) inputs[key] = "records";
    else for (const name of Object.keys(fields)) inputs[name] ??= "any";
  }

  return {
    inputs,
    outputs: { mergedDataSource: "records" },
    async run(data, _job, table) {
      const merged: DataRecord[] = [];
      for (const { key, fields } of sources) {
        const sourceNames = new Map(Object.entries(fields).map(([name, newName]) => [newName, name]));
        if (key === undefined) {
          const values = [...sourceNames].map(
            ([newName, name]) => [newName, table.input(name).java] as const,
          );
          merged.push(recordOf(new Map(values)));
          continue;
        }
        const { records } = data[key] as DataSource;
        for (let record; (record = await records.next());) merged.push(renamed(record, sourceNames));
      }
      return { mergedDataSource: recordsValue(listDataSource(merged)) };
    },
  };
};

function readSource(value: unknown, reading: Reading): Source {
  const source = readTagged("!mergeSource", sourceSchema, value, reading);
  if (source.type === "SINGLE" && source.key !== undefined)
    throw errorAt(below(reading, "key"), "a SINGLE source has no key", "Remove it, or use DATASOURCE");
  if (source.type === "DATASOURCE" && source.key === undefined)
    throw errorAt(reading, "a DATASOURCE source needs a key", "Name the data source to read with it");
  return source;
}

function renamed(record: DataRecord, sourceNames: ReadonlyMap<string, string>): DataRecord {
  return (field) => {
    const name = sourceNames.get(field.name);
    return name === undefined ? null : record({ ...field, name, description: undefined });
  };
}
