// Pictures in memory, for the formats that hold them inside a document.
import { boundsAt } from "../drawing/bounds.js";
import { placed, type Drawing } from "../drawing/marks.js";
import type { BandRunner } from "../raster/band-task.js";
import { POINTS_PER_INCH } from "../units.js";
import { encodePng } from "./write-png.js";

export interface PngPicture {
  readonly bytes: Buffer;
  readonly widthPx: number;
  readonly heightPx: number;
}

/** It is transparent where the drawing paints nothing. */
export async function pngOf(drawing: Drawing, dpi: number, runner: BandRunner): Promise<PngPicture> {
  const toPixels = (lengthPt: number): number => Math.max(Math.round((lengthPt * dpi) / POINTS_PER_INCH), 1);
  const [widthPx, heightPx] = [toPixels(drawing.widthPt), toPixels(drawing.heightPt)];
  const hasArea = drawing.widthPt > 0 && drawing.heightPt > 0;
  const marks = hasArea ? [placed(drawing, boundsAt(0, 0, widthPx, heightPx))] : [];
  const copies: Buffer[] = [];
  // A band's bytes are gone once the next is asked for.
  const append = (...pieces: (Uint8Array | string)[]): void => {
    for (const piece of pieces)
      copies.push(typeof piece === "string" ? Buffer.from(piece, "latin1") : Buffer.from(piece));
  };
  await encodePng({ widthPx, heightPx, marks, onPaper: false, layout: "rgba" }, dpi, { append }, runner);
  return { bytes: Buffer.concat(copies), widthPx, heightPx };
}
