// Unless a test says otherwise, its figures are those that MapFish Print's own unit tests expect.
import { describe, expect, test } from "vitest";
import { roundedDenominator } from "../../src/app/processors/map-context.js";
import { requestReading } from "../../src/app/request.js";
import { centreOf, type Bounds } from "../../src/drawing/bounds.js";
import { transformPoint } from "../../src/drawing/matrix.js";
import { findCrs } from "../../src/geodesy/crs.js";
import {
  createView,
  pixelsAcross,
  uprightCanvas,
  visibleBounds,
  type ViewRequest,
} from "../../src/map/view.js";
import { snapScale, type ZoomLevels } from "../../src/map/zoom-levels.js";
import { viewOnto } from "../../src/map/zoom-to-features.js";
import rulerOracle from "../fixtures/ruler.json";
import { largestDifference } from "../support/pictures.js";

const crsOf = (code: string) => findCrs(code, { origin: "request", place: "projection" });
const at = (x: number, y: number, scaleDenominator: number) => ({
  centre: [x, y] as const,
  scaleDenominator,
});
const within = (minX: number, minY: number, maxX: number, maxY: number) => ({
  bounds: { minX, minY, maxX, maxY },
});
const levels = (scales: number[], more = {}): ZoomLevels => ({
  scales,
  strategy: "CLOSEST_LOWER_SCALE_ON_TIE",
  tolerance: 0.05,
  isGeodetic: false,
  ...more,
});
const offBy = ({ minX, minY, maxX, maxY }: Bounds, expected: number[]) =>
  largestDifference([minX, minY, maxX, maxY], expected);

function view(
  code: string,
  extent: ViewRequest["extent"],
  widthPt: number,
  heightPt: number,
  more: Partial<ViewRequest> = {},
) {
  return createView({
    place: "map",
    crs: crsOf(code),
    extent,
    widthPt,
    heightPt,
    dpi: 72,
    rotationDeg: 0,
    adjustsBounds: false,
    isTrueScale: false,
    ...more,
  });
}

const P = at(-207511.294398448, 4721294.60441192, 1692.7491482896);
const P_TRUE = [-207733.82854451129, 4721130.878126721, -207288.76025238473, 4721458.333309775] as const;

describe("centre and scale give the extent", () => {
  test.each([
    ["EPSG:21781", at(659596.5, 185610.5, 18984.396150703426), 521, 330, [657851, 184505, 661341, 186715], 1],
    ["EPSG:2154", at(445000, 6355000, 17983.582534790035), 418, 512, [443674, 6353375, 446325, 6356624], 1],
    [
      "CRS:84",
      at(8.2335427805083, 46.801424340241, 56304.83087498591),
      521,
      330,
      [8.1657602, 46.771942, 8.3013252, 46.830906],
      1e-6,
    ],
    ["EPSG:3857", P, 580, 425, [-207684, 4721167, -207338, 4721421], 1],
  ])("in %s", (code, extent, width, height, expected, tolerance) => {
    expect(offBy(view(code, extent, width, height).bounds, expected)).toBeLessThan(tolerance);
  });

  test("with true scale, to the last digits of a double", () => {
    expect(offBy(view("EPSG:3857", P, 580, 425, { isTrueScale: true }).bounds, [...P_TRUE])).toBeLessThan(
      1e-8,
    );
  });

  test("in metres to the point", () => {
    expect(view("EPSG:21781", at(600000, 200000, 108335.72891406555), 100, 100).resolution).toBeCloseTo(
      38.21843770023979,
      5,
    );
  });
});

describe("snapping", () => {
  const SCALES = [15000, 20000, 25000, 30000, 350000];
  const halfAt24000 = (50 * 24000 * 0.0254) / 72;
  const around = (x: number, y: number) =>
    within(x - halfAt24000, y - halfAt24000, x + halfAt24000, y + halfAt24000);

  test("a true-scale bbox snaps by its width on the ground", () => {
    const snapped = view("EPSG:3857", within(...P_TRUE), 580, 425, {
      isTrueScale: true,
      zoomLevels: levels([500, 1000, 2500]),
    });
    expect(snapped.scaleDenominator).toBe(1000);
    expect(
      offBy(snapped.bounds, [-207642.75755489978, 4721197.883283044, -207379.83124199632, 4721391.329065245]),
    ).toBeLessThan(1e-8);
  });

  test("zoomSnapGeodetic snaps the scale on the ground", () => {
    const snapped = view("EPSG:3857", around(400000, 5000000), 100, 100, {
      zoomLevels: levels(SCALES, { isGeodetic: true }),
    });
    expect(
      largestDifference([snapped.groundScaleDenominator, snapped.scaleDenominator], [20000, 26428]),
    ).toBeLessThan(1);
    expect(offBy(snapped.bounds, [399533, 4999533, 400466, 5000466])).toBeLessThan(1);
  });

  test("a planar bbox keeps its midpoint", () => {
    const snapped = view("EPSG:21781", around(600000, 200000), 100, 100, { zoomLevels: levels(SCALES) });
    expect(
      largestDifference([snapped.scaleDenominator, ...centreOf(snapped.bounds)], [25000, 600000, 200000]),
    ).toBeLessThan(1e-5);
  });

  test.each([
    ["CLOSEST_LOWER_SCALE_ON_TIE", [8, 8, 12, 12, 12]],
    ["CLOSEST_HIGHER_SCALE_ON_TIE", [8, 12, 12, 12, 12]],
    ["HIGHER_SCALE", [12, 12, 12, 12, 16]],
    ["LOWER_SCALE", [8, 8, 8, 12, 12]],
  ])("%s picks its level, and stops at the first and the last", (strategy, expected) => {
    const zoomLevels = levels([12, 4, 20, 8, 16], { strategy });
    expect([9, 10, 11, 12.5, 13, 1, 99].map((scale) => snapScale(scale, zoomLevels))).toEqual([
      ...expected,
      4,
      20,
    ]);
  });
});

