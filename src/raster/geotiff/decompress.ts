import { promisify } from "node:util";
import { inflate } from "node:zlib";
import { loadSharp } from "../../drawing/image-library.js";
import { decodeLzw } from "./lzw.js";
import { decodePackBits } from "./pack-bits.js";
import { loadGeotiff } from "./tiff-library.js";

/** What it takes to unpack a tile or strip. */
export interface Packing {
  readonly compression: number;
  readonly widthPx: number;
  /** The samples of a pixel that lie side by side in it. */
  readonly samplesPerPixel: number;
  /** The size of a whole one, unpacked. */
  readonly byteCount: number;
  readonly isYCbCr: boolean;
  readonly jpegTables?: Uint8Array;
}

type Decompressor = (bytes: Uint8Array, packing: Packing) => Uint8Array | Promise<Uint8Array>;

export const UNCOMPRESSED = 1;
export const JPEG = 7;

const inflated: Decompressor = (bytes, { byteCount }) =>
  promisify(inflate)(bytes, { maxOutputLength: 2 * byteCount + 1024, chunkSize: byteCount + 64 });

export const DECOMPRESSORS: ReadonlyMap<number, Decompressor> = new Map<number, Decompressor>([
  [UNCOMPRESSED, (bytes) => new Uint8Array(bytes)],
  [5, (bytes, { byteCount }) => decodeLzw(bytes, byteCount)],
  [JPEG, decodeJpeg],
  [8, inflated],
  [32946, inflated],
  [32773, (bytes, { byteCount }) => decodePackBits(bytes, byteCount)],
  [50000, decodeZstandard],
  [50001, decodeWithSharp],
]);

export const COMPRESSION_NAMES = "Deflate, LZW, PackBits, Zstandard, JPEG or WebP";

/** The `geotiff` package gives the decoder no size. It then unpacks without bound, and never ends on damaged data. */
async function decodeZstandard(bytes: Uint8Array, { byteCount }: Packing): Promise<Uint8Array> {
  const decoder = new (await import("zstddec")).ZSTDDecoder();
  await decoder.init();
  const unpacked = decoder.decode(bytes, byteCount);
  if (unpacked.length === 0) throw new Error("its Zstandard data is damaged");
  return unpacked;
}

async function decodeWithGeotiff(bytes: Uint8Array, { compression, widthPx }: Packing): Promise<Uint8Array> {
  const { getDecoder } = await loadGeotiff();
  const decoder = await getDecoder(compression, {
    tileWidth: widthPx,
    tileHeight: 1,
    predictor: 1,
    bitsPerSample: 8,
    planarConfiguration: 1,
  });
  return new Uint8Array(await decoder.decodeBlock(new Uint8Array(bytes).buffer));
}

async function decodeWithSharp(bytes: Uint8Array, packing: Packing): Promise<Uint8Array> {
  const { samplesPerPixel, widthPx, byteCount } = packing;
  const image = loadSharp()(bytes, { limitInputPixels: byteCount, ignoreIcc: true });
  if (samplesPerPixel === 1) image.extractChannel(0);
  // WebP leaves out an alpha channel that is all opaque.
  if (samplesPerPixel === 4) image.ensureAlpha();
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  if (info.width !== widthPx || info.channels !== samplesPerPixel)
    throw new Error("a tile or strip has another shape than the header says");
  return data;
}

/** TIFF keeps the tables and the colour space out of the stream, so they are put back in. */
function decodeJpeg(bytes: Uint8Array, packing: Packing): Promise<Uint8Array> {
  const { jpegTables, isYCbCr, samplesPerPixel } = packing;
  const adobeSegment = Buffer.from(`\xff\xee\0\x0eAdobe\0\x64\0\0\0\0${isYCbCr ? "\x01" : "\0"}`, "latin1");
  const tables = jpegTables?.subarray(2, -2) ?? new Uint8Array();
  const stream = Buffer.concat([bytes.subarray(0, 2), adobeSegment, tables, bytes.subarray(2)]);
  // libjpeg knows no two channels, and takes four for CMYK.
  return samplesPerPixel % 2 === 1 ? decodeWithSharp(stream, packing) : decodeWithGeotiff(stream, packing);
}
