// Prints stars of dots whose distances come from GeodSolve, and measures them on the printed pixels.
import { describe, expect, test } from "vitest";
import { print } from "../../src/index.js";
import oracle from "../fixtures/ruler.json";
import { mapPicture, printMap } from "../support/apps.js";
import { dots, dottedTiles, dottedWms, WORLD_M } from "../support/dots.js";
import { readPdf, readPng, type Picture } from "../support/pictures.js";
import { tileOf } from "../support/servers.js";

const TOLERANCE = 0.0005;
const [SCALE, DPI] = [25_000, 150];
const METRES_PER_PIXEL = (SCALE * 0.0254) / DPI;
// At this dpi, neither side is a whole number of pixels.
const SHEET = { width: 607, height: 631, dpi: DPI, useGeodeticCalculations: true };

type Star = (typeof oracle.rows)[number];

/** The largest relative error of the four distances across the star. */
function rulerError(
  picture: Picture,
  { acrossMetres }: Star,
  rotationDeg = 0,
  metresPerPixel = METRES_PER_PIXEL,
  searchPx = 20,
) {
  const found = Array.from({ length: 8 }, (_, index) => {
    const angle = ((45 * index + rotationDeg) * Math.PI) / 180;
    const [x, y] = [
      picture.width / 2 + (2500 / metresPerPixel) * Math.sin(angle),
      picture.height / 2 - (2500 / metresPerPixel) * Math.cos(angle),
    ];
    return picture.inkIn(x - searchPx, y - searchPx, x + searchPx, y + searchPx);
  });
  const measured = (index: number) =>
    Math.hypot(found[index].x - found[index + 4].x, found[index].y - found[index + 4].y) * metresPerPixel;
  return Math.max(...acrossMetres.map((metres, index) => Math.abs(measured(index) / metres - 1)));
}

describe.each(oracle.rows)(
  "at latitude $latitudeDeg, a ruler agrees with GeodSolve to 0.05% in every direction",
  (star) => {
    const [center, ...points] = star.centreAndPoints["EPSG:3857"];

    test.each([
      [0, false],
      [0, true],
      [37, false],
      [90, true],
      [-128, true],
    ])("for vectors, turned %i°, useAdjustBounds %s", async (rotation, useAdjustBounds) => {
      const picture = await mapPicture({
        ...SHEET,
        center,
        scale: SCALE,
        rotation,
        useAdjustBounds,
        layers: [dots(points)],
      });
      expect(rulerError(picture, star, rotation)).toBeLessThan(TOLERANCE);
    });

    test.each([0, 37])("for tiles, turned %i°, whose level follows the true resolution", async (rotation) => {
      const { url, requests } = await dottedTiles(points);
      const picture = await mapPicture({
        ...SHEET,
        center,
        scale: SCALE,
        rotation,
        useAdjustBounds: true,
        layers: [{ type: "osm", baseURL: url }],
      });
      expect(rulerError(picture, star, rotation)).toBeLessThan(TOLERANCE);

      const tilePixelM =
        (WORLD_M / 256 / 2 ** tileOf(requests[0].url)[0]) * Math.cos((star.latitudeDeg * Math.PI) / 180);
      expect(tilePixelM / METRES_PER_PIXEL).toBeGreaterThan(0.94);
      expect(tilePixelM / METRES_PER_PIXEL).toBeLessThan(1.9);
    });

    test("for a map in degrees", async () => {
      const [center, ...points] = star.centreAndPoints["CRS:84"];
      const picture = await mapPicture({
        ...SHEET,
        projection: "CRS:84",
        center,
        scale: SCALE,
        rotation: 20,
        layers: [dots(points)],
      });
      expect(rulerError(picture, star, 20)).toBeLessThan(TOLERANCE);
    });
  },
);

