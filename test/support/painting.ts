import { inflateSync } from "node:zlib";
import type { Mark } from "../../src/drawing/marks.js";
import { loadRasterKernels } from "../../src/kernels/raster.js";
import { OutputFile } from "../../src/export/output-file.js";
import { FORMATS } from "../../src/export/formats.js";
import type { BandRunner } from "../../src/raster/band-task.js";
import { paintBand } from "../../src/raster/worker/band-painter.js";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Warnings } from "../../src/warnings.js";
import { folderWith } from "./apps.js";
import { readPng } from "./pictures.js";

/** The pool's own code, on this thread. */
const runner: BandRunner = { threads: 3, run: (task) => paintBand(loadRasterKernels(), task, () => false) };
const metadata = { title: "", author: "", subject: "", creator: "", keywords: "" };

/** Writes marks as a clear page of one pixel to the point. */
export async function exportMarks(format: "png" | "pdf", width: number, height: number, marks: Mark[]) {
  const path = join(folderWith({ output: "" }), "output");
  const file = new OutputFile(path);
  const pages = [{ widthPt: width, heightPt: height, marks, elements: [] }];
  await (
    await FORMATS[format].loadWriter()
  )(
    {
      pages,
      dpi: 72,
      bareMap: { widthPx: width, heightPx: height },
      metadata,
      properties: new Map(),
      readFile: async () => undefined,
      warnings: new Warnings(),
    },
    file,
    runner,
  );
  file.close();
  return readFileSync(path);
}

export async function paintMarks(width: number, height: number, marks: Mark[]) {
  const png = await exportMarks("png", width, height, marks);
  checkZlibStream(png);
  return readPng(png);
}

/** Image decoders often forgive a wrong checksum; zlib does not. */
function checkZlibStream(png: Buffer) {
  const pieces = [];
  for (let start = 8; start < png.length; start += 12 + png.readUInt32BE(start)) {
    if (png.toString("latin1", start + 4, start + 8) === "IDAT")
      pieces.push(png.subarray(start + 8, start + 8 + png.readUInt32BE(start)));
  }
  inflateSync(Buffer.concat(pieces));
}
