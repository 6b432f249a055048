// A tile's own compressed bytes as a PDF image. PDF has PNG's filters and JPEG, so nothing is decoded.
import { crc32 } from "../../crc32.js";
import { imageFormatOf } from "../../drawing/image-format.js";
import { PNG_COLOR_TYPES, readPngParts, type PngParts } from "../../raster/png-chunks.js";

export interface TileImage {
  readonly widthPx: number;
  readonly heightPx: number;
  /** Of its dictionary, as PDF text. */
  readonly entries: string;
  readonly data: readonly Uint8Array[];
}

/** Undefined for an image that is not opaque, that PDF cannot hold as it is, or that is damaged. */
export function tileImageOf(bytes: Uint8Array): TileImage | undefined {
  const format = imageFormatOf(bytes);
  try {
    if (format === "png") return fromPng(readPngParts(bytes, refuseDamage));
    return format === "jpeg"
      ? fromJpeg(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))
      : undefined;
  } catch {
    // The decoder that gets it next tells what is wrong.
    return undefined;
  }
}

function refuseDamage(chunk: Buffer, checksum: number): void {
  if (crc32(chunk) !== checksum) throw new Error("a checksum is wrong");
}

function fromPng(png: PngParts): TileImage | undefined {
  const { widthPx, heightPx, depth, data } = png;
  const space = png.isInterlaced ? undefined : colorSpaceOf(png);
  if (!space) return undefined;
  const layout = `/BitsPerComponent ${depth}`;
  const channels = png.colorType === PNG_COLOR_TYPES.rgb ? 3 : 1;
  const filter = `/Filter/FlateDecode/DecodeParms<</Predictor 15/Colors ${channels}${layout}/Columns ${widthPx}>>`;
  return { widthPx, heightPx, entries: `/ColorSpace${space}${layout}${filter}`, data };
}

function colorSpaceOf({ colorType, depth, colors, transparency }: PngParts): string | undefined {
  if (colorType === PNG_COLOR_TYPES.rgb) return depth === 8 && !transparency ? "/DeviceRGB" : undefined;
  if (![1, 2, 4, 8].includes(depth)) return undefined;
  if (colorType === PNG_COLOR_TYPES.grey) return transparency ? undefined : "/DeviceGray";
  if (colorType !== PNG_COLOR_TYPES.indexed || !colors || transparency?.some((alpha) => alpha < 255))
    return undefined;
  const count = Math.min(Math.floor(colors.length / 3), 2 ** depth);
  return count > 0 ? `[/Indexed/DeviceRGB ${count - 1}<${colors.toString("hex", 0, 3 * count)}>]` : undefined;
}

/** Baseline, extended and progressive: the kinds that every viewer reads. */
const JPEG_FRAMES = [0xffc0, 0xffc1, 0xffc2];
const JPEG_PROFILE = 0xffe2;
const JPEG_SCAN = 0xffda;
const JPEG_END = 0xffd9;

function fromJpeg(file: Buffer): TileImage | undefined {
  if (file.readUInt16BE(file.length - 2) !== JPEG_END) return undefined;
  let frame: Buffer | undefined;
  for (let start = 2; file.readUInt16BE(start) !== JPEG_SCAN; start += 2 + file.readUInt16BE(start + 2)) {
    const marker = file.readUInt16BE(start);
    // Our decoder honours a colour profile, and a viewer would not.
    if (marker === JPEG_PROFILE || marker < 0xffc0) return undefined;
    if (JPEG_FRAMES.includes(marker)) frame = file.subarray(start + 4);
  }
  const space = frame?.[5] === 3 ? "DeviceRGB" : frame?.[5] === 1 ? "DeviceGray" : undefined;
  if (!space || frame?.[0] !== 8) return undefined;
  const entries = `/ColorSpace/${space}/BitsPerComponent 8/Filter/DCTDecode`;
  return { widthPx: frame.readUInt16BE(3), heightPx: frame.readUInt16BE(1), entries, data: [file] };
}
