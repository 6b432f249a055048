import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { requestReading } from "../../src/app/request.js";
import { featurePages } from "../../src/map/atlas/feature-pages.js";
import { indexedSheets, viewOfAll } from "../../src/map/atlas/page-index.js";
import { createView } from "../../src/map/view.js";
import { Warnings } from "../../src/warnings.js";
import { box } from "../support/apps.js";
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
  WGS84,
  WIDTH,
  withViews,
  type Options,
} from "../support/sheets.js";

function sheetsOf(features: ReturnType<typeof featureIn>[], more = {}, options: Options = {}) {
  const warnings = new Warnings();
  const paging = { marginPt: 0, reading: requestReading(false), ...more };
  const pages = withViews(featurePages(features, frameWith(options), paging, warnings));
  const scales = pages.map(({ sheet: { extent } }) => ("centre" in extent ? extent.scaleDenominator : NaN));
  return { pages, scales, names: pages.map(({ name }) => name), warnings: warnings.list() };
}

const [MERCATOR, DEGREES] = [crsOf("EPSG:3857"), crsOf("CRS:84")];
const point = (properties = {}) => featureIn(MERCATOR, { points: [[7, 7]] }, properties);
/** As wide as the frame at that scale. */
const filling = (denominator: number, properties = {}) =>
  featureIn(MERCATOR, { lines: [[0, 0, WIDTH * METRES_PER_POINT * denominator, 0]] }, properties);
const levels = (...scales: number[]) =>
  ({ zoomLevels: { scales, strategy: "LOWER_SCALE", tolerance: 0.5, isGeodetic: false } }) as Options;

describe("the scale of a feature's sheet", () => {
  test("is the closest of 1, 2, 2.5 and 5 × 10ⁿ that takes it in", () => {
    const { scales } = sheetsOf(
      [1000, 1001, 2000, 2001, 2501, 5001, 3, 4e6].map((needed) => filling(needed)),
    );
    expect(scales).toEqual([1000, 2000, 2000, 2500, 5000, 10_000, 5, 5e6]);
  });

  test("leaves the margin clear, and goes by the turned paper", () => {
    expect(sheetsOf([filling(800), filling(801)], { marginPt: 50 }).scales).toEqual([1000, 2000]);
    expect(sheetsOf([filling(600), filling(601)], {}, { rotationDeg: 90 }).scales).toEqual([1000, 2000]);
  });

  test("is no closer than the minimum, which a point needs", () => {
    expect(sheetsOf([point(), filling(90), filling(800)], { leastDenominator: 750 }).scales).toEqual([
      750, 750, 1000,
    ]);
    expect(() => sheetsOf([filling(9), point()])).toThrow(/^minScale: feature 1 is a point.*such as 5000/);
  });

  test("is one of the map's zoom levels, with a warning if none is wide enough", () => {
    const { scales, warnings } = sheetsOf(
      [point(), filling(301), filling(9000.5)],
      {},
      levels(7500, 300, 1500),
    );
    expect(scales).toEqual([300, 1500, 7500]);
    expect(warnings).toEqual([
      expect.stringMatching(/feature 2 does not fit .* at 1:7500\. It needs 1:9001$/),
    ]);
  });

  test("counts zoom levels on the ground where the map does", () => {
    // At 60° N, Web Mercator's 1:2000 is about 1:1000.
    const north = featureIn(MERCATOR, { lines: [[0, 8399738, WIDTH * METRES_PER_POINT * 1900, 8399738]] });
    const zoomLevels = { ...levels(1000, 2000).zoomLevels!, isGeodetic: true };
    expect(sheetsOf([north], {}, { zoomLevels }).pages[0].view.groundScaleDenominator).toBeCloseTo(1000, 1);
  });

  test("stays fixed where it is given, with a warning for what then does not fit", () => {
    const features = [point(), filling(1234.5, { n: "Long" }), filling(5000), filling(1234)];
    const { scales, warnings } = sheetsOf(features, { scaleDenominator: 1234, nameProperty: "n" }, levels(9));
    expect(scales).toEqual([1234, 1234, 1234, 1234]);
    expect(warnings).toEqual([
      expect.stringMatching(/feature 1 \("Long"\) does not fit .* needs 1:1235 \(and 1 more/),
    ]);
  });
});

test("a feature anywhere on Earth lies inside the margin of a true sheet, which no closer round scale would do", () => {
  const centre = fc.tuple(fc.constantFrom(8, 180, -179.9), fc.integer({ min: -80, max: 80 }));
  const radiiKm = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 3, maxLength: 6 });
  const rotationDeg = fc.integer({ min: -180, max: 180 });
  fc.assert(
    fc.property(
      centre,
      radiiKm,
      fc.constantFrom(...TRUE_FRAMES),
      rotationDeg,
      ([lon, lat], radiiKm, frame, rotationDeg) => {
        const corners = radiiKm.map((radiusKm, index) => {
          const { lon2, lat2 } = WGS84.Direct(lat, lon, (360 * index) / radiiKm.length, 1000 * radiusKm);
          return [lon2!, lat2!];
        });
        const features = [featureIn(DEGREES, { polygons: [[[...corners, corners[0]].flat()]] })];
        const options = { ...frame, rotationDeg };
        const { pages, scales, warnings } = sheetsOf(features, { marginPt: 15 }, options);
        expect(warnings).toEqual([]);
        expect(scaleError(pages[0].view, scales[0])).toBeLessThan(5e-4);
        expect(Math.min(...corners.map((corner) => depthPt(pages[0].view, corner)))).toBeGreaterThan(14.98);

        // 300 km at most, on 95 mm.
        expect(scales[0]).toBeLessThanOrEqual(5e6);
        const step = { 1: 2, 2: 2, 25: 1.25, 5: 2 }[String(scales[0]).replace(/0+$/, "")]!;
        const closer = sheetsOf(features, { marginPt: 15, scaleDenominator: scales[0] / step }, options);
        expect(closer.warnings).toEqual([expect.stringContaining("does not fit")]);
      },
    ),
  );
});

