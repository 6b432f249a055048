import type { GeoTIFFImage } from "geotiff";
import { intersection, type Bounds } from "../../drawing/bounds.js";
import { extentOf, tileBounds, type TileGrid } from "../../drawing/raster.js";
import { readRanges } from "../../fetch/partial-reads.js";
import type { ByteRange, PartialFile } from "../../fetch/resource.js";
import { COMPRESSION_NAMES, DECOMPRESSORS, JPEG, UNCOMPRESSED, type Packing } from "./decompress.js";
import {
  arrayFor,
  rowByteCount,
  toSamples,
  type SampleLayout,
  type Samples,
  type SampleType,
} from "./samples.js";

/** One band's samples in a block: pixel n has `samples[first + n * stride]`. */
export interface Band {
  readonly samples: Samples;
  readonly first: number;
  readonly stride: number;
}

/** A tile or a strip. */
export interface Block {
  /** The part of it that lies on the image. */
  readonly bounds: Bounds;
  /** The length of a stored row, which may reach past the image. */
  readonly rowPx: number;
  readonly bands: readonly Band[];
}

export const YCBCR = 6;
const SAMPLE_KINDS = [undefined, "uint", "int", "float", "uint"] as const;
/** A block is decoded whole. */
const LARGEST_BLOCK_MIB = 256;
const LARGEST_UNSPLIT_STRIP_BYTES = 2 ** 20;

/** One picture in a TIFF file: the full one, an overview or a mask. Its blocks are numbered row by row. */
export class TiffImage {
  /** Its tiles are the blocks. */
  readonly grid: TileGrid;
  readonly columns: number;
  readonly blockCount: number;
  readonly type: SampleType;
  readonly isTiled: boolean;
  readonly #image: GeoTIFFImage;
  readonly #file: PartialFile;
  readonly #layout: SampleLayout;
  readonly #packing: Packing;
  readonly #noData: number;

  static async open(image: GeoTIFFImage, file: PartialFile, noData: number): Promise<TiffImage> {
    return new TiffImage(
      image,
      file,
      noData,
      Number((await image.fileDirectory.loadValue("Predictor")) ?? 1),
    );
  }

