import { constants, deflateSync, inflateRawSync } from "node:zlib";
import CRC32 from "crc-32";
import fc from "fast-check";
import { expect, test } from "vitest";
import { boundsAt } from "../../src/drawing/bounds.js";
import { loadRasterKernels } from "../../src/kernels/raster.js";
import { decodeImage } from "../../src/raster/worker/image-decoder.js";
import { readPlainPng } from "../../src/raster/worker/png-decoder.js";
import { largestDifference, paintImage, readPng } from "../support/pictures.js";

const kernels = loadRasterKernels();
const { call, memory } = kernels;

const premultiplied = (pixels: ArrayLike<number>) =>
  Array.from(pixels, (value, index) =>
    index % 4 === 3 ? value : Math.round((value * pixels[index | 3]) / 255),
  );
const byte = fc.oneof(fc.constantFrom(0, 255), fc.nat(255));
const pixels = (count: number) =>
  fc.array(byte, { minLength: 4 * count, maxLength: 4 * count }).map(premultiplied);

async function decoded(bytes: Uint8Array, width: number, height: number) {
  const { address } = await decodeImage(kernels, bytes, boundsAt(0, 0, width, height), {
    origin: "source",
    place: "tile",
  });
  return memory.bytes(address, 4 * width * height);
}

test("compositing is source-over with opacity, at any width, and leaves the rest of the target alone", () => {
  const TARGET_WIDTH = 16;
  const cases = fc
    .integer({ min: 1, max: 13 })
    .chain((width) => fc.tuple(fc.constant(width), pixels(2 * width), pixels(2 * TARGET_WIDTH), byte));
  fc.assert(
    fc.property(cases, ([width, source, target, opacity]) => {
      const expected = target.map((value, index) => {
        const x = ((index >> 2) % TARGET_WIDTH) - 1;
        if (x < 0 || x >= width) return value;
        const at = 4 * (Math.floor(index / 4 / TARGET_WIDTH) * width + x);
        const faded = (channel: number) => Math.round((source[at + channel] * opacity) / 255);
        return faded(index % 4) + Math.round((value * (255 - faded(3))) / 255);
      });
      const [from, onto] = [source, target].map((values) => memory.store(Uint8Array.from(values)));
      call.composite(onto + 4, 4 * TARGET_WIDTH, from, 4 * width, width, 2, opacity);
      expect([...memory.bytes(onto, target.length)]).toEqual(expected);
    }),
    { numRuns: 300 },
  );
});

test("zlib inflates what the deflate kernel makes, and agrees with its checksum", () => {
  const zeros = fc
    .oneof(fc.nat(12), fc.integer({ min: 250, max: 270 }), fc.nat(70_000))
    .map((count) => new Uint8Array(count));
  const inputs = fc.array(
    fc.oneof(
      zeros,
      fc.uint8Array({ maxLength: 300, size: "max" }),
      fc.nat(40_000).map((count) => new Uint8Array(count).fill(255)),
    ),
    { maxLength: 12 },
  );
  fc.assert(
    fc.property(inputs, (pieces) => {
      const input = Buffer.concat(pieces);
      memory.reset();
      const [source, target, table] = [
        memory.store(input),
        memory.allocate(2 * input.length + 256),
        memory.allocate(1 << 18),
      ];
      const size = call.deflate(target, source, input.length, table);
      expect(size).toBeLessThanOrEqual(2 * input.length + 256);
      expect(
        inflateRawSync(memory.bytes(target, size), { finishFlush: constants.Z_SYNC_FLUSH }).equals(input),
      ).toBe(true);
      const zlibs = deflateSync(input);
      expect(call.adler32(1, source, input.length) >>> 0).toBe(zlibs.readUInt32BE(zlibs.length - 4));
    }),
    { numRuns: 300 },
  );
});

function pngFile(chunks: Record<string, Uint8Array | undefined>) {
  const word = (value: number) => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
  const parts = Object.entries({ ...chunks, IEND: new Uint8Array(0) }).flatMap(([type, data]) => {
    const body = data && Buffer.concat([Buffer.from(type), data]);
    return body ? [word(data.length), body, word(CRC32.buf(body))] : [];
  });
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...parts]);
}

const KINDS = [
  ...[1, 2, 4, 8].flatMap((depth) => [
    { name: "grey", type: 0, depth, channels: 1 },
    { name: "indexed", type: 3, depth, channels: 1 },
  ]),
  { name: "RGB", type: 2, depth: 8, channels: 3 },
  { name: "RGBA", type: 6, depth: 8, channels: 4 },
];

test.each(KINDS)(
  "$name PNGs of depth $depth decode as libpng decodes them, with every filter",
  async ({ type, depth, channels }) => {
    const HEIGHT = 7;
    const bytes = (count: number) => fc.uint8Array({ minLength: count, maxLength: count });
    const files = fc.integer({ min: 1, max: 37 }).chain((width) => {
      // Any bytes at all are valid filtered rows.
      const row = fc
        .tuple(fc.nat(4), bytes(Math.ceil((width * channels * depth) / 8)))
        .map(([filter, data]) => [filter, ...data]);
      const transparency =
        type === 3
          ? bytes(1 << (depth - 1))
          : type === 0
            ? fc.constant(Uint8Array.of(0, 1))
            : fc.constant(undefined);
      return fc.tuple(
        fc.constant(width),
        fc.array(row, { minLength: HEIGHT, maxLength: HEIGHT }),
        bytes(3 << depth),
        fc.option(transparency, { nil: undefined }),
      );
    });
    await fc.assert(
      fc.asyncProperty(files, async ([width, rows, palette, tRNS]) => {
        const IHDR = Uint8Array.of(0, 0, 0, width, 0, 0, 0, HEIGHT, depth, type, 0, 0, 0);
        const png = pngFile({
          IHDR,
          PLTE: type === 3 ? palette : undefined,
          tRNS,
          IDAT: deflateSync(Uint8Array.from(rows.flat())),
        });
        expect(readPlainPng(png)).toBeDefined();
        expect([...(await decoded(png, width, HEIGHT))]).toEqual(premultiplied((await readPng(png)).data));
      }),
      { numRuns: 30 },
    );
  },
);

test("a PNG too large for one piece carries its filters from piece to piece", async () => {
  const png = await paintImage(701, 403, (x, y) => [x % 256, (x * y) % 256, y % 256, 255 - (x % 200)])
    .png({ adaptiveFiltering: true })
    .toBuffer();
  expect(largestDifference(await decoded(png, 701, 403), premultiplied((await readPng(png)).data))).toBe(0);
});

test("the other kinds of image decode too, and a cut-off one of any kind is an error", async () => {
  const image = () => paintImage(64, 48, (x, y) => [2 * x + 60, 3 * y + 20, 100]);
  const kinds = [
    image().png(),
    image().png({ progressive: true }),
    image().toColourspace("rgb16").png(),
    image().jpeg({ quality: 98 }),
    image().webp({ lossless: true }),
    image().tiff({ compression: "lzw" }),
  ];
  const expected = await image().raw().toBuffer();
  for (const bytes of await Promise.all(kinds.map((kind) => kind.toBuffer()))) {
    expect(largestDifference(await decoded(bytes, 64, 48), expected)).toBeLessThanOrEqual(6);
    await expect(decoded(bytes.subarray(0, Math.floor(bytes.length * 0.7)), 64, 48)).rejects.toThrow(
      /^tile: the image is cut off or damaged/,
    );
  }
});
