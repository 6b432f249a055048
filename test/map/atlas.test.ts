import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { describe, expect, test } from "vitest";
import { requestReading } from "../../src/app/request.js";
import { gridPages } from "../../src/map/atlas/grid-pages.js";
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
  UNIT_SCALE,
  WIDTH,
  withViews,
  type Options,
} from "../support/sheets.js";

function atlas(
  geometry: object,
  scale: number,
  overlapPt = 0,
  options: Options = {},
  isInReadingOrder = false,
) {
  const frame = frameWith(options);
  const paging = { scaleDenominator: scale, overlapPt, isInReadingOrder, reading: requestReading(false) };
  return withViews(gridPages(featureIn(frame.crs, geometry), frame, paging));
}

const rectangle = (...corners: [number, number, number, number]) => ({
  polygons: [[box(...corners).flat()]],
});

describe("a nominal atlas", () => {
  const corners = (pages: ReturnType<typeof atlas>) =>
    pages.map(({ view }) => [view.bounds.minX, view.bounds.minY].map((value) => Math.round(value) + 0));

  test("has MapFish Print's grid, half an overlap off the centre", () => {
    // Columns: ceil(920 / 480) = 2, 980 wide, from -40 - 10. Rows: ceil(420 / 280) = 2, 580 high, from -90 - 10.
    const pages = atlas(rectangle(0, 0, 900, 400), UNIT_SCALE, 20);
    expect(corners(pages)).toEqual([
      [-50, -100],
      [430, -100],
      [-50, 180],
      [430, 180],
    ]);
    expect(pages.map(({ number, neighbours }) => [number, neighbours])).toEqual([
      [0, { left: -1, right: 1, top: 2, bottom: -1 }],
      [1, { left: 0, right: -1, top: 3, bottom: -1 }],
      [2, { left: -1, right: 3, top: -1, bottom: 0 }],
      [3, { left: 2, right: -1, top: -1, bottom: 1 }],
    ]);
  });

  test("keeps a page that lies wholly inside the area, and drops one inside a hole", () => {
    const outer = box(10, 10, 1490, 890).flat();
    expect(atlas({ polygons: [[outer]] }, UNIT_SCALE)).toHaveLength(9);
    const pages = atlas({ polygons: [[outer, box(490, 290, 1010, 610).flat()]] }, UNIT_SCALE);
    expect(pages).toHaveLength(8);
    expect(pages[1].neighbours).toEqual({ left: 0, right: 2, top: -1, bottom: -1 });
    expect(pages[3].neighbours).toEqual({ left: -1, right: -1, top: 5, bottom: 0 });
  });

  test("follows a line, and takes two pages for two far-off points", () => {
    // It climbs through y = 300 at x = 750.
    const line = atlas({ lines: [[10, 10, 1490, 590]] }, UNIT_SCALE);
    expect(corners(line)).toEqual([
      [0, 0],
      [500, 0],
      [500, 300],
      [1000, 300],
    ]);
    expect(
      atlas(
        {
          points: [
            [0, 0],
            [4e6 + 1, 4e6 + 1],
          ],
        },
        UNIT_SCALE,
      ),
    ).toHaveLength(2);
    expect(atlas({ points: [[7, 7]] }, UNIT_SCALE)).toHaveLength(1);
  });

  test("leaves no gap at any rotation", () => {
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    fc.assert(
      fc.property(fc.integer({ min: -180, max: 180 }), share, share, (rotationDeg, across, up) => {
        const pages = atlas(rectangle(0, 0, 1700, 1100), UNIT_SCALE, 0, { rotationDeg });
        const place = crsOf("EPSG:3857").toLonLat(Float64Array.of(1700 * across, 1100 * up));
        expect(Math.max(...pages.map(({ view }) => depthPt(view, place)))).toBeGreaterThan(-1e-3);
      }),
    );
  });
});

