import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { requestReading } from "../../src/app/request.js";
import { routePages } from "../../src/map/atlas/route-pages.js";
import { northOnPaperRad } from "../../src/map/north-arrow.js";
import { Warnings } from "../../src/warnings.js";
import {
  crsOf,
  depthPt,
  featureIn,
  frameWith,
  HEIGHT,
  METRES_PER_POINT,
  onGround,
  scaleError,
  TRUE_FRAMES,
  UNIT_SCALE,
  WGS84,
  WIDTH,
  withViews,
  type Options,
} from "../support/sheets.js";

const reading = requestReading(false);
const AUTO = { crs: "CRS:84", sheet: "auto" };

function along(lines: number[][], more = {}, options: Options = {}, linesCrs = options.crs ?? "EPSG:3857") {
  const paging = {
    scaleDenominator: UNIT_SCALE,
    overlapPt: 0,
    marginPt: 0,
    isNorthUp: false,
    reading,
    routeReading: reading,
    ...more,
  };
  return withViews(
    routePages([featureIn(crsOf(linesCrs), { lines })], frameWith(options), paging, new Warnings()),
  );
}

const rotations = (pages: ReturnType<typeof along>) => pages.map(({ sheet }) => sheet.rotationDeg);
const heading = (azimuthDeg: number, length: number) => [
  0,
  0,
  length * Math.sin((azimuthDeg * Math.PI) / 180),
  length * Math.cos((azimuthDeg * Math.PI) / 180),
];

describe("a straight route", () => {
  test.each([
    // Each sheet holds 500 less its margins, and each but the first loses what the margins lack of the overlap.
    [2000, 0, 0, 4],
    [2001, 0, 0, 5],
    [1840, 20, 40, 4],
    [1841, 20, 40, 5],
    [1660, 20, 100, 4],
    [1661, 20, 100, 5],
  ])(
    "of %d pt, with a margin of %d and an overlap of %d, takes %d sheets",
    (length, marginPt, overlapPt, count) => {
      expect(along([heading(60, length)], { marginPt, overlapPt })).toHaveLength(count);
    },
  );

  test.each([
    [90, 0, "right", "left"],
    [60, 30, "right", "left"],
    [135, -45, "right", "left"],
    [270, 0, "left", "right"],
    [200, 70, "left", "right"],
  ] as const)(
    "that heads %d° turns its sheets by %d°, never upside down, and goes on to the %s",
    (azimuthDeg, rotationDeg, on, back) => {
      const pages = along([heading(azimuthDeg, 1400)]);
      expect(rotations(pages)).toEqual([rotationDeg, rotationDeg, rotationDeg]);
      expect(pages.map(({ name }) => name)).toEqual(["1", "2", "3"]);
      expect(pages[1].neighbours).toEqual({ top: -1, bottom: -1, [on]: 2, [back]: 0 });
    },
  );

  test("runs up a portrait sheet", () => {
    const pages = along([heading(20, 1400)], {}, { widthPt: 300, heightPt: 500 });
    expect(rotations(pages)).toEqual([-20, -20, -20]);
    expect(pages[1].neighbours).toEqual({ top: 2, bottom: 0, left: -1, right: -1 });
  });

  test("takes more sheets with north up, whatever the map's rotation", () => {
    expect(rotations(along([heading(0, 1400)], { isNorthUp: true }, { rotationDeg: 40 }))).toEqual([
      0, 0, 0, 0, 0,
    ]);
  });

  test("shares its end between the last two sheets", () => {
    const [first, second] = along([heading(90, 520)]).map(({ view }) => view.centre[0]);
    // To within a step of the route, which is under 8 pt.
    expect(Math.hypot(first - 130, second - 390)).toBeLessThan(8);
  });
});

test("lines that meet are one route, and a gap between lines gets no sheets", () => {
  const overlapPt = 100;
  const centres = (lines: number[][]) =>
    along(lines, { overlapPt }).map(({ view }) => Math.round(view.centre[0]));
  expect(
    centres([
      [0, 0, 500, 0],
      [500, 0, 1300, 0],
    ]),
  ).toEqual([250, 650, 1050]);
  expect(
    centres([
      [0, 0, 100, 0],
      [200, 0, 400, 0],
      [9000, 0, 9400, 0],
      [7, 7],
    ]),
  ).toEqual([200, 9200, 7]);
});

