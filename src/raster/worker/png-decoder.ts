// The common kinds of PNG tile, decoded here: a call into an image library for each is several times slower.
import { inflateSync } from "node:zlib";
import type { RasterKernels } from "../../kernels/raster.js";
import { discard } from "../discard.js";
import { BYTES_PER_PIXEL, sizeOf, type Surface } from "./surface.js";

const GREY = 0;
const RGB = 2;
const INDEXED = 3;
const RGBA = 6;
const SIGNATURE_BYTES = 8;
/** Rows pass through kernel memory in pieces that stay in the cache. */
const PIECE_BYTES = 1 << 19;

export interface PlainPng {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly bitsPerPixel: number;
  /** Straight RGBA, for 8 bits or fewer. */
  readonly palette: Uint8Array;
  readonly deflated: Buffer;
}

/** Undefined for a kind that is left to the image library: 16 bits, interlaced, grey with alpha, colour key. */
export function readPlainPng(bytes: Uint8Array): PlainPng | undefined {
  const chunks = readChunks(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const [header, colors, transparency] = ["IHDR", "PLTE", "tRNS"].map((type) => chunks.get(type)?.[0]);
  const data = chunks.get("IDAT");
  if (header?.length !== 13 || !data) throw new Error("the PNG lacks its header or its data");

  const [depth = 0, colorType, , , interlaced] = header.subarray(8);
  const isDirect = depth === 8 && (colorType === RGBA || (colorType === RGB && !transparency));
  const isLookedUp =
    [1, 2, 4, 8].includes(depth) && (colorType === GREY || (colorType === INDEXED && colors));
  if (interlaced || !(isDirect || isLookedUp)) return undefined;
  return {
    widthPx: header.readUInt32BE(0),
    heightPx: header.readUInt32BE(4),
    bitsPerPixel: isDirect ? (colorType === RGBA ? 32 : 24) : depth,
    palette: isDirect
      ? new Uint8Array(0)
      : paletteOf(depth, colorType === INDEXED ? colors : undefined, transparency),
    deflated: data.length === 1 ? data[0]! : Buffer.concat(data),
  };
}

/** Chunk checksums are not read: zlib's own covers the pixels. */
function readChunks(file: Buffer): Map<string, Buffer[]> {
  const chunks = new Map<string, Buffer[]>();
  for (let start = SIGNATURE_BYTES; start + 12 <= file.length;) {
    const type = file.toString("latin1", start + 4, start + 8);
    if (type === "IEND") return chunks;
    const end = start + 8 + file.readUInt32BE(start);
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)!.push(file.subarray(start + 8, end));
    start = end + 4;
  }
  throw new Error(`the PNG stops after ${file.length} bytes`);
}

function paletteOf(depth: number, colors: Buffer | undefined, transparency: Buffer | undefined): Uint8Array {
  const lastIndex = (1 << depth) - 1;
  const palette = new Uint8Array(4 * (lastIndex + 1));
  const clearGrey = !colors && transparency?.length === 2 ? transparency.readUInt16BE() : -1;
  for (let index = 0; index <= lastIndex; index++) {
    for (let channel = 0; channel < 3; channel++) {
      palette[4 * index + channel] = colors ? (colors[3 * index + channel] ?? 0) : (index * 255) / lastIndex;
    }
    palette[4 * index + 3] = colors ? (transparency?.[index] ?? 255) : index === clearGrey ? 0 : 255;
  }
  return palette;
}

/** Into a surface of the PNG's own size. */
export function decodePlainPng({ call, memory }: RasterKernels, png: PlainPng, target: Surface): void {
  const [widthPx, heightPx] = sizeOf(target.bounds);
  const rowBytes = Math.ceil((widthPx * png.bitsPerPixel) / 8) + 1;
  const byteCount = rowBytes * heightPx;
  // One byte to spare lets zlib finish in its first buffer. The cap stops a stream that inflates for ever.
  const filtered = inflateSync(png.deflated, {
    chunkSize: Math.max(byteCount + 1, 64),
    maxOutputLength: 2 * byteCount + 64,
  });
  if (filtered.length < byteCount) throw new Error("the PNG has fewer rows than its header says");

  const pieceRows = Math.ceil(PIECE_BYTES / rowBytes);
  const piece = memory.allocate(pieceRows * rowBytes);
  const palette = memory.store(png.palette);
  call.premultiply(palette, palette, png.palette.length / BYTES_PER_PIXEL);
  const [above, scratch] = [memory.allocate(rowBytes), memory.allocate(rowBytes)];
  memory.bytes(above, rowBytes).fill(0);
  for (let top = 0; top < heightPx; top += pieceRows) {
    const rows = Math.min(pieceRows, heightPx - top);
    memory.bytes(piece, rows * rowBytes).set(filtered.subarray(top * rowBytes, (top + rows) * rowBytes));
    const pixels = target.address + top * widthPx * BYTES_PER_PIXEL;
    if (!call.decodePngRows(pixels, piece, widthPx, rows, png.bitsPerPixel, palette, above, scratch)) {
      throw new Error("a row of the PNG has an unknown filter");
    }
  }
  memory.release(piece, palette, above, scratch);
  // A small result lies in Node's shared pool, which is not ours to free.
  if (filtered.buffer.byteLength > Buffer.poolSize) discard(filtered.buffer);
}
