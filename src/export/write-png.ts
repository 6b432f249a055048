import { crc32 } from "../crc32.js";
import { boundsAt } from "../drawing/bounds.js";
import { BLACK, placed, type Mark } from "../drawing/marks.js";
import { scaling, chain, translation } from "../drawing/matrix.js";
import { rectanglePath } from "../drawing/path.js";
import type { ProgressMeter } from "../progress.js";
import type { BandRunner } from "../raster/band-task.js";
import { Painting, type Picture } from "../raster/bands.js";
import { ZlibStream } from "../raster/zlib-stream.js";
import { METRES_PER_INCH, POINTS_PER_INCH } from "../units.js";
import type { OutputFile } from "./output-file.js";
import type { Printout, Writer } from "./printout.js";

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const COLOR_TYPE_RGB = 2;
const COLOR_TYPE_RGBA = 6;
const UNIT_METRE = 1;

type Sink = Pick<OutputFile, "append">;

export const writePng: Writer = (printout, file, runner, progress) =>
  encodePng(pictureOf(printout), printout.dpi, file, runner, progress);

export async function encodePng(
  picture: Picture,
  dpi: number,
  file: Sink,
  runner: BandRunner,
  progress?: ProgressMeter,
): Promise<void> {
  const colorType = picture.layout === "rgba" ? COLOR_TYPE_RGBA : COLOR_TYPE_RGB;
  const pixelsPerMetre = uint32(Math.round(dpi / METRES_PER_INCH));
  file.append(SIGNATURE);
  writeChunk(
    file,
    "IHDR",
    uint32(picture.widthPx),
    uint32(picture.heightPx),
    Uint8Array.of(8, colorType, 0, 0, 0),
  );
  // Without its dpi, a picture has no size on paper and so no scale.
  writeChunk(file, "pHYs", pixelsPerMetre, pixelsPerMetre, Uint8Array.of(UNIT_METRE));

  const stream = new ZlibStream();
  writeChunk(file, "IDAT", ZlibStream.HEADER);
  const painting = new Painting(picture, runner);
  progress?.expect(painting.bandCount);
  for await (const band of painting) {
    writeChunk(file, "IDAT", stream.add(band.color));
    progress?.advance(1);
  }
  writeChunk(file, "IDAT", stream.end());
  writeChunk(file, "IEND");
}

/** The pages one above the other with a black line between them, as MapFish Print stacks them. */
export function pictureOf({ pages, dpi, bareMap }: Printout): Picture {
  if (bareMap) {
    const marks = pages.map((page) => placed(page, boundsAt(0, 0, bareMap.widthPx, bareMap.heightPx)));
    return { ...bareMap, marks, onPaper: false, layout: "rgba" };
  }
  const pixelsPerPoint = dpi / POINTS_PER_INCH;
  const toPixels = (lengthPt: number): number => Math.max(Math.trunc(lengthPt * pixelsPerPoint), 1);
  const widthPx = toPixels(pages.reduce((widest, page) => Math.max(widest, page.widthPt), 0));
  const marks: Mark[] = [];
  let heightPx = 0;
  for (const page of pages) {
    if (heightPx > 0) {
      marks.push({
        kind: "path",
        path: rectanglePath(boundsAt(0, heightPx, widthPx, toPixels(1))),
        fill: BLACK,
      });
      heightPx += toPixels(1);
    }
    const box = boundsAt(0, heightPx, widthPx, toPixels(page.heightPt));
    const transform = chain(scaling(pixelsPerPoint), translation(0, heightPx));
    marks.push({ kind: "group", clip: { box }, marks: [{ kind: "group", transform, marks: page.marks }] });
    heightPx = box.maxY;
  }
  return { widthPx, heightPx, marks, onPaper: true, layout: "rgb" };
}

function writeChunk(file: Sink, type: string, ...pieces: Uint8Array[]): void {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const checksum = pieces.reduce((crc, piece) => crc32(piece, crc), crc32(Buffer.from(type)));
  file.append(uint32(length), type, ...pieces, uint32(checksum));
}

function uint32(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}
