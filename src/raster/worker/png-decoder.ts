// The common kinds of PNG tile, decoded here: a call into an image library for each is several times slower.
import { inflateSync } from "node:zlib";
import type { RasterKernels } from "../../kernels/raster.js";
import { discard } from "../discard.js";
import { PNG_COLOR_TYPES, readPngParts } from "../png-chunks.js";
import { INFLATE_SLACK_BYTES, inflateInKernel } from "./inflate.js";
import { BYTES_PER_PIXEL, sizeOf, type Surface } from "./surface.js";

/** Rows pass through kernel memory in pieces. One holds a tile of 512 px. */
const PIECE_BYTES = 1_100_000;

export interface PlainPng {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly bitsPerPixel: number;
  /** Straight RGBA, for 8 bits or fewer. */
  readonly palette: Uint8Array;
  readonly data: readonly Buffer[];
}

/** Undefined for a kind that is left to the image library: 16 bits, interlaced, grey with alpha, colour key. */
export function readPlainPng(bytes: Uint8Array): PlainPng | undefined {
  // Chunk checksums are not read: zlib's own covers the pixels.
  const { widthPx, heightPx, depth, colorType, isInterlaced, colors, transparency, data } =
    readPngParts(bytes);
  const { grey, rgb, indexed, rgba } = PNG_COLOR_TYPES;
  const isDirect = depth === 8 && (colorType === rgba || (colorType === rgb && !transparency));
  const isLookedUp =
    [1, 2, 4, 8].includes(depth) && (colorType === grey || (colorType === indexed && colors));
  if (isInterlaced || !(isDirect || isLookedUp)) return undefined;
  return {
    widthPx,
    heightPx,
    bitsPerPixel: isDirect ? (colorType === rgba ? 32 : 24) : depth,
    palette: isDirect
      ? new Uint8Array(0)
      : paletteOf(depth, colorType === indexed ? colors : undefined, transparency),
    data,
  };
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
export function decodePlainPng(kernels: RasterKernels, png: PlainPng, target: Surface): void {
  const { call, memory } = kernels;
  const [widthPx, heightPx] = sizeOf(target.bounds);
  const rowBytes = Math.ceil((widthPx * png.bitsPerPixel) / 8) + 1;
  const pieceRows = Math.min(Math.ceil(PIECE_BYTES / rowBytes), heightPx);
  const piece = memory.allocate(pieceRows * rowBytes + INFLATE_SLACK_BYTES);
  const palette = memory.store(png.palette);
  call.premultiply(palette, palette, png.palette.length / BYTES_PER_PIXEL);
  const [above, scratch] = [memory.allocate(target.strideBytes), memory.allocate(target.strideBytes)];
  memory.bytes(above, target.strideBytes).fill(0);
  const decodePiece = (top: number, rows: number): void => {
    const pixels = target.address + top * widthPx * BYTES_PER_PIXEL;
    if (!call.decodePngRows(pixels, piece, widthPx, rows, png.bitsPerPixel, palette, above, scratch))
      throw new Error("a row of the PNG has an unknown filter");
  };

  if (pieceRows === heightPx && inflateInKernel(kernels, png.data, piece, rowBytes * heightPx))
    decodePiece(0, heightPx);
  else {
    // zlib takes what is large, and tells what is wrong with the rest.
    const filtered = inflateByZlib(png.data, rowBytes * heightPx);
    for (let top = 0; top < heightPx; top += pieceRows) {
      const rows = Math.min(pieceRows, heightPx - top);
      memory.bytes(piece, rows * rowBytes).set(filtered.subarray(top * rowBytes, (top + rows) * rowBytes));
      decodePiece(top, rows);
    }
    // A small result lies in Node's shared pool, which is not ours to free.
    if (filtered.buffer.byteLength > Buffer.poolSize) discard(filtered.buffer);
  }
  memory.release(piece, palette, above, scratch);
}

function inflateByZlib(data: readonly Buffer[], byteCount: number): Buffer<ArrayBuffer> {
  // One byte to spare lets zlib finish in its first buffer. The cap stops a stream that inflates for ever.
  const filtered = inflateSync(Buffer.concat(data), {
    chunkSize: Math.max(byteCount + 1, 64),
    maxOutputLength: 2 * byteCount + 64,
  });
  if (filtered.length < byteCount) throw new Error("the PNG has fewer rows than its header says");
  return filtered;
}
