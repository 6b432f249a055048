import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { trueScales } from "../../src/index.js";

const RADIUS_M = 6378137;
const toDegrees = (radians: number) => (radians * 180) / Math.PI;

/** Ground metres per map metre at a northing, measured along a short geodesic. */
function measure(northingM: number, azimuthDeg: number) {
  const [dx, dy] = [Math.sin, Math.cos].map((part) => 50 * part((azimuthDeg * Math.PI) / 180));
  const latitude = (y: number) => toDegrees(Math.atan(Math.sinh(y / RADIUS_M)));
  const { WGS84 } = geographiclib.Geodesic;
  return (
    WGS84.Inverse(latitude(northingM - dy), 0, latitude(northingM + dy), toDegrees((2 * dx) / RADIUS_M))
      .s12! / 100
  );
}

test("the centre, least and greatest are those that geodesics measure all over the sheet", () => {
  const view = fc.tuple(
    fc.integer({ min: -540, max: 540 }),
    fc.integer({ min: -8000, max: 8000 }).map((n) => n / 100),
    fc.integer({ min: 1, max: 20_000_000 }),
    fc.integer({ min: 0, max: 800 }),
    fc.integer({ min: 0, max: 800 }),
    fc.integer({ min: -720, max: 720 }),
  );
  fc.assert(
    fc.property(fc.array(view, { minLength: 1, maxLength: 3 }), (views) => {
      const scales = trueScales(Float64Array.from(views.flat()));
      expect(scales).toHaveLength(4 * views.length);
      views.forEach(([, latitude, nominal, widthMm, heightMm, rotationDeg], row) => {
        const centreM = RADIUS_M * Math.asinh(Math.tan((latitude * Math.PI) / 180));
        const turnRad = (rotationDeg * Math.PI) / 180;
        const parts = [-0.5, -0.25, 0, 0.25, 0.5];
        const northings = parts.flatMap((across) =>
          parts.map(
            (up) =>
              centreM +
              (nominal / 1000) * (across * widthMm * Math.sin(turnRad) + up * heightMm * Math.cos(turnRad)),
          ),
        );
        if (Math.min(...northings) * Math.max(...northings) < 0) northings.push(0);
        const all = northings.flatMap((y) => [0, 30, 90, 135].map((azimuth) => measure(y, azimuth)));
        [measure(centreM, 90), measure(centreM, 0), Math.min(...all), Math.max(...all)].forEach(
          (ground, column) => expect(scales[4 * row + column] / (nominal * ground)).toBeCloseTo(1, 8),
        );
      });
    }),
  );
});

test("a sheet of no size has only its centre's scales, and a pole has none", () => {
  const [east, north, least, greatest] = trueScales(Float64Array.of(0, 60, 1, 0, 0, 0));
  // By GeodSolve, 0.001° going east at 60° N is 55.8000016 m, which Web Mercator makes 111.3194908.
  expect(east).toBeCloseTo(55.8000016 / 111.3194908, 8);
  expect([least, greatest]).toEqual([north, east]);
  expect([...trueScales(Float64Array.of(0, -90, 1000, 200, 200, 0))]).toEqual([0, 0, 0, 0]);
});

test("a bad row gives NaN and leaves its neighbours alone", () => {
  const good = [7, 47, 25000, 210, 297, 15];
  const alone = [...trueScales(Float64Array.from(good))];
  const faults = [
    ...good.flatMap((_, column) => [
      [column, NaN],
      [column, Infinity],
    ]),
    [1, -90.001],
    [2, 0],
    [3, -1],
    [4, -1],
  ];
  expect(alone.every((denominator) => denominator > 0)).toBe(true);
  for (const [column, value] of faults) {
    const bad = good.with(column, value);
    const none = [NaN, NaN, NaN, NaN];
    expect([...trueScales(Float64Array.of(...bad, ...good, ...good, ...bad))]).toEqual([
      ...none,
      ...alone,
      ...alone,
      ...none,
    ]);
  }
});