describe("the ruler also agrees", () => {
  const [equator, , bern, , , arctic] = oracle.rows;
  const [center, ...points] = bern.centreAndPoints["EPSG:3857"];
  const map = { ...SHEET, center, scale: SCALE, rotation: 37 };

  test.each(["EPSG:900913", "epsg:102100", "EPSG:102113", "EPSG:3785"])("in %s", async (projection) => {
    expect(
      rulerError(await mapPicture({ ...map, projection, layers: [dots(points)] }), bern, 37),
    ).toBeLessThan(TOLERANCE);
  });

  test("in a PDF, for vectors and for tiles", async () => {
    const { url } = await dottedTiles(points);
    for (const layer of [dots(points), { type: "osm", baseURL: url }]) {
      const [page] = await readPdf((await printMap({ ...map, layers: [layer] }, {}, "pdf")).data, 2);
      expect(rulerError(page, bern, 37, (SCALE * 0.0254) / 144)).toBeLessThan(TOLERANCE);
    }
  });

  test("for a WMS that could turn the picture itself", async () => {
    const { url } = await dottedWms(points);
    const picture = await mapPicture({
      ...map,
      layers: [{ type: "wms", baseURL: url, layers: ["dots"], serverType: "geoserver" }],
    });
    expect(rulerError(picture, bern, 37)).toBeLessThan(TOLERANCE);
  });

  test("in an equal-area projection far from its centre, which shears", async () => {
    const [center, ...points] = arctic.centreAndPoints["EPSG:3035"]!;
    const picture = await mapPicture({
      ...SHEET,
      projection: "EPSG:3035",
      center,
      scale: SCALE,
      layers: [dots(points)],
    });
    // Grid north is a few degrees off north there, so the dots are sought more widely.
    expect(rulerError(picture, arctic, 0, METRES_PER_PIXEL, 60)).toBeLessThan(TOLERANCE);
  });

  test("with itself in every direction, for a bbox that is square only in Mercator units", async () => {
    const [[x, y], ...points] = equator.centreAndPoints["EPSG:3857"];
    const half = (600 * METRES_PER_PIXEL * DPI) / 72 / 2;
    const bbox = [x - half, y - half, x + half, y + half];
    const picture = await mapPicture({
      ...SHEET,
      width: 600,
      height: 600,
      dpi: 144,
      bbox,
      layers: [dots(points)],
    });
    // On the equator a Mercator unit is a metre going east, and the bbox's width fills the frame.
    expect(rulerError(picture, equator, 0, (2 * half) / 1200)).toBeLessThan(TOLERANCE);
  });

  test("with the default app's scale text and scalebar", async () => {
    const attributes = {
      map: { center, scale: SCALE, dpi: 300, rotation: 37, layers: [dots(points)] },
      scalebar: { color: "#FF00FF", barBgColor: "#FF00FF", lineWidth: 1 },
    };
    const job = { config: "templates/default", spec: { layout: "A3 portrait", attributes } };
    const [page] = await readPdf((await print({ ...job, format: "pdf" })).data);
    expect(page.text).toContain("Scale 1:25,000");
    expect(page.text).toContain("0 500 1000m");

    const picture = await readPng((await print({ ...job, format: "png" })).data);
    const barInk = (y: number) =>
      Array.from({ length: picture.width }, (_, x) => picture.at(x, y)).reduce(
        (sum, [red, green]) => sum + Math.max(red - green, 0) / 255,
        0,
      );
    const barPx =
      Math.max(...Array.from({ length: 40 }, (_, step) => barInk(picture.height - 400 + 5 * step))) -
      300 / 72;
    expect(Math.abs((barPx * SCALE * 0.0254) / 300 / 1000 - 1)).toBeLessThan(TOLERANCE);
  });
});

test("without the flag the scale stays nominal, so a client that corrects it is not corrected twice", async () => {
  const oslo = oracle.rows[3];
  const [center, ...points] = oslo.centreAndPoints["EPSG:3857"];
  const picture = await mapPicture({
    width: 612,
    height: 612,
    dpi: 144,
    center,
    scale: 2 * SCALE,
    layers: [dots(points)],
  });
  const [east, west] = [picture.inkIn(1100, 590, 1224, 634), picture.inkIn(0, 590, 124, 634)];
  expect(((east.x - west.x) * 2 * SCALE * 0.0254) / 144 / (points[2][0] - points[6][0])).toBeCloseTo(1, 3);
});
