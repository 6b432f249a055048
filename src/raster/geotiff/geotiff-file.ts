// The `geotiff` package reads the directories. Blocks are read here, since its own way holds a whole window at
// full size, fetches each block alone, and knows neither masks nor big-endian predictors.
import type { GeoTIFFImage } from "geotiff";
import { imageFormatOf } from "../../drawing/image-format.js";
import { chain, scaling, translation, determinant, type Matrix, type Point } from "../../drawing/matrix.js";
import type { TileSource } from "../../drawing/raster.js";
import { withPageCache } from "../../fetch/partial-reads.js";
import type { ByteRange, PartialFile } from "../../fetch/resource.js";
import { messageOf, PrintError, type Provenance } from "../../print-error.js";
import { noDataOf, readColoring } from "./coloring.js";
import type { GeoKeys } from "./geo-keys.js";
import { TiffImage } from "./tiff-image.js";
import { loadGeotiff } from "./tiff-library.js";
import { TiffTiles, type Level } from "./tiff-tiles.js";

export interface GeoTiffFile {
  readonly geoKeys: GeoKeys;
  /** From the corners of the full picture's pixels to its coordinates, east first. */
  readonly toModel: Matrix;
  /** For an output pixel that spans `shrink` of the full picture's. `picks` keeps colours unmixed. */
  tilesFor(shrink: number, picks: boolean): Promise<{ source: TileSource; toFullPixels: Matrix }>;
}

const OVERVIEW_FLAG = 1;
const MASK_FLAG = 4;
const PIXEL_IS_POINT = 2;
/** A picture halved this often is long gone, so a longer chain of directories runs in a circle. */
const MOST_DIRECTORIES = 128;
const LARGEST_TAG_BYTES = 64 * 2 ** 20;
/** Overviews have rounded sizes, and one that is a hair too coarse saves three quarters of the reading. */
const OVERVIEW_TOLERANCE = 1.02;

export async function openGeoTiff(file: PartialFile, from: Provenance): Promise<GeoTiffFile> {
  const explain = (thrown: unknown): Error => {
    if (thrown instanceof PrintError || (thrown instanceof Error && thrown.name === "AbortError"))
      return thrown;
    const cause = thrown instanceof RangeError ? "it is cut off or damaged" : messageOf(thrown);
    const fix = "Check it with gdalinfo -checksum, or write it anew with gdal_translate -of COG";
    return new PrintError({ ...from, problem: `the GeoTIFF cannot be read: ${cause}`, fix });
  };
  const fail = (thrown: unknown): never => {
    throw explain(thrown);
  };
  const { full, levels, geoKeys } = await readHeaders(file).catch(fail);
  const toModel = georeferenceOf(full, geoKeys);
  if (!toModel) {
    const fix =
      "Georeference it with gdal_translate -a_ullr or gdalwarp, or print it as an image layer with an extent";
    throw new PrintError({
      ...from,
      problem: "the TIFF does not say where it lies, or only by control points",
      fix,
    });
  }
  const pixelSizeOf = ({ image: { grid } }: Level): Point => [
    full.getWidth() / grid.widthPx,
    full.getHeight() / grid.heightPx,
  ];

  return {
    geoKeys,
    toModel,
    async tilesFor(shrink, picks) {
      const level =
        levels.findLast((one) => pixelSizeOf(one)[0] <= shrink * OVERVIEW_TOLERANCE) ?? levels[0]!;
      const [across, down] = pixelSizeOf(level);
      const { widthPx, heightPx } = level.image.grid;
      const factor = Math.max(1, Math.min(Math.floor(shrink / across), Math.max(widthPx, heightPx)));
      const coloring = await readColoring(full, levels.at(-1)!.image).catch(fail);
      return {
        source: new TiffTiles(level, coloring, { factor, picks }, explain),
        toFullPixels: scaling(across * factor, down * factor),
      };
    },
  };
}

