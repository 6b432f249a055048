import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { boundsAt } from "../../src/drawing/bounds.js";
import {
  chain,
  inverse,
  rotation,
  scaling,
  transformPoint,
  translation,
  type Matrix,
} from "../../src/drawing/matrix.js";
import type { Resampling } from "../../src/drawing/raster.js";
import { paintMarks } from "../support/painting.js";
import { largestDifference, paintImage } from "../support/pictures.js";

type Source = (x: number, y: number) => number[];

const SOURCE_SIDE = 400;

/** Sharp detail in every channel, so that any wrong neighbour or weight shows. */
const busy: Source = (x, y) => [
  (x * 37 + y * 11) % 256,
  (x * y * 7) % 256,
  (x + y) % 2 ? 40 : 220,
  128 + ((x * 13 + y * 29) % 128),
];
const premultiplied = ([red, green, blue, alpha]: number[]) =>
  [red, green, blue].map((value) => (value * alpha) / 255).concat(alpha);

function warp(
  source: Source,
  transform: Matrix,
  resampling: Resampling,
  [width, height]: number[],
  tileSide = 61,
  side = SOURCE_SIDE,
) {
  const grid = { widthPx: side, heightPx: side, tileWidthPx: tileSide, tileHeightPx: tileSide, gutterPx: 0 };
  const loadTile = async (column: number, row: number) => {
    const [left, top] = [column * tileSide, row * tileSide];
    const image = paintImage(Math.min(tileSide, side - left), Math.min(tileSide, side - top), (x, y) =>
      source(left + x, top + y),
    );
    return {
      kind: "image",
      bytes: await image.png().toBuffer(),
      from: { origin: "source", place: "test" },
    } as const;
  };
  const raster = {
    widthPx: width,
    heightPx: height,
    layers: [{ source: { grid, loadTile }, transform, resampling, opacity: 1 }],
  };
  return paintMarks(width, height, [{ kind: "raster", box: boundsAt(0, 0, width, height), raster }]);
}

/** The plain reference: a separable filter over premultiplied source pixels. */
function filtered(
  source: Source,
  u: number,
  v: number,
  reach: number,
  weightX: (distance: number) => number,
  weightY = weightX,
) {
  const sum = [0, 0, 0, 0];
  for (let y = Math.floor(v - reach); y <= v + reach; y++) {
    for (let x = Math.floor(u - reach); x <= u + reach; x++) {
      const weight = weightX(Math.abs(x + 0.5 - u)) * weightY(Math.abs(y + 0.5 - v));
      premultiplied(source(x, y)).forEach((value, channel) => (sum[channel] += value * weight));
    }
  }
  return sum.map((value) => Math.max(Math.min(value, sum[3], 255), 0));
}

const tent = (distance: number) => Math.max(1 - distance, 0);
const catmullRom = (d: number) =>
  d < 1 ? 1.5 * d ** 3 - 2.5 * d ** 2 + 1 : d < 2 ? -0.5 * d ** 3 + 2.5 * d ** 2 - 4 * d + 2 : 0;
const shareOfBox = (side: number) => (distance: number) =>
  Math.max(Math.min(side / 2 + 0.5 - distance, 1), 0) / side;

const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((step) => low + ((high - low) * step) / 1e6);
const sizes = fc.tuple(fc.integer({ min: 1, max: 141 }), fc.integer({ min: 1, max: 9 }));

/** Mirrored or not, sheared, stretched and turned, with the middle of the source on the middle of the output. */
function warps(zoom: fc.Arbitrary<number>, size: fc.Arbitrary<number[]> = sizes) {
  return fc
    .tuple(size, zoom, zoom, between(0, 7), between(-0.2, 0.2), fc.constantFrom(1, -1))
    .map(([size, x, y, angle, shear, mirror]) => {
      const linear = chain(scaling(x * mirror, y), [1, 0, shear, 1, 0, 0], rotation(angle));
      return {
        size,
        transform: chain(translation(-200.3, -199.6), linear, translation(size[0] / 2, size[1] / 2)),
      };
    });
}

async function expectFilter(
  resampling: Resampling,
  cases: ReturnType<typeof warps>,
  reference: (u: number, v: number, toSource: Matrix) => number[] | undefined,
  tolerance: number,
) {
  await fc.assert(
    fc.asyncProperty(cases, async ({ size, transform }) => {
      const picture = await warp(busy, transform, resampling, size);
      let worst = 0;
      for (let index = 0; index < size[0] * size[1]; index++) {
        const [x, y] = [index % size[0], Math.floor(index / size[0])];
        const expected = reference(
          ...transformPoint(inverse(transform), x + 0.5, y + 0.5),
          inverse(transform),
        );
        if (expected) worst = Math.max(worst, largestDifference(premultiplied(picture.at(x, y)), expected));
      }
      expect(worst).toBeLessThan(tolerance);
    }),
    { numRuns: 25 },
  );
}

