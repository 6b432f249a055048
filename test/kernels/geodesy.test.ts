import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { mercatorForward, mercatorInverse, orthodromicDistances } from "../../src/index.js";
import { mercatorForwardUnwrapped } from "../../src/kernels/geodesy.js";
import oracle from "../fixtures/distances.json";
import northings from "../fixtures/northings.json";
import { largestDifference } from "../support/pictures.js";

const RADIUS_M = 6378137;
const degrees = (limit: number) =>
  fc.oneof(
    fc.double({ min: -limit, max: limit, noNaN: true }),
    fc.integer({ min: -limit * 1e6, max: limit * 1e6 }).map((n) => n / 1e6),
  );

test.each([...new Set(oracle.rows.map(({ kind }) => kind))])(
  "%s pairs are within a micrometre of GeodSolve",
  (kind) => {
    const rows = oracle.rows.filter((row) => row.kind === kind);
    const metres = orthodromicDistances(Float64Array.from(rows.flatMap(({ pair }) => pair)));
    expect(
      largestDifference(
        metres,
        rows.map((row) => row.metres),
      ),
    ).toBeLessThan(1e-6);
  },
);

test("any number of pairs, odd or even, agrees with geographiclib-geodesic", () => {
  const pair = fc.tuple(degrees(540), degrees(90), degrees(540), degrees(90));
  fc.assert(
    fc.property(fc.array(pair, { maxLength: 9 }), (pairs) => {
      const expected = pairs.map(
        ([lon1, lat1, lon2, lat2]) => geographiclib.Geodesic.WGS84.Inverse(lat1, lon1, lat2, lon2).s12!,
      );
      expect(largestDifference(orthodromicDistances(Float64Array.from(pairs.flat())), expected)).toBeLessThan(
        1e-6,
      );
    }),
    { numRuns: 2000 },
  );
});

test("pairs at any remove from the antipode agree with geographiclib-geodesic", () => {
  const offset = fc
    .tuple(fc.integer({ min: -3000, max: 3000 }), fc.integer({ min: 3, max: 14 }))
    .map(([digits, places]) => digits / 10 ** places);
  const latitude = fc.oneof(
    fc.integer({ min: -90, max: 90 }),
    offset,
    offset.map((deg) => 90 - Math.abs(deg)),
  );
  fc.assert(
    fc.property(latitude, offset, offset, (lat1, east, north) => {
      const [lon2, lat2] = [180 + east, Math.max(-90, Math.min(90, north - lat1))];
      const [metres] = orthodromicDistances(Float64Array.of(0, lat1, lon2, lat2));
      expect(Math.abs(metres - geographiclib.Geodesic.WGS84.Inverse(lat1, 0, lat2, lon2).s12!)).toBeLessThan(
        1e-6,
      );
    }),
    { numRuns: 5000 },
  );
});

test("a picometre off the equator, the distance is still that along it", () => {
  // The triangle inequality says so. GeodSolve 2.1 is 0.13 mm short here.
  const [metres] = orthodromicDistances(Float64Array.of(0, 0, 179.39648626964714, 7.449992824501162e-18));
  expect(metres).toBeCloseTo((RADIUS_M * 179.39648626964714 * Math.PI) / 180, 6);
});

test("a batch longer than the kernels' block keeps its order", () => {
  const count = 5001;
  const pairs = Float64Array.from({ length: 4 * count }, (_, index) =>
    index % 4 === 2 ? (index >> 2) / 100 : 0,
  );
  const alongEquator = Array.from({ length: count }, (_, row) => (RADIUS_M * (row / 100) * Math.PI) / 180);
  expect(largestDifference(orthodromicDistances(pairs), alongEquator)).toBeLessThan(1e-6);
  const points = Float64Array.from(alongEquator.flatMap((x) => [x, 0]));
  expect(
    largestDifference(
      mercatorInverse(points),
      alongEquator.flatMap((_, row) => [row / 100, 0]),
    ),
  ).toBeLessThan(1e-11);
});

test("a bad row gives NaN and leaves its neighbour alone", () => {
  for (const bad of [
    [NaN, 0, 0, 0],
    [0, 0, 0, NaN],
    [0, 90.001, 0, 0],
    [0, 0, Infinity, 0],
  ]) {
    expect([...orthodromicDistances(Float64Array.of(...bad, 0, 0, 90, 0))]).toEqual([
      NaN,
      expect.closeTo((RADIUS_M * Math.PI) / 2, 6),
    ]);
  }
  expect([...mercatorInverse(Float64Array.of(NaN, 5, 0, 0, 5, NaN))]).toEqual([NaN, NaN, 0, 0, NaN, NaN]);
});