/** The levels come finest first. */
async function readHeaders(
  file: PartialFile,
): Promise<{ full: GeoTIFFImage; levels: Level[]; geoKeys: GeoKeys }> {
  const directories = await readFirstPage(withPageCache(file));
  const full = directories[0]!;
  const masks = directories.filter((image) => flagsOf(image) & MASK_FLAG);
  const maskOf = (image: GeoTIFFImage): GeoTIFFImage | undefined =>
    masks.find((mask) => mask.getWidth() === image.getWidth() && mask.getHeight() === image.getHeight());
  const isUsableOverview = (image: GeoTIFFImage): boolean =>
    !masks.includes(image) &&
    image.getSamplesPerPixel() === full.getSamplesPerPixel() &&
    image.getBitsPerSample() === full.getBitsPerSample() &&
    !maskOf(image) === !maskOf(full);
  const overviews = directories
    .slice(1)
    .filter(isUsableOverview)
    .sort((a, b) => b.getWidth() - a.getWidth());
  const levels = [full, ...overviews].map(async (image): Promise<Level> => {
    const mask = maskOf(image);
    return {
      image: await TiffImage.open(image, file, noDataOf(full) ?? 0),
      mask: mask && (await TiffImage.open(mask, file, 0)),
    };
  });
  return { full, levels: await Promise.all(levels), geoKeys: full.getGeoKeys() ?? {} };
}

const flagsOf = (image: GeoTIFFImage): number => image.fileDirectory.getValue("NewSubfileType") ?? 0;

/** The first picture, with its overviews and masks. */
async function readFirstPage(file: PartialFile): Promise<GeoTIFFImage[]> {
  if (imageFormatOf(await file.read({ offset: 0, length: 12 })) !== "tiff")
    throw new Error("it is not a TIFF file");
  const readCopy = async (range: ByteRange): Promise<ArrayBuffer> => {
    if (range.length > LARGEST_TAG_BYTES) throw new RangeError();
    return new Uint8Array(await file.read(range)).buffer;
  };
  const { GeoTIFF } = await loadGeotiff();
  const tiff = await GeoTIFF.fromSource({
    fetch: (ranges) => Promise.all(ranges.map(readCopy)),
    fetchSlice: async (range) => ({ ...range, data: await readCopy(range) }),
    fileSize: null,
    close: () => Promise.resolve(),
  });
  // The package takes every list that it loads late for little-endian.
  tiff.parser.eager = !tiff.littleEndian;
  const images = [await tiff.getImage()];
  while (images.at(-1)!.fileDirectory.nextIFDByteOffset !== 0 && images.length < MOST_DIRECTORIES) {
    const image = await tiff.getImage(images.length);
    if (!(flagsOf(image) & (OVERVIEW_FLAG | MASK_FLAG))) break;
    images.push(image);
  }
  return images;
}

function georeferenceOf({ fileDirectory: tags }: GeoTIFFImage, geoKeys: GeoKeys): Matrix | undefined {
  const [a = NaN, c = NaN, , e = NaN, b = NaN, d = NaN, , f = NaN] =
    tags.getValue("ModelTransformation") ?? [];
  const [column = NaN, row = NaN, , x = NaN, y = NaN] = tags.getValue("ModelTiepoint") ?? [];
  const [width = NaN, height = NaN] = tags.getValue("ModelPixelScale") ?? [];
  // A negative height is a writer's slip far more often than a picture that is stored upside down.
  const byTiePoint = chain(translation(-column, -row), scaling(width, -Math.abs(height)), translation(x, y));
  const written = [byTiePoint, [a, b, c, d, e, f] as const].find(
    (matrix) => matrix.every(Number.isFinite) && determinant(matrix) !== 0,
  );
  return written && geoKeys.GTRasterTypeGeoKey === PIXEL_IS_POINT
    ? chain(translation(-0.5, -0.5), written)
    : written;
}
