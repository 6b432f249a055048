import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { mercatorInverse, orthodromicDistances } from "../../src/index.js";
import oracle from "../fixtures/distances.json";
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

test("input of the wrong shape says what is expected", () => {
  expect(() => orthodromicDistances(new Float64Array(5))).toThrow(/holds 5 numbers.*lon1, lat1, lon2, lat2/);
  expect(() => mercatorInverse([1, 2] as never)).toThrow(/not a Float64Array/);
});
