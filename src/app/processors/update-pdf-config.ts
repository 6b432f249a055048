import { z } from "zod";
import type { Metadata } from "../../export/printout.js";
import { JavaFault } from "../../java-format.js";
import { isJsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { localeTag } from "../../report/java/locale.js";
import { formatString } from "../../report/java/text-formats.js";
import { classNamesOf, isArray, JavaObject, toText, type JavaValue } from "../../report/java/values.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { readTagged } from "../config/yaml-document.js";
import type { JobValue } from "../job-value.js";
import type { ProcessorType } from "./processor.js";

const update = z.unknown().optional();
const configSchema = z.object({
  updates: z
    .object({
      title: update,
      author: update,
      subject: update,
      creator: update,
      keywords: update,
      compressed: update,
    })
    .refine((updates) => Object.keys(updates).length > 0, "Give at least one, such as title: aValue"),
});
const updateSchema = z.object({ valueKey: z.string().min(1), format: z.string().optional() });

/** Sets the document's metadata from values of the job. */
export const updatePdfConfig: ProcessorType = (keys, reading) => {
  const updates = Object.entries(read(configSchema, keys, reading).updates).map(([key, value]) => {
    const at = below(reading, "updates", key);
    const fields = isJsonObject(value) ? value : { valueKey: value };
    return {
      key: key as keyof Metadata | "compressed",
      at,
      ...readTagged("!updatePdfConfigUpdate", updateSchema, fields, at),
    };
  });

  return {
    inputs: {},
    outputs: {},
    run(_inputs, job, { values }) {
      for (const { key, at, valueKey, format } of updates) {
        const found = valueAt(valueKey, values, at);
        // Every PDF is compressed.
        if (key === "compressed") continue;
        const value =
          format === undefined ? found : formatted(format, found, job.builtIns.get("REPORT_LOCALE"), at);
        job.metadata[key] = metadataText(key, value, at);
      }
      return Promise.resolve({});
    },
  };
};

/** `legend.name` is a field of the value `legend`. */
function valueAt(path: string, values: ReadonlyMap<string, JobValue>, at: Reading): NonNullable<JavaValue> {
  const [name = "", ...fields] = values.has(path) ? [path] : path.split(".");
  const value = fields.reduce(
    (owner: JavaValue, field) => {
      const member =
        owner instanceof JavaObject && Object.hasOwn(owner.members, field) ? owner.members[field] : null;
      return typeof member === "function" ? null : (member ?? null);
    },
    values.get(name)?.java ?? null,
  );
  if (value !== null) return value;
  throw errorAt(
    at,
    `the job has no value ${quote(path)}`,
    "Name an attribute that the request or a default sets",
  );
}

function formatted(format: string, value: JavaValue, locale: JavaValue | undefined, at: Reading): string {
  try {
    return formatString(format, [value], localeTag(locale));
  } catch (thrown) {
    if (!(thrown instanceof JavaFault)) throw thrown;
    throw errorAt(at, thrown.message, 'Give a format for one value, such as "Map of %s"');
  }
}

function metadataText(key: keyof Metadata, value: NonNullable<JavaValue>, at: Reading): string {
  const keywords = key !== "keywords" ? undefined : typeof value === "string" ? value.split(",") : value;
  if (isArray(keywords)) return keywords.map((keyword) => toText(keyword).trim()).join(",");
  if (typeof value === "string") return value;
  const problem = `its value is of type ${classNamesOf(value)[0]}, and not text`;
  throw errorAt(at, problem, 'Name a !string, or give a format such as "%s"');
}
