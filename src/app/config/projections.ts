// The coordinate systems that an app defines under `projections`.
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { z } from "zod";
import { recoveringAsync } from "../../faults.js";
import { readAppFile } from "../../fetch/app-files.js";
import { explainingFaults, type Crs, type CrsFinder } from "../../geodesy/crs.js";
import { parseCodeName } from "../../geodesy/crs/names.js";
import { readGrid, type Grid } from "../../geodesy/crs/ntv2.js";
import { finderWith, ownCrs, ownKeyOf } from "../../geodesy/crs/own-systems.js";
import { gridNamesIn, isProjString } from "../../geodesy/crs/proj-string.js";
import { isWkt } from "../../geodesy/crs/wkt-tree.js";
import { isJsonObject } from "../../json.js";
import { PrintError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { below, errorAt, provenanceOf, read, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";

export const projectionsSchema = z.record(z.string(), z.unknown()).default({});

export const entrySchema = z.object({
  definition: z.string().trim().min(1),
  northFirst: z.boolean().optional(),
});

/** An app is loaded for each request, and a grid may be tens of megabytes. One entry for each app and file. */
const openGrids = new Map<string, { readonly version: string; readonly grid: Grid }>();

/** Finds the app's own systems first, then the built-in ones. */
export async function readProjections(
  projections: z.output<typeof projectionsSchema>,
  appDirectory: string,
  reading: Reading,
): Promise<CrsFinder> {
  const own = new Map<string, Crs>();
  const define = async (name: string, value: unknown): Promise<void> => {
    const at = below(reading, name);
    if (own.has(ownKeyOf(name)))
      throw errorAt(at, `${quote(name)} is defined twice`, "Remove one definition");
    const from = provenanceOf(at);
    const { definition, northFirst } = read(
      entrySchema,
      isJsonObject(value) ? value : { definition: value },
      at,
    );
    const isInline = isProjString(definition) || isWkt(definition) || parseCodeName(definition);
    const text = isInline
      ? definition
      : decodeText(await neededFile(appDirectory, definition, from), from).trim();

    const grids = new Map<string, Grid>();
    for (const gridName of isProjString(text) ? explainingFaults(name, from, () => gridNamesIn(text)) : [])
      grids.set(gridName, await openGrid(appDirectory, gridName, name, from));
    own.set(ownKeyOf(name), ownCrs({ name, text, northFirst, grids }, from));
  };
  for (const [name, value] of Object.entries(projections))
    await recoveringAsync(() => define(name, value), undefined);
  return finderWith(own);
}

async function neededFile(appDirectory: string, file: string, from: Provenance): Promise<Buffer> {
  const bytes = await readAppFile(appDirectory, file, from);
  if (bytes) return bytes;
  throw new PrintError({
    ...from,
    problem: `the app has no file ${quote(file)}`,
    fix: "Put the file in the app's folder. A definition may also be a PROJ string (+proj=…) or WKT",
  });
}

async function openGrid(
  appDirectory: string,
  file: string,
  crsName: string,
  from: Provenance,
): Promise<Grid> {
  const key = JSON.stringify([appDirectory, file]);
  const status = await stat(resolve(appDirectory, file)).catch(() => undefined);
  const version = status && [status.ino, status.size, status.mtimeMs, status.ctimeMs].join();
  const open = openGrids.get(key);
  if (open && open.version === version) return open.grid;

  openGrids.delete(key);
  const bytes = await neededFile(appDirectory, file, from);
  const grid = explainingFaults(crsName, from, () => readGrid(bytes, file));
  if (version) openGrids.set(key, { version, grid });
  return grid;
}
