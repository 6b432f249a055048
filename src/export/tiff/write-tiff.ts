import { Painting, type Picture } from "../../raster/bands.js";
import { ZlibStream } from "../../raster/zlib-stream.js";
import { pictureGeoreferenceOf } from "../placed-maps.js";
import type { Writer } from "../printout.js";
import { pictureOf } from "../write-png.js";
import { geoFields } from "./geo-fields.js";
import { TiffFile, type Field } from "./tiff-file.js";

const TAG = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  resolutionUnit: 296,
  predictor: 317,
  extraSamples: 338,
};
const [DEFLATE, RGB, INTERLEAVED, INCH, HORIZONTAL_DIFFERENCES, STRAIGHT_ALPHA] = [8, 2, 1, 2, 2, 2];
const DPI_DENOMINATOR = 1000;

// A reader inflates a whole strip to get at one pixel, and a painter holds one as pixels.
const MOST_STRIP_ROWS = 128;
const MOST_STRIP_PIXELS = 1_800_000;

export const writeTiff: Writer = async (printout, output, runner, progress) => {
  const picture = pictureOf(printout);
  const tiffStripRows = Math.min(Math.ceil(MOST_STRIP_PIXELS / picture.widthPx), MOST_STRIP_ROWS);
  const file = new TiffFile(output);
  const painting = new Painting({ ...picture, tiffStripRows }, runner);
  progress?.expect(painting.bandCount);
  for await (const { color } of painting) {
    let start = 0;
    for (const { byteCount, ...sums } of color.strips!) {
      const stream = new ZlibStream();
      const bytes = color.bytes.subarray(start, (start += byteCount));
      file.addStrip(ZlibStream.HEADER, stream.add({ ...sums, bytes }), stream.end());
    }
    progress?.advance(1);
  }
  const georeference = pictureGeoreferenceOf(printout);
  file.finish([
    ...imageFields(picture, tiffStripRows, printout.dpi),
    ...(georeference ? geoFields(georeference) : []),
  ]);
};

function imageFields({ widthPx, heightPx, layout }: Picture, stripRows: number, dpi: number): Field[] {
  const channels = layout === "rgba" ? 4 : 3;
  const resolution = [Math.round(dpi * DPI_DENOMINATOR), DPI_DENOMINATOR];
  return [
    [TAG.width, "long", [widthPx]],
    [TAG.height, "long", [heightPx]],
    [TAG.bitsPerSample, "short", Array<number>(channels).fill(8)],
    [TAG.compression, "short", [DEFLATE]],
    [TAG.photometric, "short", [RGB]],
    [TAG.samplesPerPixel, "short", [channels]],
    [TAG.rowsPerStrip, "long", [stripRows]],
    [TAG.xResolution, "rational", resolution],
    [TAG.yResolution, "rational", resolution],
    [TAG.planarConfiguration, "short", [INTERLEAVED]],
    [TAG.resolutionUnit, "short", [INCH]],
    [TAG.predictor, "short", [HORIZONTAL_DIFFERENCES]],
    ...(channels === 4 ? [[TAG.extraSamples, "short", [STRAIGHT_ALPHA]] as const] : []),
  ];
}
