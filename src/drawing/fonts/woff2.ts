// WOFF 2 (W3C), unpacked at once. A font is opened in the middle of setting text, where nothing can be awaited,
// and the decoders on npm are all asynchronous or native.
import { brotliDecompressSync } from "node:zlib";

const HEADER_BYTES = 48;
const LARGEST_FONT_BYTES = 256 * 2 ** 20;
/** The tags that a table's entry can give by their number, four letters each. */
const KNOWN_TAGS =
  "cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDTEBLCgasphdmxkernLTSHPCLTVDMXvheavmtxBASEGDEFGPOS" +
  "GSUBEBSCJSTFMATHCBDTCBLCCOLRCPALSVG sbixacntavarbdatblocbslncvarfdscfeatfmtxfvargvarhstyjustlcarmortmorxopbdprop" +
  "trakZapfSilfGlatGlocFeatSill";
const SPELLED_TAG = 63;
const COMPONENT = {
  hasWords: 0x1,
  hasScale: 0x8,
  hasMore: 0x20,
  hasTwoScales: 0x40,
  hasMatrix: 0x80,
  isHinted: 0x100,
};

class Reader {
  readonly #bytes: Buffer;
  position = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  take(length: number): Buffer {
    if (this.position + length > this.#bytes.length) throw new Error("it is cut short");
    return this.#bytes.subarray(this.position, (this.position += length));
  }

  byte(): number {
    return this.#bytes.readUInt8(this.position++);
  }

  word(): number {
    return this.byte() * 256 + this.byte();
  }

  /** UIntBase128. */
  size(): number {
    for (let value = 0; ;) {
      const byte = this.byte();
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
  }

  /** 255UInt16. */
  count(): number {
    const code = this.byte();
    return code < 253 ? code : code === 253 ? this.word() : this.byte() + (code === 255 ? 253 : 506);
  }
}

export function woff2Tables(file: Buffer, isWanted: (tag: string) => boolean): Map<string, Buffer> {
  if (file.toString("latin1", 4, 8) === "ttcf") throw new Error("it is a collection packed as WOFF 2");
  try {
    return unpackedTables(file, isWanted);
  } catch (cause) {
    // Brotli and Buffer have their own words for it, which would tell the font's owner nothing.
    throw new Error("it is cut short or damaged", { cause });
  }
}

function unpackedTables(file: Buffer, isWanted: (tag: string) => boolean): Map<string, Buffer> {
  const reader = new Reader(file);
  const header = reader.take(HEADER_BYTES);
  const entries = Array.from({ length: header.readUInt16BE(12) }, () => {
    const flags = reader.byte();
    const number = flags & SPELLED_TAG;
    const tag =
      number === SPELLED_TAG
        ? reader.take(4).toString("latin1")
        : KNOWN_TAGS.slice(4 * number, 4 * number + 4);
    const isTransformed = flags >> 6 !== (tag === "glyf" || tag === "loca" ? 3 : 0);
    const plainLength = reader.size();
    return { tag, isTransformed, length: isTransformed ? reader.size() : plainLength };
  });
  const data = new Reader(
    brotliDecompressSync(reader.take(header.readUInt32BE(20)), { maxOutputLength: LARGEST_FONT_BYTES }),
  );
  const tables = new Map(entries.map(({ tag, length }) => [tag, data.take(length)]));
  const mustRebuild = (tag: string): boolean =>
    isWanted(tag) && entries.some((entry) => entry.tag === tag && entry.isTransformed);

  if (mustRebuild("glyf")) {
    const glyphs = rebuiltGlyphs(tables.get("glyf")!);
    const offsets = Buffer.alloc(4 * (glyphs.length + 1));
    glyphs.reduce((offset, glyph, id) => {
      offsets.writeUInt32BE(offset + glyph.length, 4 * (id + 1));
      return offset + glyph.length;
    }, 0);
    tables.set("glyf", Buffer.concat(glyphs)).set("loca", offsets);
    // indexToLocFormat: the offsets are long.
    tables.get("head")?.writeUInt16BE(1, 50);
    if (mustRebuild("hmtx"))
      tables.set("hmtx", rebuiltMetrics(tables.get("hmtx")!, tables.get("hhea")!, glyphs));
  }
  return new Map([...tables].filter(([tag]) => isWanted(tag)));
}

/** Section 5.1. Hints are left out, since nothing here uses them. */
function rebuiltGlyphs(table: Buffer): Buffer[] {
  const reader = new Reader(table);
  const header = reader.take(36);
  const glyphCount = header.readUInt16BE(4);
  const stream = (index: number): Reader => new Reader(reader.take(header.readUInt32BE(8 + 4 * index)));
  const [contourCounts, pointCounts, flags, steps, components, boxes] = [
    stream(0),
    stream(1),
    stream(2),
    stream(3),
    stream(4),
    stream(5),
  ];
  const hasBox = boxes.take(4 * Math.ceil(glyphCount / 32));

  return Array.from({ length: glyphCount }, (_, id) => {
    const contourCount = contourCounts.word();
    if (contourCount === 0) return Buffer.alloc(0);
    const glyph =
      contourCount === 0xffff
        ? compositeGlyph(components, steps)
        : simpleGlyph(contourCount, pointCounts, flags, steps);
    glyph.writeUInt16BE(contourCount, 0);
    if (hasBox[id >> 3]! & (0x80 >> (id & 7))) boxes.take(8).copy(glyph, 2);
    return glyph;
  });
}

function compositeGlyph(components: Reader, steps: Reader): Buffer {
  const parts: Buffer[] = [Buffer.alloc(10)];
  let isHinted = false;
  for (let flags = COMPONENT.hasMore; flags & COMPONENT.hasMore;) {
    flags = components.word();
    isHinted ||= (flags & COMPONENT.isHinted) !== 0;
    const scaleBytes =
      flags & COMPONENT.hasScale
        ? 2
        : flags & COMPONENT.hasTwoScales
          ? 4
          : flags & COMPONENT.hasMatrix
            ? 8
            : 0;
    const unhinted = flags & ~COMPONENT.isHinted;
    parts.push(
      Buffer.of(unhinted >> 8, unhinted),
      components.take((flags & COMPONENT.hasWords ? 6 : 4) + scaleBytes),
    );
  }
  if (isHinted) steps.count();
  return Buffer.concat(parts);
}

function simpleGlyph(contourCount: number, pointCounts: Reader, flags: Reader, steps: Reader): Buffer {
  let pointCount = 0;
  const lastPoints = Array.from({ length: contourCount }, () => (pointCount += pointCounts.count()) - 1);
  const flagsAt = 12 + 2 * contourCount;
  const glyph = Buffer.alloc(flagsAt + 5 * pointCount);
  lastPoints.forEach((last, contour) => glyph.writeUInt16BE(last, 10 + 2 * contour));
  let [x, y, minX, minY, maxX, maxY] = [0, 0, 32767, 32767, -32768, -32768];
  for (let point = 0; point < pointCount; point++) {
    const flag = flags.byte();
    const [right, up] = stepOf(flag & 127, steps);
    glyph[flagsAt + point] = flag < 128 ? 1 : 0;
    glyph.writeInt16BE(right, flagsAt + pointCount + 2 * point);
    glyph.writeInt16BE(up, flagsAt + 3 * pointCount + 2 * point);
    x += right;
    y += up;
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  [minX, minY, maxX, maxY].forEach((side, index) => glyph.writeInt16BE(side, 2 + 2 * index));
  // The length of the hints.
  steps.count();
  return glyph;
}

/** The table of section 5.2, as arithmetic: the code gives the signs, the high bits and how many bytes follow. */
function stepOf(code: number, steps: Reader): [right: number, up: number] {
  const [first, second] = [code & 1 ? 1 : -1, code & 2 ? 1 : -1];
  if (code < 20) {
    const length = first * (((code % 10) >> 1) * 256 + steps.byte());
    return code < 10 ? [0, length] : [length, 0];
  }
  if (code < 84) {
    const [high, low] = [code - 20, steps.byte()];
    return [first * (1 + (high & 48) + (low >> 4)), second * (1 + (high & 12) * 4 + (low & 15))];
  }
  if (code < 120) {
    const [highX, highY] = [Math.floor((code - 84) / 12), ((code - 84) % 12) >> 2];
    return [first * (1 + highX * 256 + steps.byte()), second * (1 + highY * 256 + steps.byte())];
  }
  if (code >= 124) return [first * steps.word(), second * steps.word()];
  const bits = steps.word() * 256 + steps.byte();
  return [first * (bits >> 12), second * (bits & 4095)];
}

/** Section 5.4: a side bearing that was left out is the glyph's left edge. */
function rebuiltMetrics(table: Buffer, header: Buffer, glyphs: readonly Buffer[]): Buffer {
  const reader = new Reader(table);
  const omitted = reader.byte();
  const advances = Array.from({ length: header.readUInt16BE(34) }, () => reader.take(2));
  return Buffer.concat(
    glyphs.flatMap((glyph, id) => {
      const advance = advances[id];
      const leftEdge = glyph.length > 0 ? glyph.subarray(2, 4) : Buffer.alloc(2);
      const bearing = omitted & (advance ? 1 : 2) ? leftEdge : reader.take(2);
      return advance ? [advance, bearing] : [bearing];
    }),
  );
}