  private constructor(image: GeoTIFFImage, file: PartialFile, noData: number, predictor: number) {
    const tags = image.fileDirectory;
    const compression = tags.getValue("Compression") ?? UNCOMPRESSED;
    const isYCbCr = tags.getValue("PhotometricInterpretation") === YCBCR;
    const isPlanar = image.planarConfiguration === 2;
    if (!DECOMPRESSORS.has(compression))
      throw new Error(`its compression, number ${compression}, is not one of ${COMPRESSION_NAMES}`);
    if (isYCbCr && (compression !== JPEG || isPlanar)) throw new Error("YCbCr is supported only inside JPEG");

    this.type = sampleTypeOf(image);
    this.isTiled = image.isTiled;
    const widthPx = image.getTileWidth();
    const samplesPerPixel = isPlanar ? 1 : image.getSamplesPerPixel();
    // A predictor means nothing to the other compressions, though some writers leave its tag in.
    const isPredicted = [5, 8, 32946, 50000].includes(compression);
    this.#layout = {
      type: this.type,
      widthPx,
      samplesPerPixel,
      isLittleEndian: image.littleEndian,
      predictor: isPredicted ? predictor : 1,
    };
    const rowBytes = rowByteCount(this.#layout);
    // Some writers make the whole picture one strip. Uncompressed, it can still be read row by row.
    const isReadByRow =
      compression === UNCOMPRESSED &&
      !image.isTiled &&
      rowBytes * image.getTileHeight() > LARGEST_UNSPLIT_STRIP_BYTES;
    const heightPx = isReadByRow ? 1 : image.getTileHeight();
    this.grid = {
      widthPx: image.getWidth(),
      heightPx: image.getHeight(),
      tileWidthPx: widthPx,
      tileHeightPx: heightPx,
      gutterPx: 0,
    };
    if (!(image.getWidth() * image.getHeight() * widthPx * heightPx > 0))
      throw new Error("its header gives it no size");
    const byteCount = rowBytes * heightPx;
    if (Math.max(byteCount, widthPx * heightPx) > LARGEST_BLOCK_MIB * 2 ** 20)
      throw new Error(`its tiles or strips are over ${LARGEST_BLOCK_MIB} MiB each`);

    const tables = tags.getValue("JPEGTables");
    this.#packing = {
      compression,
      widthPx,
      samplesPerPixel,
      byteCount,
      isYCbCr,
      jpegTables: tables && Uint8Array.from(tables),
    };
    this.columns = Math.ceil(this.grid.widthPx / widthPx);
    this.blockCount = this.columns * Math.ceil(this.grid.heightPx / heightPx);
    this.#image = image;
    this.#file = file;
    this.#noData = noData;
  }

  /** The numbers of the blocks under some pixels. */
  blocksUnder(pixels: Bounds): number[] {
    const { minX, minY, maxX, maxY } = intersection(pixels, extentOf(this.grid));
    const { tileWidthPx, tileHeightPx } = this.grid;
    const numbers: number[] = [];
    for (let row = Math.floor(minY / tileHeightPx); row * tileHeightPx < maxY; row++) {
      for (let column = Math.floor(minX / tileWidthPx); column * tileWidthPx < maxX; column++)
        numbers.push(row * this.columns + column);
    }
    return numbers;
  }

  boundsOf(blockNumber: number): Bounds {
    return tileBounds(this.grid, blockNumber % this.columns, Math.floor(blockNumber / this.columns));
  }

  /** Of a planar file, only the bands that are asked for are read. */
  async read(blockNumbers: readonly number[], bandNumbers: readonly number[]): Promise<Block[]> {
    const isPlanar = this.#image.planarConfiguration === 2;
    const planes = isPlanar ? bandNumbers : [0];
    const ranges = await Promise.all(
      blockNumbers.flatMap((blockNumber) => planes.map((plane) => this.#locate(blockNumber, plane))),
    );
    const stored = await readRanges(this.#file, ranges);
    if (stored.some((bytes, index) => bytes.length < ranges[index]!.length))
      throw new Error("the file is cut off");

    const { samplesPerPixel: stride, widthPx: rowPx } = this.#layout;
    return Promise.all(
      blockNumbers.map(async (blockNumber, index) => {
        const bounds = this.boundsOf(blockNumber);
        const parts = stored.slice(index * planes.length, (index + 1) * planes.length);
        const decoded = await Promise.all(
          parts.map((bytes) => this.#decode(bytes, bounds.maxY - bounds.minY)),
        );
        const bands = bandNumbers.map((band, order) =>
          isPlanar
            ? { samples: decoded[order]!, first: 0, stride }
            : { samples: decoded[0]!, first: band, stride },
        );
        return { bounds, rowPx, bands };
      }),
    );
  }

  async #locate(blockNumber: number, plane: number): Promise<ByteRange> {
    const { fileDirectory: tags, isTiled } = this.#image;
    const blocksInStored = this.#image.getTileHeight() / this.grid.tileHeightPx;
    const index =
      plane * Math.ceil(this.blockCount / blocksInStored) + Math.floor(blockNumber / blocksInStored);
    const [offset = NaN, length = NaN] = (
      await Promise.all([
        tags.loadValueIndexed(isTiled ? "TileOffsets" : "StripOffsets", index),
        tags.loadValueIndexed(isTiled ? "TileByteCounts" : "StripByteCounts", index),
      ])
    ).map(Number);
    const { byteCount } = this.#packing;
    if (blocksInStored > 1 && length > 0 && offset >= 0)
      return { offset: offset + (blockNumber % blocksInStored) * byteCount, length: byteCount };
    // No compression swells its input this much.
    if (!(offset >= 0 && length <= 4 * byteCount + 2 ** 20))
      throw new Error("its list of tiles or strips is damaged");
    return { offset, length };
  }

  async #decode(bytes: Uint8Array, rows: number): Promise<Samples> {
    const { widthPx, samplesPerPixel } = this.#layout;
    // A sparse file leaves out the blocks that hold nothing.
    if (bytes.length === 0)
      return new (arrayFor(this.type)!)(rows * widthPx * samplesPerPixel).fill(this.#noData);
    const unpacked = await DECOMPRESSORS.get(this.#packing.compression)!(bytes, this.#packing);
    return toSamples(unpacked, rows, this.#layout);
  }
}

function sampleTypeOf(image: GeoTIFFImage): SampleType {
  const [kind, bits] = [SAMPLE_KINDS[image.getSampleFormat()], image.getBitsPerSample() || 1];
  if (!kind || !arrayFor({ kind, bits }))
    throw new Error(`its samples, ${kind ?? "complex"} of ${bits} bits, are not supported`);
  if (Array.from(image.fileDirectory.getValue("BitsPerSample") ?? []).some((other) => other !== bits))
    throw new Error("its bands differ in their number of bits");
  return { kind, bits };
}
