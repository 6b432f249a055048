import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { describe, expect, test } from "vitest";
import { inverse, transformPoints } from "../../src/drawing/matrix.js";
import { findCrs } from "../../src/geodesy/crs.js";
import { gridPages } from "../../src/map/atlas/grid-pages.js";
import { createView, type View, type ViewFrame } from "../../src/map/view.js";
import { requestReading } from "../../src/app/request.js";
import { box } from "../support/apps.js";

const crsOf = (name: string) => findCrs(name, { origin: "request", place: "test" });
const METRES_PER_POINT = 0.0254 / 72;
const [WIDTH, HEIGHT] = [500, 300];

type Options = Partial<Omit<ViewFrame, "crs" | "sheet">> & { crs?: string; sheet?: string };

function atlas(
  geometry: object,
  scale: number,
  overlapPt = 0,
  { crs = "EPSG:3857", sheet, ...more }: Options = {},
) {
  const frame = {
    place: "map",
    crs: crsOf(crs),
    sheet: sheet === "auto" ? ("auto" as const) : sheet ? crsOf(sheet) : undefined,
    widthPt: WIDTH,
    heightPt: HEIGHT,
    dpi: 72,
    rotationDeg: 0,
    adjustsBounds: false,
    isTrueScale: false,
    ...more,
  };
  const area = {
    crs: frame.crs,
    properties: {},
    geometry: { points: [], lines: [], polygons: [], ...geometry },
  };
  const paging = { scaleDenominator: scale, overlapPt, reading: requestReading(false) };
  return gridPages(area, frame, paging).map((page) => ({ ...page, view: createView(page.sheet) }));
}

const rectangle = (...corners: [number, number, number, number]) => ({
  polygons: [[box(...corners).flat()]],
});
const onGround = (view: View, x: number, y: number) =>
  view.crs.toLonLat(transformPoints(inverse(view.toPaper), Float64Array.of(x, y)));

/** How far a place lies inside the sheet's frame. */
function depthPt(view: View, lonLat: Float64Array) {
  const onSheet = view.crs.fromLonLat(lonLat).slice();
  const { worldWidth } = view.crs;
  if (worldWidth) onSheet[0] -= worldWidth * Math.round((onSheet[0] - view.centre[0]) / worldWidth);
  const [x, y] = transformPoints(view.toPaper, onSheet);
  return Math.min(x, y, WIDTH - x, HEIGHT - y) || 0;
}

describe("a nominal atlas", () => {
  // At this scale a point is a metre.
  const UNIT_SCALE = 1 / METRES_PER_POINT;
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

      for (const { view } of pages) {
        for (const [dx, dy] of [
          [1, 0],
          [0, 1],
          [1, 1],
          [1, -1],
        ]) {
          const [lon1, lat1] = onGround(view, WIDTH / 2 - dx, HEIGHT / 2 - dy);
          const [lon2, lat2] = onGround(view, WIDTH / 2 + dx, HEIGHT / 2 + dy);
          const groundM = geographiclib.Geodesic.WGS84.Inverse(lat1, lon1, lat2, lon2).s12!;
          const paperM = 2 * Math.hypot(dx, dy) * METRES_PER_POINT;
          expect(Math.abs(groundM / paperM / scale - 1)).toBeLessThan(5e-4);
        }
      }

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

test.each([{}, { isTrueScale: true }])("absurd paging is a clear error (%o)", (options) => {
  const area = rectangle(0, 0, 1e6, 1e6);
  for (const scale of [0.001, 10, 25_000])
    expect(() => atlas(area, scale, 0, options)).toThrow(/^scale: .* more than 2000 pages\. Give a larger/);
  expect(() => atlas(area, 1e6, 300, options)).toThrow(/^overlap: 300 pt leaves nothing.*less than 300/);
});
