import { z } from "zod";
import { javaOfJson } from "../../report/data/field-value.js";
import { asIndex, int, JavaObject, toText, type JavaValue } from "../../report/java/values.js";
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
    request: { schema: tableSchema, defaults },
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
      let javaRows: JavaValue | undefined;
      const java = new JavaObject([CLASS_NAME], {
        columns,
        // Few templates read the rows here, and there may be very many.
        get data() {
          return (javaRows ??= rows.map(javaRow));
        },
      });
      return { kind: "table", data: { columns, rows, reading }, java };
    },
  };
};

function javaRow(cells: readonly unknown[]): JavaObject {
  const get = (index: JavaValue): JavaValue => javaOfJson(cells[asIndex(index, cells.length - 1)]);
  return new JavaObject(["PArray"], {
    size: () => int(cells.length),
    get,
    getString: (index) => toText(get(index)),
  });
}
