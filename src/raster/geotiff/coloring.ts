// What a TIFF's samples stand for: which bands are colours, and over what range.
import type { GeoTIFFImage } from "geotiff";
import { heightOf, widthOf } from "../../drawing/bounds.js";
import type { SampleType } from "./samples.js";
import { YCBCR, type Block, type TiffImage } from "./tiff-image.js";

export interface Coloring {
  readonly model: "grey" | "palette" | "rgb" | "cmyk";
  /** Those of the colour, then that of alpha if there is one. */
  readonly bandNumbers: readonly number[];
  readonly colorBandCount: number;
  /** The samples that stand for none and for all of a channel. */
  readonly range: readonly [number, number];
  readonly opaqueSample: number;
  readonly isPremultiplied: boolean;
  /** NaN if the file names none. */
  readonly noData: number;
  /** All reds, then all greens, then all blues. */
  readonly palette?: Uint8Array;
}

const WHITE_IS_ZERO = 0;
const BLACK_IS_ZERO = 1;
const MODELS_BY_PHOTOMETRIC = new Map<number, Coloring["model"]>([
  [WHITE_IS_ZERO, "grey"],
  [BLACK_IS_ZERO, "grey"],
  [2, "rgb"],
  [3, "palette"],
  [5, "cmyk"],
  [YCBCR, "rgb"],
]);
const BAND_COUNTS = { grey: 1, palette: 1, rgb: 3, cmyk: 4 };
const PREMULTIPLIED_ALPHA = 1;
const STRAIGHT_ALPHA = 2;

/** As a sample of the file's type holds it. */
export function noDataOf(image: GeoTIFFImage): number | undefined {
  const text = image.fileDirectory.getValue("GDAL_NODATA");
  if (text === undefined) return undefined;
  const written = parseFloat(text);
  if (image.getSampleFormat() !== 3 || image.getBitsPerSample() !== 32) return written;
  // The lowest float is the usual choice, and is often written with too few digits.
  const largestFloat = 3.4028234663852886e38;
  return Math.abs(Math.abs(written) / largestFloat - 1) < 1e-5
    ? Math.sign(written) * largestFloat
    : Math.fround(written);
}

/** Deep samples are stretched over what `coarsest` holds, so that every view of a file has the same tones. */
export async function readColoring(image: GeoTIFFImage, coarsest: TiffImage): Promise<Coloring> {
  const tags = image.fileDirectory;
  const photometric = tags.getValue("PhotometricInterpretation") ?? BLACK_IS_ZERO;
  const extras = Array.from(tags.getValue("ExtraSamples") ?? []);
  const bandCount = image.getSamplesPerPixel();
  const alphaExtra = extras.findIndex((extra) => extra === PREMULTIPLIED_ALPHA || extra === STRAIGHT_ALPHA);
  const alphaBands = alphaExtra < 0 ? [] : [bandCount - extras.length + alphaExtra];
  // Satellite scenes call themselves grey however many bands they have.
  const isScene = photometric === BLACK_IS_ZERO && (alphaBands[0] ?? bandCount) >= 3;
  const model = isScene ? "rgb" : MODELS_BY_PHOTOMETRIC.get(photometric);
  if (!model) throw new Error(`its colour model, number ${photometric}, is not supported`);
  const colorBands = Array.from({ length: BAND_COUNTS[model] }, (_, band) => band);
  if (bandCount < colorBands.length) throw new Error("it has fewer bands than its colour model needs");

  const { type } = coarsest;
  const noData = noDataOf(image) ?? NaN;
  const coloring: Coloring = {
    model,
    bandNumbers: [...colorBands, ...alphaBands],
    colorBandCount: colorBands.length,
    range: [0, 2 ** type.bits - 1],
    opaqueSample: opaqueSampleOf(type),
    isPremultiplied: extras[alphaExtra] === PREMULTIPLIED_ALPHA,
    noData,
    palette: model === "palette" ? await readPalette(image) : undefined,
  };
  const isAsStored = model === "palette" || model === "cmyk" || (type.kind === "uint" && type.bits <= 8);
  const [low, high] = isAsStored ? coloring.range : await rangeOfSamples(coarsest, coloring);
  return { ...coloring, range: photometric === WHITE_IS_ZERO ? [high, low] : [low, high] };
}

/** As gdalwarp writes it. */
function opaqueSampleOf({ kind, bits }: SampleType): number {
  return bits > 16 ? 255 : 2 ** (kind === "int" ? bits - 1 : bits) - 1;
}

async function readPalette(image: GeoTIFFImage): Promise<Uint8Array> {
  const entries = Array.from((await image.fileDirectory.loadValue("ColorMap")) ?? [], Number);
  if (entries.length === 0) throw new Error("its palette is missing");
  // Entries have 16 bits, but some writers put 8 in them.
  const shift = entries.some((entry) => entry > 255) ? 8 : 0;
  return Uint8Array.from(entries, (entry) => entry >> shift);
}

const SAMPLED_PIXELS = 4_000_000;
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** The least and greatest sample that shows. A large image is judged by blocks spread all over it. */
async function rangeOfSamples(image: TiffImage, coloring: Coloring): Promise<[number, number]> {
  const { blockCount, grid } = image;
  const blocksPerRound = Math.ceil(SAMPLED_PIXELS / (grid.tileWidthPx * grid.tileHeightPx));
  // A step that shares no factor with the count comes to every block once.
  let step = Math.ceil(blockCount * GOLDEN_SHARE);
  while (greatestCommonDivisor(step, blockCount) > 1) step++;
  let [low, high] = [Infinity, -Infinity];
  for (let visited = 0; visited < blockCount && !(low < high); visited += blocksPerRound) {
    const length = Math.min(blocksPerRound, blockCount - visited);
    const numbers = Array.from({ length }, (_, index) => ((visited + index) * step) % blockCount);
    for (const block of await image.read(numbers, coloring.bandNumbers)) {
      const [least, greatest] = rangeOfBlock(block, coloring);
      [low, high] = [Math.min(low, least), Math.max(high, greatest)];
    }
  }
  // A picture of one value comes out mid-grey.
  const margin = low < high ? 0 : Math.max(1, Math.abs(low));
  return [low - margin, high + margin];
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function rangeOfBlock(
  { bounds, rowPx, bands }: Block,
  { colorBandCount, noData }: Coloring,
): [number, number] {
  const [alpha, widthPx] = [bands[colorBandCount], widthOf(bounds)];
  let low = Infinity;
  let high = -Infinity;
  for (const { samples, first, stride } of bands.slice(0, colorBandCount)) {
    for (let start = 0; start < heightOf(bounds) * rowPx; start += rowPx) {
      for (let pixel = start; pixel < start + widthPx; pixel++) {
        const sample = samples[first + pixel * stride]!;
        if (sample === noData || !Number.isFinite(sample)) continue;
        if (alpha?.samples[alpha.first + pixel * stride] === 0) continue;
        if (sample < low) low = sample;
        if (sample > high) high = sample;
      }
    }
  }
  return [low, high];
}