describe("a true-scale atlas", () => {
  const TRUE = { isTrueScale: true };
  const AUTO = { crs: "CRS:84", sheet: "auto" };
  const NORWAY = [5e5, 8e6, 3e6, 11.3e6];
  const OVERLAP_PT = 24;

  test.each([
    ["Web Mercator from 58° to 70° N", NORWAY, 2e6, TRUE],
    ["the same, rotated", NORWAY, 2e6, { ...TRUE, rotationDeg: 35 }],
    [
      "zoom levels that lack the scale",
      NORWAY,
      2e6,
      { ...TRUE, zoomLevels: { scales: [1e6], strategy: "LOWER_SCALE", tolerance: 0 } },
    ],
    ["degrees in the south", [-75, -55, -62, -40], 2e6, { ...TRUE, crs: "CRS:84" }],
    ["degrees, rotated", [-75, -55, -62, -40], 2e6, { ...TRUE, crs: "CRS:84", rotationDeg: -60 }],
    ["UTM far outside its zone", [1e6, 5e6, 2.5e6, 6e6], 2e6, { ...TRUE, crs: "EPSG:32632" }],
    ["a named sheet projection", [5, 45, 20, 55], 2e6, { crs: "CRS:84", sheet: "EPSG:32632" }],
    ["a projection for each sheet", [5, 58, 28, 70], 2e6, AUTO],
    ["the same, rotated", [5, 58, 28, 70], 2e6, { ...AUTO, rotationDeg: 120 }],
    ["the antimeridian", [176, -20, 183, -15], 1e6, AUTO],
    ["the antimeridian in Web Mercator", [19.7e6, -2.2e6, 20.4e6, -1.7e6], 1e6, TRUE],
    ["the pole", [-180, 87, 180, 90], 2e6, AUTO],
  ] as [string, [number, number, number, number], number, Options][])(
    "over %s",
    (_, bounds, scale, options) => {
      const pages = atlas(rectangle(...bounds), scale, OVERLAP_PT, options);
      expect(pages.length).toBeGreaterThan(4);

      for (const { view } of pages) expect(scaleError(view, scale)).toBeLessThan(5e-4);

      // Neighbours share the overlap just if every place lies half of it inside some sheet.
      const [minX, minY, maxX, maxY] = bounds;
      let leastDepthPt = Infinity;
      for (let node = 0; node < 41 * 41; node++) {
        const point = Float64Array.of(
          minX + ((maxX - minX) * (node % 41)) / 40,
          minY + ((maxY - minY) * Math.floor(node / 41)) / 40,
        );
        const place = crsOf(options.crs ?? "EPSG:3857").toLonLat(point);
        leastDepthPt = Math.min(leastDepthPt, Math.max(...pages.map(({ view }) => depthPt(view, place))));
      }
      expect(leastDepthPt).toBeGreaterThan(OVERLAP_PT / 2 - 0.01);
    },
  );

  test("uses its paper well, though the projection's scale changes by half", () => {
    const polygon = geographiclib.Geodesic.WGS84.Polygon(false);
    for (let lon = 5; lon <= 28; lon++) polygon.AddPoint(58, lon);
    for (let lon = 28; lon >= 5; lon--) polygon.AddPoint(70, lon);
    const sheetsWorth = polygon.Compute(false, true).area! / (WIDTH * HEIGHT * (4e5 * METRES_PER_POINT) ** 2);
    // Half a sheet to spare in each row of 16, and at most one row of 32. One cell size for all would take 1.6 times.
    expect(atlas(rectangle(5, 58, 28, 70), 4e5, 0, AUTO).length / sheetsWorth).toBeLessThan(1.1);
  });

  test("names neighbours that really lie on that side", () => {
    const pages = atlas(rectangle(5, 58, 28, 70), 2e6, OVERLAP_PT, AUTO);
    const edges = {
      left: [0, HEIGHT / 2],
      right: [WIDTH, HEIGHT / 2],
      top: [WIDTH / 2, 0],
      bottom: [WIDTH / 2, HEIGHT],
    };
    for (const [side, [x, y]] of Object.entries(edges) as [keyof typeof edges, number[]][]) {
      const having = pages.filter(({ neighbours }) => neighbours[side] >= 0);
      expect(having.length).toBeGreaterThan(pages.length / 2);
      for (const { view, neighbours } of having)
        expect(depthPt(pages[neighbours[side]].view, onGround(view, x, y))).toBeGreaterThan(0);
    }
  });

  test("takes an area that is cut at the antimeridian as one", () => {
    const halves = { polygons: [[box(178, -18, 180, -16).flat()], [box(-180, -18, -179, -16).flat()]] };
    // 320 by 221 km, on sheets of 353 by 212.
    expect(atlas(halves, 2e6, 0, AUTO)).toHaveLength(2);
  });
});