test("a feature that is cut at the antimeridian, or surrounds a pole, is centred as one", () => {
  const halves = featureIn(DEGREES, {
    polygons: [[box(178, -18, 180, -16).flat()], [box(-180, -18, -179, -16).flat()]],
  });
  const cap = featureIn(DEGREES, { polygons: [[box(-180, -90, 180, -80).flat()]] });
  const { pages, scales, warnings } = sheetsOf([halves, cap], {}, { crs: "CRS:84", sheet: "auto" });
  // 221 and 2234 km high, on 106 mm.
  expect([scales, warnings]).toEqual([[2.5e6, 2.5e7], []]);
  const [first, second] = pages.map(({ view }) => onGround(view, WIDTH / 2, HEIGHT / 2));
  expect([first[0], second[1]]).toEqual([expect.closeTo(179.5), expect.closeTo(-90)]);
});

test("the index takes in sheets on both sides of the antimeridian", () => {
  const features = [179, -179].map((lon) => featureIn(DEGREES, { points: [[lon, 60]] }));
  for (const options of TRUE_FRAMES) {
    const { pages } = sheetsOf(features, { scaleDenominator: 1e5 }, options);
    const views = indexedSheets(pages, true).map(({ view }) => view);
    const index = createView(viewOfAll(views, frameWith(options))!);
    // 112 km between the centres and 18 for the sheets, on 176 mm less 3.6%.
    expect(index.scaleDenominator).toBe(8e5);
    for (const view of views)
      expect(
        Math.min(depthPt(index, onGround(view, 0, 0)), depthPt(index, onGround(view, WIDTH, 0))),
      ).toBeGreaterThan(0);
  }
});

test("the index of sheets all round the globe is a map of the world", () => {
  const options = { crs: "CRS:84", sheet: "auto" };
  const features = [-160, -40, 0, 40, 160].map((lon) => featureIn(DEGREES, { points: [[lon, 0]] }));
  const views = sheetsOf(features, { scaleDenominator: 1e5 }, options).pages.map(({ view }) => view);
  // 320° of the equator are 35,600 km, on 170 mm.
  expect(viewOfAll(views, frameWith(options))!.extent.scaleDenominator).toBe(2.25e8);
});

describe("the sheets of features", () => {
  const named = (values: unknown[], more = {}) =>
    sheetsOf(
      values.map((n) => point({ n })),
      { scaleDenominator: 100, nameProperty: "n", ...more },
    ).names;

  test("keep their order, and go by their number where they have no name", () => {
    expect(named(["b", null, 7, ""])).toEqual(["b", "2", "7", "4"]);
  });

  test("sort numbers by value and text as a dictionary does, with the unknown last either way", () => {
    const values = ["Lot 10", null, "Zug", 10, "Lot 2", "Écublens", -1.5, "aarau"];
    const ascending = ["-1.5", "10", "aarau", "Écublens", "Lot 2", "Lot 10", "Zug"];
    expect(named(values, { sortBy: "n" })).toEqual([...ascending, "8"]);
    expect(named(values, { sortBy: "n", isDescending: true })).toEqual([...ascending.toReversed(), "8"]);
  });

  test("leave out what has no geometry, with a warning", () => {
    const { names, warnings } = sheetsOf([featureIn(MERCATOR, {}), point()], { scaleDenominator: 100 });
    expect([names, warnings]).toEqual([["1"], [expect.stringContaining("feature 0 has no geometry")]]);
  });

  test("leave out what the sheet's projection cannot show, with a warning", () => {
    const features = [170, 10].map((lon) => featureIn(DEGREES, { points: [[lon, 0]] }));
    const { pages, warnings } = sheetsOf(
      features,
      { scaleDenominator: 100 },
      { crs: "CRS:84", sheet: "+proj=ortho +datum=WGS84" },
    );
    expect([pages.length, warnings]).toEqual([1, [expect.stringContaining("feature 0 has no place")]]);
  });

  test("fail clearly", () => {
    expect(() => named(["a"], { sortBy: "constructor" })).toThrow(/^sortBy: no feature has .*Use one of "n"/);
    const polar = [featureIn(DEGREES, { points: [[0, 0]] }), featureIn(DEGREES, { points: [[0, 90]] })];
    expect(() => sheetsOf(polar, { scaleDenominator: 100 }, { crs: "CRS:84", isTrueScale: true })).toThrow(
      /^map, feature 1: this view has no place/,
    );
    expect(() => sheetsOf([])).toThrow(/there are no features/);
    expect(() => sheetsOf([featureIn(MERCATOR, {})])).toThrow(/no feature has a geometry/);
    expect(() => named(Array(2001).fill(1))).toThrow(/2001 features are more than 2000 pages/);
  });
});
