// A large PDF in parts. Every part lays the whole job out, but writes only the rasters of its own sheets. The join
// writes the document as one process would, and copies those objects in place of painting them. So page numbers,
// outline, links, tags and fonts need no merging, and cannot differ. Whole PDFs glued together would need all of that.
import { createHash } from "node:crypto";
import { boundsAt, latticeOver } from "../../../drawing/bounds.js";
import type { Raster, RasterLayer } from "../../../drawing/raster.js";
import { Warnings } from "../../../warnings.js";
import { withoutExcluded } from "../../export-properties.js";
import type { Printout } from "../../printout.js";
import { Archive } from "../archive.js";
import { rastersOf } from "../raster-objects.js";

/** A curve cannot be compared, but where it takes some points can. */
const CURVE_SAMPLES_PER_SIDE = 5;

export function archiveLevelOf(printout: Printout): Archive["level"] | undefined {
  return Archive.askedBy({ ...printout, warnings: new Warnings() })?.level;
}

/** For each page that has any, the rasters that another process can paint. */
export function sharedRastersBySheet(printout: Printout): Raster[][] {
  // PDF/A-1 paints each raster together with what lies beneath it.
  if (archiveLevelOf(printout)?.part === 1) return [];
  const seen = new Set<Raster>();
  const isNew = (raster: Raster): boolean => !seen.has(raster) && Boolean(seen.add(raster));
  const isKnownElsewhere = ({ layers }: Raster): boolean => layers.every(({ source }) => source.identity);
  return withoutExcluded(printout, "pdf")
    .pages.map((page) => rastersOf([page]).filter(isKnownElsewhere).filter(isNew))
    .filter((rasters) => rasters.length > 0);
}

/**
 * Equal for two rasters only if they show the same sources in the same way. The join finds painted rasters by this
 * and not by their position, so data that changed in between cannot put one sheet's picture under another's features.
 * `edition` stands for whatever else decides how tiles are fetched and painted.
 */
export function fingerprintOf({ widthPx, heightPx, layers }: Raster, edition: string): string {
  const samples = latticeOver(boundsAt(0, 0, widthPx, heightPx), CURVE_SAMPLES_PER_SIDE);
  const describe = ({ source, transform, ...look }: RasterLayer): unknown => [
    source.identity?.(),
    source.grid,
    "toSource" in transform ? [[...transform.toSource(samples.slice())], transform.joins] : transform,
    look,
  ];
  return createHash("sha256")
    .update(JSON.stringify([edition, widthPx, heightPx, layers.map(describe)]))
    .digest("base64");
}
