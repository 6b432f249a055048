import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { box, feature, vectorLayer } from "../support/apps.js";
import { readPng } from "../support/pictures.js";
import { element, expression, jrxml, printReport, title } from "../support/reports.js";

const { WGS84 } = geographiclib.Geodesic;
/** A point is then a kilometre. */
const KILOMETRE_SCALE = 1000 / (0.0254 / 72);
const SOLID = JSON.stringify({
  version: 2,
  "*": { symbolizers: [{ type: "polygon", fillColor: "black", strokeOpacity: 0 }] },
});
const UNSEEN = SOLID.replace('"fillColor":"black"', '"fillOpacity":0');

/** The page is the overview, 200 pt square, of a map of 200 by 100. */
async function overview(map: object, overviewMap = {}, style = SOLID) {
  const subreport = element("subreport", [0, 0, 200, 200], "", expression("$P{overviewMapSubReport}"));
  const { data, scales, warnings } = await printReport(
    jrxml(`<parameter name="overviewMapSubReport"/>${title(subreport)}`),
    "png",
    {
      attributes: `map: !map { width: 200, height: 100, maxDpi: 300 },
      overviewMap: !overviewMap { width: 200, height: 200, maxDpi: 300, zoomFactor: 4, style: '${style}' }`,
      processors: "!createMap {}, !createOverviewMap {}",
      values: { map: { dpi: 72, ...map }, overviewMap },
    },
  );
  expect(warnings).toEqual([]);
  return Object.assign(await readPng(data), { scales });
}

const mercator = (lon: number, lat: number) => [
  (6378137 * lon * Math.PI) / 180,
  6378137 * Math.asinh(Math.tan((lat * Math.PI) / 180)),
];

test.each([
  ["a centre", { center: [0, 0], scale: 10_000 }],
  ["a box", { bbox: [0, 0, 2000, 1000] }],
  ["a true-scale box", { bbox: [0, 9e6, 2000, 9e6 + 900], useGeodeticCalculations: true }],
  [
    "a rotated sheet projection",
    { center: mercator(180, 65), scale: 1e6, sheetProjection: "auto", rotation: 30 },
  ],
  ["the antimeridian", { center: mercator(-179.99, 0), scale: 1e6 }],
])("the outline of a map given by %s is a quarter of its size", async (_, map) => {
  const { amount, x, y } = (await overview(map)).inkIn();
  expect(amount / (50 * 25)).toBeCloseTo(1, 1.5);
  expect([x, y]).toEqual([expect.closeTo(100, 0), expect.closeTo(100, 0)]);
});

test.each([{}, { sheetProjection: "auto" }])("it follows zoomToFeatures (%o)", async (more) => {
  const layers = [
    vectorLayer([feature("Polygon", [box(1e6, 6e6, 1.01e6, 6.002e6)])], { type: "line", strokeOpacity: 0 }),
  ];
  const picture = await overview({
    layers,
    zoomToFeatures: { minScale: 100 },
    useGeodeticCalculations: true,
    ...more,
  });
  const { amount, x, y } = picture.inkIn();
  expect([amount / 1250, x, y]).toEqual([
    expect.closeTo(1, 1.5),
    expect.closeTo(100, 0),
    expect.closeTo(100, 0),
  ]);
  expect(picture.scales[1].trueDenominator / picture.scales[0].trueDenominator).toBeCloseTo(4, 3);
});

test("the outline turns against an overview that is not rotated", async () => {
  const picture = await overview({ center: [0, 0], scale: 10_000, rotation: 30 }, { rotation: 0 });
  // The content turns clockwise, so the map's long axis points 30° north of east.
  expect([picture.ink(119, 89), picture.ink(119, 111)]).toEqual([1, 0]);
});

test.each([{ useGeodeticCalculations: true }, { sheetProjection: "auto" }])(
  "an overview keeps true scale (%o)",
  async (more) => {
    const places = [90, 270, 0, 180].map((azimuth) => WGS84.Direct(64, 20, azimuth, 8000));
    const dots = places.map(({ lon2, lat2 }) => feature("Point", mercator(lon2!, lat2!)));
    const layers = [
      vectorLayer(dots, { type: "point", graphicName: "circle", pointRadius: 4, fillColor: "black" }),
    ];
    const map = { center: mercator(20, 64), scale: KILOMETRE_SCALE / 40, dpi: 288, layers, ...more };
    const picture = await overview(map, {}, UNSEEN);
    // A point is 100 m and 4 pixels, so opposite dots are 640 pixels apart.
    const acrossPx = picture.inkIn(600, 300, 800, 500).x - picture.inkIn(0, 300, 200, 500).x;
    const downPx = picture.inkIn(300, 600, 500, 800).y - picture.inkIn(300, 0, 500, 200).y;
    for (const lengthPx of [acrossPx, downPx]) expect(Math.abs(lengthPx / 640 - 1)).toBeLessThan(5e-4);
    expect(picture.scales.map(({ map }) => map)).toEqual(["attributes.map", "attributes.overviewMap"]);
  },
);

test("an overview can give up true scale", async () => {
  const map = { center: mercator(20, 64), scale: 10_000, useGeodeticCalculations: true };
  const { scales } = await overview(map, { useGeodeticCalculations: false });
  expect(scales[1].nominalDenominator).toBeCloseTo(40_000, 0);
});

const WORLD = { projection: "CRS:84", bbox: [-180, -180, 180, 180], sheetProjection: "" };

test.each([{}, { sheetProjection: "auto" }])(
  "a map across the antimeridian shows at both edges of the world (%o)",
  async (more) => {
    const picture = await overview({ center: mercator(180, 0), scale: 20 * KILOMETRE_SCALE, ...more }, WORLD);
    // 4,000 by 2,000 km are 36° by 18°, or 20 by 10 pixels.
    for (const left of [0, 188])
      expect(picture.inkIn(left, 0, left + 12, 200).amount / 100).toBeCloseTo(1, 1);
    expect(picture.inkIn(12, 0, 188, 200).amount).toBe(0);
  },
);

test("the outline bends where the projections differ, up to a band for a map of the pole", async () => {
  const map = { projection: "CRS:84", center: [0, 90], scale: 40 * KILOMETRE_SCALE, sheetProjection: "auto" };
  const picture = await overview(map, WORLD);
  // Its edges are 2,000 km from the pole along 0° and 4,000 km along 90°: at 72.2° and 55.3° N.
  const depthsDeg = [100, 150, 199].map((x) => 1.8 * picture.inkIn(x, 0, x + 1, 200).amount);
  expect(depthsDeg).toEqual([17.8, 34.7, 17.8].map((degrees) => expect.closeTo(degrees, -0.2)));
});

test("the main map's layers keep their system under an overview in another", async () => {
  const layers = [
    vectorLayer([feature("Polygon", [box(9, 0, 18, 9)])], {
      type: "polygon",
      fillColor: "black",
      strokeOpacity: 0,
    }),
  ];
  const own = { bbox: [...mercator(-18, -18), ...mercator(18, 18)] };
  const picture = await overview({ projection: "CRS:84", bbox: [0, 0, 2, 1], layers }, own, UNSEEN);
  // The box grows to a square, 18.3° each way.
  expect(picture.inkIn().x).toBeCloseTo(100 + (100 * 13.5) / 18.304, 0);
});