test("inverse Mercator is the Gudermannian function, for any number of points", () => {
  const metres = fc.integer({ min: -2e9, max: 2e9 }).map((centimetres) => centimetres / 100);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(metres, fc.oneof(metres, fc.double({ noNaN: true }))), { maxLength: 9 }),
      (points) => {
        const expected = points
          .flatMap(([x, y]) => [x / RADIUS_M, Math.atan(Math.sinh(y / RADIUS_M))])
          .map((radians) => (radians * 180) / Math.PI);
        expect(largestDifference(mercatorInverse(Float64Array.from(points.flat())), expected)).toBeLessThan(
          1e-11,
        );
      },
    ),
    { numRuns: 1000 },
  );
});

test("longitudes wrap, but the edges of the world stay apart", () => {
  const half = Math.PI * RADIUS_M;
  const [east, , west, , beyond] = mercatorInverse(Float64Array.of(half, 0, -half, 0, 1.5 * half, 0));
  expect(largestDifference([east, west, beyond], [180, -180, -90])).toBeLessThan(1e-11);
});

test("northings are right to 1e-15 of their value from the equator to the poles, and lead back", () => {
  const projected = mercatorForward(
    Float64Array.from(northings.rows.flatMap(({ latitude }) => [0, latitude])),
  );
  const back = mercatorInverse(Float64Array.from(northings.rows.flatMap(({ metres }) => [0, metres])));
  northings.rows.forEach(({ latitude, metres }, row) => {
    expect(Math.abs(projected[2 * row + 1] - metres)).toBeLessThanOrEqual(1e-15 * Math.abs(metres));
    expect(Math.abs(back[2 * row + 1] - latitude)).toBeLessThan(1e-13);
  });
});

test("Mercator there and back holds in every row of the kernels' tables", () => {
  // Steps of 0.2% in the distance from the pole, down to the last double.
  const latitudes = Array.from({ length: 18_000 }, (_, step) => 90 - 90 * 0.998 ** step);
  const points = Float64Array.from(latitudes.flatMap((latitude) => [latitude * 2, -latitude]));
  const projected = mercatorForward(points);
  const expected = latitudes.flatMap((latitude) => [
    (RADIUS_M * latitude * Math.PI) / 90,
    RADIUS_M * Math.log(Math.tan(((90 - latitude) * Math.PI) / 360)),
  ]);
  expect(largestDifference(projected, expected)).toBeLessThan(2e-7);
  expect(largestDifference(mercatorInverse(projected), points)).toBeLessThan(1e-11);
});

test("forward Mercator wraps longitudes of any size, keeps ±180° apart, and puts the poles at infinity", () => {
  // 1e20 and 1e22 are exact doubles, and both leave 280 when divided by 360.
  const longitudes = [180, -180, 190, -550, 720, 1e20, -1e22];
  const projected = mercatorForward(Float64Array.from(longitudes.flatMap((longitude) => [longitude, 0])));
  const expected = [180, -180, -170, 170, 0, -80, 80].flatMap((deg) => [(RADIUS_M * deg * Math.PI) / 180, 0]);
  expect(largestDifference(projected, expected)).toBeLessThan(1e-8);
  expect([...mercatorForward(Float64Array.of(0, 90, 0, -90))]).toEqual([0, Infinity, 0, -Infinity]);
  expect([...mercatorInverse(Float64Array.of(0, Infinity, 0, -Infinity))]).toEqual([0, 90, 0, -90]);
});

test.each([mercatorForward, mercatorForwardUnwrapped])("%o gives NaN for a bad row alone", (project) => {
  for (const bad of [
    [NaN, 0],
    [0, NaN],
    [0, 90.01],
    [0, -Infinity],
    [Infinity, 0],
  ]) {
    expect([...project(Float64Array.of(...bad, 0, 0, 0, 0, ...bad))]).toEqual([
      NaN,
      NaN,
      0,
      0,
      0,
      0,
      NaN,
      NaN,
    ]);
  }
});

test("for drawing, longitudes run on and the poles are finite", () => {
  const farthestM = RADIUS_M * Math.log(1 / Math.tan(((90 - 89.9999) * Math.PI) / 360));
  const halfM = Math.PI * RADIUS_M;
  const projected = mercatorForwardUnwrapped(Float64Array.of(270, 90, -540, -90.0005, 0, 45));
  const expected = [1.5 * halfM, farthestM, -3 * halfM, -farthestM, 0, northings.rows[0].metres];
  expect(largestDifference(projected, expected)).toBeLessThan(1e-7);
});

test("input of the wrong shape says what is expected", () => {
  expect(() => orthodromicDistances(new Float64Array(5))).toThrow(/holds 5 numbers.*lon1, lat1, lon2, lat2/);
  expect(() => mercatorInverse([1, 2] as never)).toThrow(/not a Float64Array/);
});
