import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import {
  brotliCompressSync,
  brotliDecompressSync,
  constants,
  deflateRawSync,
  deflateSync,
  inflateRawSync,
} from "node:zlib";
import CRC32 from "crc-32";
import fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { boundsAt } from "../../src/drawing/bounds.js";
import { woff2Tables } from "../../src/drawing/fonts/woff2.js";
import { tileImageOf } from "../../src/export/pdf/tile-image.js";
import { fileInMemory } from "../../src/fetch/resource.js";
import { loadRasterKernels } from "../../src/kernels/raster.js";
import { openGeoTiff } from "../../src/raster/geotiff/geotiff-file.js";
import { decodeLzw } from "../../src/raster/geotiff/lzw.js";
import { decodeImage } from "../../src/raster/worker/image-decoder.js";
import { INFLATE_SLACK_BYTES, inflateInKernel } from "../../src/raster/worker/inflate.js";
import { FROM } from "../support/fetching.js";
import { damaged, fuzz, runs } from "../support/fuzzing.js";
import { paintImage } from "../support/pictures.js";

const kernels = loadRasterKernels();
const { memory } = kernels;

function unlessThrown<Value>(work: () => Value) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

test("the inflate kernel gives zlib's bytes or refuses, and stays inside its block", () => {
  const content = Buffer.from(
    Array.from({ length: 3000 }, (_, n) =>
      n % 500 < 200 ? n % 7 : Math.clz32(Math.imul(n, n * 2654435761)) + (n % 97 ? 0 : n),
    ),
  );
  const kinds = [
    {},
    { level: 0 },
    { strategy: constants.Z_FIXED },
    { strategy: constants.Z_HUFFMAN_ONLY },
    { memLevel: 1 },
  ];
  const property = fc.property(damaged(kinds.map((kind) => deflateRawSync(content, kind))), (raw) => {
    // Where zlib reads the damaged stream, the checksum is made to fit, so that it cannot hide a difference.
    const read = unlessThrown(() => inflateRawSync(raw, { info: true }));
    const expected = read?.buffer ?? content;
    const sound = deflateSync(expected);
    const pieces = [sound.subarray(0, 2), raw.subarray(0, read?.engine.bytesWritten), sound.subarray(-4)];
    const [guardBytes, roomBytes] = [64, expected.length + INFLATE_SLACK_BYTES];
    memory.reset();
    const block = memory.store(Buffer.alloc(roomBytes + 2 * guardBytes, 0xa5));
    const target = block + guardBytes;
    const isRead = inflateInKernel(kernels, pieces, target, expected.length);
    if (read) expect(isRead).toBe(true);
    if (isRead) expect(expected.equals(memory.bytes(target, expected.length))).toBe(true);
    for (const guard of [block, target + roomBytes])
      expect(memory.bytes(guard, guardBytes).every((byte) => byte === 0xa5)).toBe(true);
  });
  fc.assert(property, runs(1500));
});

const [WIDTH, HEIGHT] = [21, 13];
const picture = () => paintImage(WIDTH, HEIGHT, (x, y) => [12 * x, 19 * y, (x * y) % 256]);
const PNGS = await Promise.all(
  [
    picture().png({ adaptiveFiltering: true }),
    picture().removeAlpha().png({ adaptiveFiltering: true }),
    picture().removeAlpha().png({ palette: true }),
    picture().removeAlpha().png({ palette: true, colours: 4 }),
    picture().removeAlpha().toColourspace("b-w").png(),
  ].map((image) => image.toBuffer()),
);

/** So that damage gets past the chunks' checksums. */
function withChecksums(png: Buffer) {
  for (
    let start = 8, end;
    start + 12 <= png.length && (end = start + 8 + png.readUInt32BE(start)) + 4 <= png.length;
    start = end + 4
  )
    png.writeInt32BE(CRC32.buf(png.subarray(start + 4, end)), end);
  return png;
}

const libraryPixels = (bytes: Buffer) =>
  sharp(bytes, { ignoreIcc: true })
    .toColourspace("srgb")
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true })
    .catch(() => undefined);

test("the PNG decoder gives libpng's pixels or an error, whatever the last tile left in memory", () =>
  fuzz(damaged(PNGS).map(withChecksums), 200, async (png) => {
    const decodedOver = async (leftOver: number) => {
      memory.reset();
      memory.store(Buffer.alloc(2 ** 16, leftOver));
      memory.reset();
      const { address } = await decodeImage(kernels, png, boundsAt(0, 0, WIDTH, HEIGHT), FROM);
      return Buffer.from(memory.bytes(address, 4 * WIDTH * HEIGHT));
    };
    const pixels = await decodedOver(0x11);
    expect(pixels.equals(await decodedOver(0xee))).toBe(true);
    const oracle = await libraryPixels(png);
    if (oracle?.info.width !== WIDTH || oracle.info.height !== HEIGHT) return;
    const premultiplied = oracle.data.map((value, index) =>
      index % 4 === 3 ? value : Math.round((value * oracle.data[index | 3]) / 255),
    );
    expect(pixels.equals(premultiplied)).toBe(true);
  }));

