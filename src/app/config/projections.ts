// The coordinate systems that an app defines under `projections`.
import { z } from "zod";
import { readAppFile } from "../../fetch/app-files.js";
import { findCrs, type Crs, type CrsFinder } from "../../geodesy/crs.js";
import { below, provenanceOf, read, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";

export const projectionsSchema = z.record(z.string(), z.unknown()).default({});

/** Finds the app's own systems first, then the built-in ones. */
export async function readProjections(
  projections: z.output<typeof projectionsSchema>,
  appDirectory: string,
  reading: Reading,
): Promise<CrsFinder> {
  const own = new Map<string, Crs>();
  for (const [name, value] of Object.entries(projections)) {
    const at = below(reading, name);
    const from = provenanceOf(at);
    const given = read(z.string(), value, at);
    const file = await readAppFile(appDirectory, given, from);
    own.set(name.toUpperCase(), { ...findCrs(file ? decodeText(file, from) : given, from), code: name });
  }
  return (name, from) => own.get(name.toUpperCase()) ?? findCrs(name, from);
}
