import type { ProgressMeter } from "../../../progress.js";
import type { BandRunner } from "../../../raster/band-task.js";
import type { OutputFile } from "../../output-file.js";
import type { Printout } from "../../printout.js";
import { PdfFile } from "../pdf-file.js";
import { RasterObjects } from "../raster-objects.js";
import { appendIndex, type PartIndex } from "./part-file.js";
import { archiveLevelOf, fingerprintOf, sharedRastersBySheet } from "./shared-rasters.js";

/** Paints one of `count` runs of neighbouring sheets, which tend to have tiles in common. */
export async function writePart(
  printout: Printout,
  { index, count, edition }: { readonly index: number; readonly count: number; readonly edition: string },
  output: OutputFile,
  runner: BandRunner,
  progress: ProgressMeter,
): Promise<void> {
  const sheets = sharedRastersBySheet(printout);
  const firstSheetOf = (part: number): number => Math.floor((part * sheets.length) / count);
  const own = sheets.slice(firstSheetOf(index), firstSheetOf(index + 1)).flat();

  printout.warnings.take();
  const file = new PdfFile(output, 7, () => undefined);
  const painter = new RasterObjects(file, runner, progress, !archiveLevelOf(printout));
  painter.expectRasters(own);
  const rasters: PartIndex["rasters"][number][] = [];
  for (const raster of own) {
    const written = await painter.write(raster);
    const objects = written.map(({ ref, opacity }) => ({ objectNumber: ref.objectNumber, opacity }));
    rasters.push({ fingerprint: fingerprintOf(raster, edition), objects });
  }

  const extents = file.offsets
    .flatMap((start, objectNumber) => [{ objectNumber, start }])
    .sort((a, b) => a.start - b.start)
    .map(
      ({ objectNumber, start }, at, all) =>
        [objectNumber, start, all[at + 1]?.start ?? output.byteCount] as const,
    );
  appendIndex(output, { rasters, extents, warnings: printout.warnings.take() });
}