test("a tile is kept for a PDF only with a dictionary of plain numbers, and never if a PNG's checksum is wrong", async () => {
  const files = [
    ...PNGS,
    await picture().jpeg().toBuffer(),
    await picture().jpeg({ progressive: true }).toBuffer(),
  ];
  const DICTIONARY =
    /^\/ColorSpace(\/Device\w+|\[\/Indexed\/DeviceRGB \d+<[\da-f]+>\])\/BitsPerComponent [1248]\/Filter[\w/ <>]+$/;
  await fuzz(fc.tuple(damaged(files, 200), fc.boolean()), 1000, ([bytes, isMended]) => {
    const mended = withChecksums(Buffer.from(bytes));
    const image = tileImageOf(isMended && bytes[0] === 0x89 ? mended : bytes);
    if (!image) return;
    expect(image.entries).toMatch(DICTIONARY);
    if (bytes[0] === 0x89 && !isMended) expect(bytes.equals(mended)).toBe(true);
  });
});

test("GeoTIFF", () => {
  const folder = "test/fixtures/geotiff";
  const files = readdirSync(folder).filter((name) => /^(?!keys|refused|long|rgb-scene).*tif$/.test(name));
  return fuzz(
    damaged(
      files.map((name) => readFileSync(`${folder}/${name}`)),
      400,
    ),
    300,
    async (bytes) => {
      const { source } = await (await openGeoTiff(fileInMemory(bytes), FROM)).tilesFor(1, false);
      const { widthPx, heightPx, tileWidthPx, tileHeightPx } = source.grid;
      const tile = await source.loadTile(0, 0);
      expect(tile.bytes).toHaveLength(4 * Math.min(widthPx, tileWidthPx) * Math.min(heightPx, tileHeightPx));
    },
  );
});

test("LZW gives no more than is asked for, or says that the data is damaged", () => {
  const codes = fc.array(fc.oneof(fc.nat(255), fc.integer({ min: 256, max: 270 })), {
    maxLength: 200,
    size: "max",
  });
  const packed = codes.map((list) => {
    const bits = list.map((code) => code.toString(2).padStart(9, "0")).join("");
    return Uint8Array.from(bits.match(/.{8}/g) ?? [], (byte) => parseInt(byte, 2));
  });
  const property = fc.property(
    fc.oneof(packed, fc.uint8Array({ maxLength: 300, size: "max" })),
    fc.nat(500),
    (input, byteCount) => {
      let length = 0;
      try {
        ({ length } = decodeLzw(input, byteCount));
      } catch (thrown) {
        expect(String(thrown)).toBe("Error: its LZW data is damaged");
      }
      expect(length).toBeLessThanOrEqual(byteCount);
    },
  );
  fc.assert(property, runs(500));
});

test("WOFF 2 gives tables of a likely size, or says what is wrong", () => {
  const file = readFileSync(
    createRequire(import.meta.url).resolve(
      "@fontsource-variable/noto-sans-thaana/files/noto-sans-thaana-thaana-wght-normal.woff2",
    ),
  );
  // Damage to the packed bytes would get no further than Brotli, so the tables are damaged and packed anew.
  const packedLength = file.readUInt32BE(20);
  const start = [0, 1, 2, 3]
    .map((padding) => file.length - packedLength - padding)
    .find((at) => unlessThrown(() => brotliDecompressSync(file.subarray(at)).length))!;
  const plain = Buffer.concat([file.subarray(0, start), brotliDecompressSync(file.subarray(start))]);
  const property = fc.property(damaged([plain], start), (bytes) => {
    const packed = brotliCompressSync(bytes.subarray(start), {
      params: { [constants.BROTLI_PARAM_QUALITY]: 0 },
    });
    const font = Buffer.concat([bytes.subarray(0, start), packed]);
    if (font.length >= 24) font.writeUInt32BE(packed.length, 20);
    let byteCount = 0;
    try {
      for (const table of woff2Tables(font, () => true).values()) byteCount += table.length;
    } catch (thrown) {
      expect(String(thrown)).toMatch(/^Error: it is /);
    }
    expect(byteCount).toBeLessThan(10 * plain.length);
    if (bytes.equals(plain)) expect(byteCount).toBeGreaterThan(plain.length / 2);
  });
  fc.assert(property, runs(300));
});

test("damaged Zstandard data is an error, and not an endless loop", async () => {
  const bytes = readFileSync("test/fixtures/geotiff/rgb-zstd-bigtiff.tif");
  const firstTile = bytes.indexOf(Buffer.of(0x28, 0xb5, 0x2f, 0xfd));
  // Past the frame's header and the block's.
  bytes.fill(0xff, firstTile + 9, firstTile + 30);
  const { source } = await (await openGeoTiff(fileInMemory(bytes), FROM)).tilesFor(1, false);
  await expect(source.loadTile(0, 0)).rejects.toThrow(/its Zstandard data is damaged/);
});

test("a small PNG that claims millions of columns is refused before it is decoded", async () => {
  const png = Buffer.from(PNGS[0]);
  png.writeUInt32BE(5_000_000, 16);
  await expect(decodeImage(kernels, withChecksums(png), boundsAt(0, 0, WIDTH, HEIGHT), FROM)).rejects.toThrow(
    /5000000 × 13 pixels is too large.*TRUESCALE_MAX_MAP_SIDE/,
  );
});