test("a nominal map knows its scale on the ground", () => {
  expect(
    Math.abs(
      view("EPSG:3857", at(682433, 6379270, 15432), 360, 360, { dpi: 254 }).groundScaleDenominator - 10019,
    ),
  ).toBeLessThan(1);
  // A step of 9 m between coordinates of millions leaves about ten digits.
  expect(view("EPSG:2056", at(2600000, 1200000, 25000), 100, 100).groundScaleDenominator).toBeCloseTo(
    24996.77190700038,
    4,
  );
  expect(view("EPSG:2056", at(2484274, 1200000, 25000), 100, 100).groundScaleDenominator).toBeCloseTo(
    24996.76743516703,
    4,
  );
});

test("useAdjustBounds widens a bbox to the frame's shape", () => {
  expect(
    offBy(view("CRS:84", within(-10, -90, 10, 90), 5, 5, { adjustsBounds: true }).bounds, [-90, -90, 90, 90]),
  ).toBeLessThan(0.001);
});

test("a rotated view needs the box around its turned frame", () => {
  const turned = (rotationDeg: number) =>
    visibleBounds(view("CRS:84", within(5, 45, 25, 55), 200, 100, { rotationDeg }));
  expect(offBy(turned(90), [10, 40, 20, 60])).toBeLessThan(1e-12);
  expect(offBy(turned(45), [4.393398, 39.393398, 25.606601, 60.606601])).toBeLessThan(1e-6);
  expect(
    uprightCanvas(view("EPSG:3857", P, 780, 330, { dpi: 100, rotationDeg: 55.26239249861529 })),
  ).toMatchObject({ widthPx: 995, heightPx: 1152 });
});

test("zooming to features leaves their margin on the tighter side", () => {
  const frame = {
    place: "map",
    crs: crsOf("EPSG:3857"),
    widthPt: 200,
    heightPt: 300,
    dpi: 72,
    rotationDeg: 0,
    adjustsBounds: false,
    isTrueScale: false,
  };
  const zoom = { zoomType: "EXTENT", minScale: 1, minMargin: 50, reading: requestReading(false) } as const;
  const { bounds } = within(0, 0, 200, 100);
  expect(viewOnto(bounds, frame, zoom).extent).toEqual(within(-100, -50, 300, 150));
  // That is 1:5669. The next level that still shows it all is not the closest.
  expect(
    createView(viewOnto(bounds, { ...frame, zoomLevels: levels([5500, 9000]) }, zoom)).scaleDenominator,
  ).toBeCloseTo(9000, 6);
  expect(
    createView(viewOnto(bounds, { ...frame, dpi: 288 }, { ...zoom, minScale: 8000 })).scaleDenominator,
  ).toBeCloseTo(8000, 6);
});

test("pixel counts and the scale text round as MapFish Print's do", () => {
  expect([pixelsAcross(120, 300), pixelsAcross(120, 150)]).toEqual([501, 251]);
  expect([0.111, 9.1, 239, 993, 1113, 225229, 12342290].map(roundedDenominator)).toEqual([
    0.111, 9, 240, 990, 1100, 230000, 12000000,
  ]);
});

describe("where MapFish Print is at fault", () => {
  test("a view in degrees stays whole across the antimeridian", () => {
    const halfDeg = ((100 * 1e6 * 0.0254) / 72 / 6378137) * (180 / Math.PI);
    const { minX, maxX } = view("CRS:84", at(179.9, 0, 1e6), 200, 200).bounds;
    expect(largestDifference([minX, maxX], [179.9 - halfDeg, 179.9 + halfDeg])).toBeLessThan(1e-9);
  });

  test("the whole world in degrees has the scale of its equator", () => {
    expect(view("CRS:84", within(-180, -90, 180, 90), 720, 360).scaleDenominator).toBeCloseTo(
      (2 * Math.PI * 6378137) / 0.254,
      3,
    );
  });

  test.each(rulerOracle.rows)(
    "an A0 sheet at 1:2,000,000 is centred and true at latitude $latitudeDeg, by GeodSolve",
    ({ centreAndPoints, acrossMetres }) => {
      const [[x, y], ...points] = centreAndPoints["EPSG:3857"];
      const { toPaper } = view("EPSG:3857", at(x, y, 2e6), 3370, 2384, {
        isTrueScale: true,
        rotationDeg: 25,
      });
      expect(largestDifference(transformPoint(toPaper, x, y), [1685, 1192])).toBeLessThan(0.05);
      const onPaper = points.map(([x, y]) => transformPoint(toPaper, x, y));
      for (const [index, metres] of acrossMetres.entries()) {
        const lengthPt = Math.hypot(
          onPaper[index][0] - onPaper[index + 4][0],
          onPaper[index][1] - onPaper[index + 4][1],
        );
        expect((lengthPt * 2e6 * 0.0254) / 72 / metres).toBeCloseTo(1, 4);
      }
    },
  );
});
