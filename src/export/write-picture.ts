// JPEG, GIF and BMP. Each is converted from the PNG, so that they cannot differ from it.
import { createReadStream } from "node:fs";
import type { Sharp } from "sharp";
import { loadSharp } from "../drawing/image-library.js";
import { requestError } from "../print-error.js";
import { METRES_PER_INCH } from "../units.js";
import type { Writer } from "./printout.js";
import { scratchFileFor } from "./scratch-files.js";
import { encodePng, pictureOf } from "./write-png.js";

interface Size {
  readonly widthPx: number;
  readonly heightPx: number;
}

interface PictureFormat {
  readonly name: string;
  readonly longestSidePx: number;
  readonly mostPixels: number;
  /** It has read all of the PNG, which lies at `path`, when it resolves. */
  encode(
    png: Sharp,
    dpi: number,
    size: Size,
    path: string,
  ): Promise<Uint8Array[] | AsyncIterable<Uint8Array>>;
}

function writerOf({ name, longestSidePx, mostPixels, ...format }: PictureFormat): Writer {
  return async (printout, file, runner, progress) => {
    const picture = pictureOf(printout);
    const { widthPx, heightPx } = picture;
    if (Math.max(widthPx, heightPx) > longestSidePx || widthPx * heightPx > mostPixels) {
      const problem = `a picture of ${widthPx} × ${heightPx} pixels is too large for ${name}`;
      throw requestError("outputFormat", problem, "Print it as PNG or PDF, or lower the dpi");
    }
    await encodePng(picture, printout.dpi, file, runner, progress);
    file.flush();
    const png = loadSharp()(file.path, { limitInputPixels: false, sequentialRead: true });
    const pieces = await format.encode(png, printout.dpi, { widthPx, heightPx }, file.path);
    file.truncate(0);
    for await (const piece of pieces) file.append(piece);
  };
}

const onWhite = (png: Sharp): Sharp => png.flatten({ background: "white" });

export const writeJpeg = writerOf({
  name: "JPEG",
  longestSidePx: 65_500,
  mostPixels: Infinity,
  // Halved colour would smear thin lines, and optimised codes would hold the whole picture in memory.
  async encode(png, dpi, _, path) {
    // Only into a file does sharp write as it goes.
    const jpegPath = await scratchFileFor(path);
    await onWhite(png)
      .withDensity(dpi)
      .jpeg({ quality: 90, chromaSubsampling: "4:4:4", optimiseCoding: false })
      .toFile(jpegPath);
    return withJfifHeader(jpegPath, dpi);
  },
});

/** sharp states the dpi in Exif alone, and many programs look for it only in JFIF's header. */
async function* withJfifHeader(jpegPath: string, dpi: number): AsyncGenerator<Uint8Array> {
  const startOfImage = [0xff, 0xd8];
  const [version, unitInch, noThumbnail] = [[1, 2], 1, [0, 0]] as const;
  const density = [Math.round(dpi) >> 8, Math.round(dpi)];
  const jfif = [...Buffer.from("JFIF\0"), ...version, unitInch, ...density, ...density, ...noThumbnail];
  yield Uint8Array.of(...startOfImage, 0xff, 0xe0, 0, 2 + jfif.length, ...jfif);
  yield* createReadStream(jpegPath, { start: startOfImage.length }) as AsyncIterable<Buffer>;
}

export const writeGif = writerOf({
  name: "GIF",
  longestSidePx: 65_535,
  mostPixels: 2e8,
  encode: async (png) => [await png.gif({ effort: 3, dither: 0 }).toBuffer()],
});

const BMP_HEADER_BYTES = 54;

export const writeBmp = writerOf({
  name: "BMP",
  longestSidePx: Infinity,
  mostPixels: 2e8,
  async encode(png, dpi, { widthPx, heightPx }) {
    const rgb = await onWhite(png).raw().toBuffer();
    // Rows go from the bottom up, blue first, each padded to four bytes.
    const rowBytes = 4 * Math.ceil((3 * widthPx) / 4);
    const bmp = Buffer.alloc(BMP_HEADER_BYTES + rowBytes * heightPx);
    for (let row = 0, from = 0; row < heightPx; row++) {
      let to = BMP_HEADER_BYTES + (heightPx - 1 - row) * rowBytes;
      for (let column = 0; column < widthPx; column++, from += 3) {
        bmp[to++] = rgb[from + 2]!;
        bmp[to++] = rgb[from + 1]!;
        bmp[to++] = rgb[from]!;
      }
    }
    const pixelsPerMetre = Math.round(dpi / METRES_PER_INCH);
    const onePlaneOf24Bits = 1 | (24 << 16);
    const fields = [
      bmp.length,
      0,
      BMP_HEADER_BYTES,
      40,
      widthPx,
      heightPx,
      onePlaneOf24Bits,
      0,
      rowBytes * heightPx,
      pixelsPerMetre,
      pixelsPerMetre,
    ];
    bmp.write("BM");
    fields.forEach((value, index) => bmp.writeUInt32LE(value, 2 + 4 * index));
    return [bmp];
  },
});
