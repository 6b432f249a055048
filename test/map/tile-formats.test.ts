// The PNGs are written here from the specification, so what they hold is known without any decoder.
import { deflateSync } from "node:zlib";
import crc32 from "crc-32";
import sharp from "sharp";
import { expect, test } from "vitest";
import { failureOf, mapPicture } from "../support/apps.js";
import { largestDifference, paintImage } from "../support/pictures.js";

/** Odd, so that rows of under 8 bits end inside a byte. */
const SIDE = 13;
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** First column and row, then the steps. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
const range = (count: number) => Array.from({ length: count }, (_, index) => index);

/** Under a name that says nothing of its format. */
function printTile(bytes: Uint8Array, side = SIDE) {
  const grid = { maxExtent: [0, 0, side, side], resolutions: [1], tileSize: [side, side] };
  const layers = [{ type: "osm", baseURL: "t", imageExtension: "bin", ...grid }];
  return mapPicture({ width: side, height: side, bbox: grid.maxExtent, layers }, { "t/0/0/0.bin": bytes });
}

function chunk(type: string, data: Uint8Array | number[]) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  const whole = Buffer.alloc(body.length + 8);
  whole.writeUInt32BE(data.length);
  body.copy(whole, 4);
  whole.writeInt32BE(crc32.buf(body), body.length + 4);
  return whole;
}

function packed(samples: number[], depth: number) {
  const bits = samples.map((sample) => sample.toString(2).padStart(depth, "0")).join("");
  return bits.match(/.{1,8}/g)!.map((byte) => parseInt(byte.padEnd(8, "0"), 2));
}

function pngOf(colorType: number, depth: number, isInterlaced: boolean, hasKey: boolean, extra: Buffer) {
  const most = 2 ** depth - 1;
  const samplesAt = (x: number, y: number) =>
    range(CHANNELS[colorType]).map((channel) => (x * 4099 + y * 9001 + channel * 20011) % (most + 1));
  const entry = (index: number) => [index, 255 - index, (index * 7) % 256, hasKey ? (index * 85) % 256 : 255];
  const key = samplesAt(1, 2);
  const rows = (isInterlaced ? ADAM7 : [[0, 0, 1, 1]]).flatMap(([left, top, across, down]) =>
    range(SIDE)
      .filter((y) => y % down === top)
      .flatMap((y) => [
        0,
        ...packed(
          range(SIDE)
            .filter((x) => x % across === left)
            .flatMap((x) => samplesAt(x, y)),
          depth,
        ),
      ]),
  );
  const palette = colorType === 3 ? range(most + 1).map(entry) : [];
  const bytes = Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", [...packed([SIDE, SIDE], 32), depth, colorType, 0, 0, Number(isInterlaced)]),
    extra,
    ...(colorType === 3
      ? [
          chunk(
            "PLTE",
            palette.flatMap((color) => color.slice(0, 3)),
          ),
        ]
      : []),
    ...(hasKey ? [chunk("tRNS", colorType === 3 ? palette.map((color) => color[3]) : packed(key, 16))] : []),
    chunk("IDAT", deflateSync(Buffer.from(rows))),
    chunk("IEND", []),
  ]);
  const colorAt = (x: number, y: number) => {
    const samples = samplesAt(x, y);
    if (colorType === 3) return entry(samples[0]);
    const values = samples.map((sample) => (255 * sample) / most);
    const alpha = colorType >= 4 ? values.pop()! : hasKey && String(samples) === String(key) ? 0 : 255;
    return [...(values.length === 1 ? [values[0], values[0], values[0]] : values), alpha];
  };
  return {
    bytes,
    pixels: range(SIDE * SIDE).flatMap((index) => colorAt(index % SIDE, Math.floor(index / SIDE))),
  };
}

/** The colour of a nearly clear pixel cannot be seen, and does not survive compositing. */
const premultiplied = (pixels: ArrayLike<number>) =>
  Array.from(pixels, (value, index) => (index % 4 === 3 ? value : (value * pixels[index | 3]) / 255));

const KINDS = Object.entries({
  0: [1, 2, 4, 8, 16],
  2: [8, 16],
  3: [1, 2, 4, 8],
  4: [8, 16],
  6: [8, 16],
}).flatMap(([type, depths]) => depths.map((depth) => [Number(type), depth]));

test.each(KINDS)(
  "a PNG of colour type %i and depth %i is exact, however it is laid out, whatever its gamma or profile",
  async (type, depth) => {
    const { icc } = await sharp(
      await paintImage(1, 1, () => [0, 0, 0])
        .withIccProfile("p3")
        .png()
        .toBuffer(),
    ).metadata();
    const tones = [
      chunk("gAMA", packed([100_000], 32)),
      chunk("iCCP", [...Buffer.from("p3\0\0"), ...deflateSync(icc!)]),
    ];
    for (const isInterlaced of [false, true])
      for (const hasKey of type < 4 ? [false, true] : [false])
        for (const tone of tones.slice(0, type & 2 ? 2 : 1)) {
          const { bytes, pixels } = pngOf(type, depth, isInterlaced, hasKey, tone);
          const difference = largestDifference(
            premultiplied((await printTile(bytes)).data),
            premultiplied(pixels),
          );
          // From 16 bits, both a colour and its alpha are rounded before they are multiplied.
          expect(difference, JSON.stringify({ isInterlaced, hasKey })).toBeLessThanOrEqual(
            depth === 16 ? 2.5 : 1,
          );
        }
  },
);

const ORANGE = [200, 120, 60, 255];
/** Its inks, 0, 125, 218 and 52, in sRGB by Pillow 9.4's ImageCms, with libvips' CMYK profile and perceptual intent. */
const ORANGE_IN_INKS = [198, 115, 46, 255];
const GREY = [128, 128, 128, 255];
const halves = (color: number[]) => paintImage(32, 32, (x) => (x < 16 ? color : [255, 255, 255, 0]));

test.each([
  ["JPEG", halves(ORANGE).removeAlpha().jpeg({ quality: 95 }), ORANGE, 255, 3],
  ["progressive JPEG", halves(ORANGE).removeAlpha().jpeg({ quality: 95, progressive: true }), ORANGE, 255, 3],
  ["grey JPEG", halves(GREY).removeAlpha().toColourspace("b-w").jpeg(), GREY, 255, 2],
  [
    "CMYK JPEG",
    halves(ORANGE).removeAlpha().toColourspace("cmyk").jpeg({ quality: 95 }),
    ORANGE_IN_INKS,
    255,
    3,
  ],
  ["lossy WebP", halves(ORANGE).webp({ quality: 95 }), ORANGE, 0, 4],
  ["lossless WebP", halves(ORANGE).webp({ lossless: true }), ORANGE, 0, 0],
  ["GIF", halves(ORANGE).gif(), ORANGE, 0, 0],
  ["TIFF", halves(ORANGE).tiff({ compression: "lzw" }), ORANGE, 0, 0],
  ["tiled BigTIFF", halves(ORANGE).tiff({ compression: "deflate", tile: true, bigtiff: true }), ORANGE, 0, 0],
])(
  "a tile in %s prints, and fails the job if it is cut off",
  async (_, image, color, rightAlpha, tolerance) => {
    const bytes = await image.toBuffer();
    const picture = await printTile(bytes, 32);
    expect(largestDifference(picture.at(4, 16), color)).toBeLessThanOrEqual(tolerance);
    expect(picture.at(28, 16)[3]).toBe(rightAlpha);
    expect(await failureOf(printTile(bytes.subarray(0, Math.floor(0.8 * bytes.length)), 32))).toMatch(
      /cut off or damaged/,
    );
  },
);
