import { expect, test } from "vitest";
import { box, failureOf, feature, mapPicture, printMap, vectorLayer } from "../support/apps.js";
import { readPdf } from "../support/pictures.js";

const RED = [255, 0, 0, 255];
const red = (ring: number[][]) =>
  vectorLayer([feature("Polygon", [ring])], { type: "polygon", fillColor: "red", strokeOpacity: 0 });
const layers = [red(box(-500, -500, 500, 500))];
const polygon = (...rings: number[][][]) => ({ type: "Polygon", coordinates: rings });

test("an area is drawn in faint blue over the layers, in a look for each kind of geometry", async () => {
  const geometries = [
    polygon(box(10, 10, 40, 40)),
    {
      type: "LineString",
      coordinates: [
        [60, 10],
        [90, 10],
        [90, 40],
      ],
    },
    { type: "Point", coordinates: [70, 70] },
  ];
  const picture = await mapPicture({
    layers,
    areaOfInterest: { area: { type: "GeometryCollection", geometries } },
  });
  const TINTED = [204, 0, 51, 255];
  expect([picture.at(25, 75), picture.at(70, 30)]).toEqual([TINTED, TINTED]);
  expect([picture.at(10, 75), picture.at(75, 90)]).toEqual([
    [0, 0, 255, 255],
    [0, 0, 255, 255],
  ]);
  expect([picture.at(84, 84), picture.at(78, 30)]).toEqual([RED, RED]);
});

test("its style may be given, or be a default by name; NONE draws nothing", async () => {
  const area = JSON.stringify(polygon(box(10, 10, 90, 90)));
  const middle = async (more: object) =>
    (await mapPicture({ layers, areaOfInterest: { area, ...more } })).at(50, 50);
  const style = { version: 2, "*": { symbolizers: [{ type: "polygon", fillColor: "#00FF00" }] } };
  expect(await middle({ style })).toEqual([0, 255, 0, 255]);
  expect(await middle({ style: "polygon" })).toEqual([192, 192, 192, 255]);
  expect(await middle({ style: "line" })).toEqual(RED);
  expect(await middle({ display: "none" })).toEqual(RED);
});

test.each(["png", "pdf"])(
  "CLIP keeps holes, and overlapping parts of either winding, under rotation (%s)",
  async (format) => {
    const coordinates = [[box(0, 50, 50, 100), box(10, 60, 20, 70)], [box(30, 50, 70, 70).reverse()]];
    const map = {
      layers,
      rotation: 90,
      areaOfInterest: { area: { type: "MultiPolygon", coordinates }, display: "CLIP" },
    };
    const picture =
      format === "png" ? await mapPicture(map) : (await readPdf((await printMap(map, {}, format)).data))[0];
    // A quarter turn clockwise puts x, y at the pixel y, x.
    const inkAt = (x: number, y: number) => picture.ink(y, x);
    expect([inkAt(5, 90), inkAt(40, 60), inkAt(60, 60)]).toEqual([1, 1, 1]);
    expect([inkAt(15, 65), inkAt(60, 90), inkAt(25, 25)]).toEqual([0, 0, 0]);
    expect(picture.inkIn().amount).toBeCloseTo(2500 - 100 + 400, -1);
  },
);

test("CLIP follows a sheet projection across the antimeridian", async () => {
  const picture = await mapPicture({
    projection: "CRS:84",
    sheetProjection: "auto",
    center: [180, 60],
    scale: 1000 / (0.0254 / 72),
    layers: [red(box(-180, 50, 180, 70))],
    areaOfInterest: { area: polygon(box(179.5, 59.8, 180.5, 60.2)), display: "CLIP" },
  });
  // At 60° a degree is 55.80 km east and 111.41 km north, and a pixel is a kilometre.
  const { amount, x } = picture.inkIn();
  expect(amount / (55.8 * 0.4 * 111.41)).toBeCloseTo(1, 1.7);
  expect(x).toBeCloseTo(50, 1);
});

test("CLIP to an area that is off the map leaves nothing", async () => {
  const areaOfInterest = { area: polygon(box(200, 200, 300, 300)), display: "CLIP" };
  expect((await mapPicture({ layers, areaOfInterest })).inkIn().amount).toBe(0);
});

test("an area alone is the extent", async () => {
  const areaOfInterest = {
    area: polygon([
      [0, 0],
      [400, 0],
      [0, 400],
      [0, 0],
    ]),
    display: "NONE",
  };
  const picture = await mapPicture({ bbox: null, layers: [red(box(100, 200, 200, 300))], areaOfInterest });
  expect(picture.inkIn().extent).toEqual([25, 25, 50, 50]);
});

const POINT = { type: "Point", coordinates: [5, 5] };
test.each([
  [
    { areaOfInterest: { area: POINT, display: "CLIP" } },
    /areaOfInterest\.area: .*clipped to points.*Give a Polygon/,
  ],
  [{ areaOfInterest: { area: POINT }, bbox: null }, /areaOfInterest\.area: one point.*Give the map a scale/],
  [{ areaOfInterest: { area: polygon() } }, /areaOfInterest\.area: the area has no coordinates/],
  [
    { areaOfInterest: { area: POINT, display: "NONE", style: "line" } },
    /areaOfInterest\.style: .*is not drawn/,
  ],
])("a bad area is a clear error (%#)", async (map, message) => {
  expect(await failureOf(printMap(map))).toMatch(message);
});

test("the features of an area may be in different systems", async () => {
  // A degree is 111,319 m on the equator, so the second box lies from 56 to 89 on both axes.
  const inDegrees = { ...polygon(box(0.0005, 0.0005, 0.0008, 0.0008)), crs: "CRS:84" };
  const area = [{ type: "Feature", geometry: null }, polygon(box(10, 10, 40, 40)), inDegrees];
  const picture = await mapPicture({ layers, areaOfInterest: { area, display: "CLIP" } });
  expect([picture.at(25, 75), picture.at(70, 30), picture.ink(50, 50)]).toEqual([RED, RED, 0]);
});