test("a winding route lies inside the margins of true sheets that overlap, anywhere on Earth", () => {
  const scaleDenominator = 2e5;
  const turns = fc.array(fc.tuple(fc.integer({ min: -120, max: 120 }), fc.integer({ min: 4, max: 30 })), {
    minLength: 4,
    maxLength: 9,
  });
  const start = fc.tuple(fc.constantFrom(8, 179.9, -179.8), fc.integer({ min: -78, max: 78 }));
  const lengthPt = fc.integer({ min: 0, max: 60 });
  fc.assert(
    fc.property(
      start,
      turns,
      fc.constantFrom(...TRUE_FRAMES),
      lengthPt,
      lengthPt,
      fc.boolean(),
      ([lon, lat], turns, options, marginPt, overlapPt, isNorthUp) => {
        // Vertices 250 m apart, with longitudes that jump at the antimeridian as a GPS track's do.
        const places = [[lon, lat]];
        let azimuthDeg = 0;
        for (const [turnDeg, lengthKm] of turns) {
          const [fromLon, fromLat] = places.at(-1)!;
          azimuthDeg += turnDeg;
          for (let step = 1; step <= 4 * lengthKm; step++) {
            const { lon2, lat2 } = WGS84.Direct(fromLat, fromLon, azimuthDeg, 250 * step);
            places.push([lon2!, lat2!]);
          }
        }
        const pages = along(
          [places.flat()],
          { scaleDenominator, marginPt, overlapPt, isNorthUp },
          options,
          "CRS:84",
        );
        const depths = pages.map(({ view }) => places.map((place) => depthPt(view, place)));
        const deepest = places.map((_, index) => Math.max(...depths.map((ofSheet) => ofSheet[index])));
        expect(Math.min(...deepest)).toBeGreaterThan(marginPt - 0.02);

        const stepPt = 250 / scaleDenominator / METRES_PER_POINT;
        for (const [number, { view }] of pages.entries()) {
          expect(scaleError(view, scaleDenominator)).toBeLessThan(5e-4);
          if (number === 0) continue;
          const shared = places.filter(
            (_, index) => Math.min(depths[number - 1][index], depths[number][index]) > -0.02,
          );
          // A stretch holds one vertex less than its steps at worst, and the scale drifts by 2% over a Mercator sheet.
          expect((shared.length + 1) * stepPt * 1.02).toBeGreaterThan(overlapPt);
        }
        // No sheet but the last two gives up before the line is as long as its room is narrow.
        const gainPt = (HEIGHT - 2 * marginPt - Math.max(overlapPt - 2 * marginPt, 0)) / 1.02;
        expect(pages.length).toBeLessThanOrEqual(Math.ceil((places.length * stepPt) / gainPt));
      },
    ),
    { numRuns: 60 },
  );
});

test("one long segment is followed as it is drawn, around the pole", () => {
  const pages = along([[0, 88, 170, 88, 340, 88]], { scaleDenominator: 1e6, marginPt: 10 }, AUTO);
  for (let lon = 0; lon <= 340; lon++)
    expect(Math.max(...pages.map(({ view }) => depthPt(view, [lon, 88])))).toBeGreaterThan(9.9);
  // A circle of radius 223.4 km. A room of 169.3 km is the chord of 44.5°, and 340° take 7.6 of those.
  expect(pages).toHaveLength(8);
});

test("a route over the pole has true sheets, whose north is the meridian's", () => {
  const pages = along(
    [
      [30, 85, 30, 90],
      [-150, 90, -150, 86],
    ],
    { scaleDenominator: 1e6 },
    AUTO,
  );
  // 1005 km, on sheets of 176.
  expect(pages).toHaveLength(6);
  for (const { view } of pages) {
    expect(scaleError(view, 1e6)).toBeLessThan(5e-4);
    const north = northOnPaperRad(view);
    const [lon1, lat1] = onGround(view, WIDTH / 2, HEIGHT / 2);
    const [lon2, lat2] = onGround(view, WIDTH / 2 + Math.sin(north), HEIGHT / 2 - Math.cos(north));
    expect(WGS84.Inverse(lat1, lon1, lat2, lon2).azi1).toBeCloseTo(0, 2);
  }
});

test("what cannot be laid out is a clear error", () => {
  expect(() => along([heading(90, 1e7)])).toThrow(/^scale: .* the route spreads over more than 2000 pages/);
  expect(() => along([heading(90, 2001 * WIDTH)])).toThrow(/more than 2000 pages/);
  expect(() => along([heading(90, 9)], { marginPt: 150 })).toThrow(
    /^margin: 150 pt leaves nothing.*less than 150/,
  );
  expect(() => along([heading(90, 9)], { overlapPt: 300 })).toThrow(/^overlap: 300 pt leaves nothing/);
  expect(() => along([])).toThrow(/the route has no line\. Give a LineString/);
  expect(() =>
    along([[0, 0, 170, 0]], { scaleDenominator: 1e7 }, { crs: "CRS:84", sheet: "+proj=ortho +datum=WGS84" }),
  ).toThrow(/reach beyond what|has no place/);
});
