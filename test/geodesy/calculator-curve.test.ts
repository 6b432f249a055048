import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { GeodeticCalculator } from "../../src/index.js";

const { WGS84 } = geographiclib.Geodesic;
const metresBetween = ([lon1, lat1]: number[], [lon2, lat2]: number[]) =>
  WGS84.Inverse(lat1, lon1, lat2, lon2).s12!;

function between(start: number[], end: number[], calculator = new GeodeticCalculator()) {
  calculator.setStartingGeographicPoint(start);
  calculator.setDestinationGeographicPoint(end);
  return calculator;
}

function linesOf(calculator: GeodeticCalculator, pointsBetween: number) {
  const geometry = calculator.getGeodeticCurveAsGeoJSON(pointsBetween);
  return geometry.type === "LineString" ? [geometry.coordinates] : geometry.coordinates;
}

test("by default ten points lie evenly between the ends, wrapped at the antimeridian", () => {
  const curve = between([175, 0], [-163, 0]).getGeodeticCurve();
  const longitudes = [175, 177, 179, -179, -177, -175, -173, -171, -169, -167, -165, -163];
  expect(curve).toEqual(
    longitudes.map((longitude) => ({ longitude: expect.closeTo(longitude, 10), latitude: 0 })),
  );
});

test("GeoJSON is cut at the latitude where the geodesic crosses", () => {
  // On a great circle, tan φ is a sinusoid in longitude.
  const [sin, tan] = [Math.sin, Math.tan].map((of) => (degrees: number) => of((degrees * Math.PI) / 180));
  const crossing = expect.closeTo(
    (Math.atan((tan(35) * sin(58) + tan(38) * sin(40)) / sin(98)) * 180) / Math.PI,
    11,
  );
  const sphere = new GeodeticCalculator({ radius: 6371000 });
  expect(between([140, 35], [-122, 38], sphere).getGeodeticCurveAsGeoJSON(0)).toEqual({
    type: "MultiLineString",
    coordinates: [
      [
        [140, 35],
        [180, crossing],
      ],
      [
        [-180, crossing],
        [-122, 38],
      ],
    ],
  });
});

test.each([
  ["over a pole", [10, 80], [-170, 70], "10 80, 10 90 | -170 90, -170 70"],
  ["over a pole, on to the antimeridian", [0, -80], [180, -70], "0 -80, 0 -90 | 180 -90, 180 -70"],
  ["from a pole", [-170, 90], [120, 60], "120 90, 120 60"],
  ["to a pole", [120, -60], [-170, -90], "120 -60, 120 -90"],
  ["from the antimeridian", [180, 0], [-170, 5], "-180 0, -170 5"],
  ["to the antimeridian", [170, 0], [-180, 5], "170 0, 180 5"],
  ["along the antimeridian", [180, 0], [-180, 5], "180 0, 180 5"],
  ["nowhere", [7, 46], [7, 46], "7 46, 7 46"],
])("a curve %s", (_, start, end, expected) => {
  const lines = linesOf(between(start, end), 0);
  expect(lines.map((line) => line.map((point) => point.join(" ")).join(", ")).join(" | ")).toBe(expected);
});

test("any curve, even round the globe, keeps its ends and its length, and never jumps across the map", () => {
  const angle = (limit: number) =>
    fc.oneof(
      fc.constantFrom(-limit, 0, limit, limit / 2),
      fc.integer({ min: -limit * 10, max: limit * 10 }).map((n) => n / 10),
    );
  const point = fc.tuple(angle(180), angle(90));
  const direction = fc.record({ azimuth: angle(180), kilometres: fc.integer({ min: 0, max: 100_000 }) });
  fc.assert(
    fc.property(point, fc.oneof(point, direction), fc.nat(6), (start, goal, pointsBetween) => {
      const calculator = between(start, Array.isArray(goal) ? goal : start);
      if (!Array.isArray(goal)) calculator.setDirection(goal.azimuth, 1000 * goal.kilometres);
      const lines = linesOf(calculator, pointsBetween);
      const segments = lines.flatMap((line) => line.slice(1).map((to, index) => [line[index], to]));
      const { longitude, latitude } = calculator.getDestinationGeographicPoint();

      expect(metresBetween(lines[0][0], start)).toBeLessThan(1e-6);
      expect(metresBetween(lines.at(-1)!.at(-1)!, [longitude, latitude])).toBeLessThan(1e-6);
      expect(segments.reduce((sum, [from, to]) => sum + metresBetween(from, to), 0)).toBeCloseTo(
        calculator.getOrthodromicDistance(),
        5,
      );
      for (const [from, to] of segments) {
        expect(Math.abs(to[0] - from[0])).toBeLessThan(180);
        expect(Math.max(Math.abs(from[0]), Math.abs(to[0]))).toBeLessThanOrEqual(180);
      }
      for (const [lon, lat] of lines.slice(1).map((line) => line[0]))
        expect(Math.min(180 - Math.abs(lon), 90 - Math.abs(lat))).toBeLessThan(1e-9);
    }),
    { numRuns: 2000 },
  );
});
