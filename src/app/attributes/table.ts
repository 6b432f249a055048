import { z } from "zod";
import { JavaObject } from "../../report/java/values.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { clientParams, DEFAULTS, overDefaults, type AttributeType } from "./attribute.js";

export interface TableRequest {
  readonly columns: readonly string[];
  /** Cells are JSON values. A row may be shorter than `columns`. */
  readonly rows: readonly (readonly unknown[])[];
  readonly reading: Reading;
}

const CLASS_NAME = "TableAttributeValue";
const tableSchema = z.object({ columns: z.array(z.string()), data: z.array(z.array(z.unknown())) });

export const tableAttribute: AttributeType = (keys, configReading) => {
  const defaults = read(z.object({ default: DEFAULTS }), keys, configReading).default;
  return {
    kind: "table",
    capabilities: { type: CLASS_NAME, clientParams: clientParams(tableSchema, defaults) },
    read(value, reading) {
      const { columns, data: rows } = read(tableSchema, overDefaults(defaults, value), reading);
      const overlong = rows.findIndex((cells) => cells.length > columns.length);
      if (overlong >= 0)
        throw errorAt(
          below(reading, "data", overlong),
          `the row has ${rows[overlong]!.length} cells for ${columns.length} columns`,
          "Name every column in columns, or shorten the row",
        );
      const java = new JavaObject([CLASS_NAME], { columns, data: rows.map(() => null) });
      return { kind: "table", data: { columns, rows, reading }, java };
    },
  };
};