// Rounding to bytes happens three times (premultiplying, filtering, dividing alpha out), at half a level each.
describe("under any affine transform, at any width, across tile borders", () => {
  test("nearest takes the pixel under the centre", () => {
    const isOnBorder = (value: number) => Math.abs(value - Math.round(value)) < 0.005;
    const nearest = (u: number, v: number) =>
      isOnBorder(u) || isOnBorder(v) ? undefined : premultiplied(busy(Math.floor(u), Math.floor(v)));
    return expectFilter("nearest", warps(between(0.5, 6)), nearest, 1.01);
  });

  test("bilinear matches a tent filter", () => {
    // Its weights are in 256ths, which adds up to two levels between pixels of opposite extremes.
    return expectFilter("bilinear", warps(between(1.05, 6)), (u, v) => filtered(busy, u, v, 1, tent), 3.5);
  });

  test("bicubic matches Catmull-Rom", () =>
    expectFilter("bicubic", warps(between(1.05, 6)), (u, v) => filtered(busy, u, v, 2, catmullRom), 2));

  test.each(["auto", "bilinear", "bicubic"] as const)(
    "%s averages the area when it shrinks",
    (resampling) => {
      const average = (u: number, v: number, [a, b, c, d]: Matrix) => {
        const [width, height] = [Math.hypot(a, c), Math.hypot(b, d)];
        return filtered(busy, u, v, Math.max(width, height), shareOfBox(width), shareOfBox(height));
      };
      const small = fc.tuple(fc.integer({ min: 1, max: 35 }), fc.integer({ min: 1, max: 5 }));
      return expectFilter(resampling, warps(between(0.12, 0.9), small), average, 1.6);
    },
  );
});

test("a fine chequerboard shrinks to an even grey, however far", async () => {
  const chequers: Source = (x, y) => Array(3).fill((x + y) % 2 ? 255 : 0);
  for (const side of [100, 7, 1]) {
    const { data } = await warp(chequers, scaling(side / SOURCE_SIDE), "auto", [side, side]);
    expect(
      largestDifference(
        data,
        data.map((_, index) => (index % 4 === 3 ? 255 : 128)),
      ),
    ).toBeLessThanOrEqual(1);
  }
});

test.each(["nearest", "bilinear", "bicubic"] as const)(
  "with %s, how a source is cut into tiles leaves no trace",
  async (resampling) => {
    for (const zoom of [0.7, 1.6]) {
      const transform = chain(translation(-200, -200), scaling(zoom), rotation(0.3), translation(150, 140));
      const [tiled, whole] = await Promise.all(
        [23, SOURCE_SIDE].map((tileSide) => warp(busy, transform, resampling, [301, 277], tileSide)),
      );
      expect(largestDifference(tiled.data, whole.data)).toBe(0);
    }
  },
);

test("flat colour stays exactly flat across tiles, blocks, strips and bands", async () => {
  const transform = chain(translation(-200, -200), scaling(19), rotation(0.26), translation(2500, 650));
  const { data } = await warp(() => [10, 120, 250], transform, "bilinear", [5001, 1301]);
  expect(new Set(new Uint32Array(data.buffer, data.byteOffset, data.length / 4))).toEqual(
    new Set([0xfffa780a]),
  );
});

test.each(["bilinear", "bicubic"] as const)(
  "with %s, the black of clear pixels never darkens an edge",
  async (resampling) => {
    const spots: Source = (x, y) => (x % 9 < 4 && y % 7 < 3 ? [255, 255, 255, 255] : [0, 0, 0, 0]);
    for (const zoom of [0.6, 3.3]) {
      const picture = await warp(spots, chain(scaling(zoom), rotation(0.2)), resampling, [99, 99]);
      const edges = Array.from({ length: 99 * 99 }, (_, index) => picture.at(index % 99, index / 99)).filter(
        ([, , , alpha]) => alpha > 0 && alpha < 255,
      );
      expect(edges.length).toBeGreaterThan(500);
      expect(new Set(edges.flatMap((pixel) => pixel.slice(0, 3)))).toEqual(new Set([255]));
    }
  },
);

test("an enlarged picture is solid right up to its edge, and covers its own area", async () => {
  const upright = await warp(
    () => [0, 0, 0],
    chain(scaling(20), translation(10, 10)),
    "bilinear",
    [99, 99],
    2,
    2,
  );
  expect(upright.inkIn()).toMatchObject({ amount: 1600, extent: [10, 10, 50, 50] });
  const turned = await warp(
    () => [0, 0, 0],
    chain(scaling(20), rotation(0.5), translation(40, 10)),
    "bilinear",
    [99, 99],
    2,
    2,
  );
  expect(Math.abs(turned.inkIn().amount - 1600)).toBeLessThan(2);
});

test("by default, pixels of the output's own size are copied, not blurred, when they lie between its pixels", async () => {
  const opaque: Source = (x, y) => busy(x, y).slice(0, 3);
  const picture = await warp(opaque, translation(-20.3, -30.4), "auto", [5, 1]);
  expect([...picture.data]).toEqual([20, 21, 22, 23, 24].flatMap((x) => [...opaque(x, 30), 255]));
});