describe("a grid in reading order", () => {
  const inReadingOrder = (geometry: object, scale = UNIT_SCALE, options = {}) =>
    atlas(geometry, scale, 0, options, true);

  test("starts at the top left, and keeps the names of the sheets around a hole", () => {
    const pages = inReadingOrder({
      polygons: [[box(10, 10, 1490, 890).flat(), box(490, 290, 1010, 610).flat()]],
    });
    expect(pages.map(({ name }) => name).join(" ")).toBe("A1 B1 C1 A2 C2 A3 B3 C3");
    expect(pages[0].view.centre).toEqual([expect.closeTo(250), expect.closeTo(750)]);
    expect(pages[3].neighbours).toEqual({ left: -1, right: -1, top: 0, bottom: 5 });
    expect(pages[6].neighbours).toEqual({ left: 5, right: 7, top: -1, bottom: -1 });
  });

  test("goes on after Z as a spreadsheet does", () => {
    const names = inReadingOrder(rectangle(1, 1, 703 * WIDTH - 1, 9)).map(({ name }) => name);
    expect([25, 26, 51, 52, 701, 702].map((index) => names[index])).toEqual([
      "Z1",
      "AA1",
      "AZ1",
      "BA1",
      "ZZ1",
      "AAA1",
    ]);
  });

  test("reads as the turned paper does", () => {
    const [first] = inReadingOrder(rectangle(10, 10, 990, 590), UNIT_SCALE, { rotationDeg: 180 });
    // Upside down, the top left is the south-east.
    expect([first.name, ...first.view.centre]).toEqual(["A1", expect.closeTo(750), expect.closeTo(150)]);
  });

  test("has the same sheets as MapFish Print's order, under names that tell where they lie on staggered rows", () => {
    const place = fc.record({
      west: fc.integer({ min: -180, max: 179 }),
      south: fc.integer({ min: -75, max: 68 }),
    });
    fc.assert(
      fc.property(place, fc.constantFrom("auto", undefined), ({ west, south }, sheet) => {
        const [area, options] = [
          rectangle(west, south, west + 14, south + 7),
          { crs: "CRS:84", isTrueScale: true, sheet },
        ];
        const pages = inReadingOrder(area, 2e6, options);
        const centres = (list: typeof pages) => list.map(({ sheet }) => JSON.stringify(sheet.extent)).sort();
        expect(centres(pages)).toEqual(centres(atlas(area, 2e6, 0, options)));

        const cells = pages.map(({ name }) => ({ column: name.charCodeAt(0), row: Number(name.slice(1)) }));
        expect(pages[0].name).toBe("A1");
        for (const [index, { view, neighbours }] of pages.entries()) {
          const { column, row } = cells[index];
          const { right, top, bottom } = neighbours;
          if (index + 1 < pages.length)
            expect(cells[index + 1]).toEqual(
              right < 0 ? { column: 65, row: row + 1 } : { column: column + 1, row },
            );
          if (right >= 0)
            expect(depthPt(pages[right].view, onGround(view, WIDTH + 5, HEIGHT / 2))).toBeGreaterThan(0);
          if (top >= 0) expect(cells[top].row).toBe(row - 1);
          if (bottom >= 0)
            expect(onGround(pages[bottom].view, WIDTH / 2, HEIGHT / 2)[1]).toBeLessThan(
              onGround(view, WIDTH / 2, HEIGHT)[1],
            );
        }
      }),
      { numRuns: 12 },
    );
  });
});

test.each([{}, { isTrueScale: true }])("absurd paging is a clear error (%o)", (options) => {
  const area = rectangle(0, 0, 1e6, 1e6);
  for (const scale of [0.001, 10, 25_000])
    expect(() => atlas(area, scale, 0, options)).toThrow(/^scale: .* more than 2000 pages\. Give a larger/);
  expect(() => atlas(area, 1e6, 300, options)).toThrow(/^overlap: 300 pt leaves nothing.*less than 300/);
});
