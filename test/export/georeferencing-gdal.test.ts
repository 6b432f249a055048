// Dots are printed at known longitudes and latitudes. GDAL must find them where it says that those places are.
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { beforeEach, describe, expect, test } from "vitest";
import { TiffFile } from "../../src/export/tiff/tiff-file.js";
import { OutputFile } from "../../src/export/output-file.js";
import { print } from "../../src/index.js";
import { folderWith } from "../support/apps.js";
import { dottedMap, GEO_APP } from "../support/geo-app.js";
import { gdal, gdalInfo, inkOf, missesOf, pixelsOf } from "../support/gdal.js";
import { requireProgram } from "../support/viewers.js";

beforeEach((context) => requireProgram("gdalinfo", "gdal-bin", context));

async function printed(layout: string, map: object, extension: string) {
  const config = folderWith(GEO_APP);
  const output = join(config, `map.${extension}`);
  const worldFile = !["pdf", "tif"].includes(extension);
  await print({ config, spec: { layout, attributes: { map } }, output, worldFile });
  return output;
}

function expectWithinHalfAPixel(misses: number[]) {
  expect(misses).toHaveLength(3);
  for (const miss of misses) expect(miss).toBeLessThan(0.5);
}

describe("GDAL finds the dots in the pixels that it reads", () => {
  const maps = {
    "an upright map": {},
    "a rotated map of true scale": { rotation: 30, useGeodeticCalculations: true },
  };
  for (const [name, fields] of Object.entries(maps)) {
    for (const layout of ["bare", "report"]) {
      test.each(["pdf", "tif", "png", "jpg"])(`${name}, ${layout}, as %s`, async (extension) => {
        const { map, lonLats } = dottedMap([10, 20], fields);
        const path = await printed(layout, map, extension);
        expectWithinHalfAPixel(missesOf(inkOf(path), pixelsOf(path, lonLats)));
      });
    }
  }
});

const LV03 = "+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +x_0=600000 +y_0=200000";

test.each([
  ["EPSG:4326", 10, 50],
  ["EPSG:4807", 2, 47],
  ["EPSG:2056", 8, 47],
  ["EPSG:31467", 9, 50],
  ["EPSG:2263", -74, 40.7],
  ["EPSG:27572", 2, 47],
  ["EPSG:2053", 29, -26],
  ["EPSG:5513", 15, 50],
  ["EPSG:2065", 15, 50],
  ["EPSG:32661", 30, 85],
  ["ESRI:54009", 30, 40],
  ["auto", 25, 70],
  ["OWN:1", 8, 47],
  [`${LV03} +ellps=bessel +towgs84=674.374,15.056,405.346 +units=us-ft`, 8, 47],
  ["+proj=longlat +ellps=intl +towgs84=-87,-98,-121", 10, 50],
  ...[
    "lcc +lat_1=40 +lat_2=50 +lat_0=30",
    "lcc +lat_1=40 +lat_0=40 +k=0.99",
    "lcc +lat_1=40 +lat_2=50 +lat_0=30 +k=0.99",
    "aea +lat_1=40 +lat_2=50 +lat_0=30",
    "eqdc +lat_1=40 +lat_2=50 +lat_0=30",
    "laea +lat_0=52",
    "aeqd +lat_0=52",
    "stere +lat_0=52 +k=0.99",
    "stere +lat_0=90 +lat_ts=70",
    "merc +lat_ts=30",
    "cea +lat_ts=30",
    "eqc +lat_ts=30",
    "cass +lat_0=44",
    "poly +lat_0=44",
    "sinu",
    "eqearth",
    "ortho +lat_0=30",
    "mill",
    "vandg",
    "robin",
  ].map((method) => [`+proj=${method} +lon_0=8 +x_0=1000 +y_0=2000 +datum=WGS84`, 10, 45] as const),
  ["+proj=omerc +lat_0=44 +lonc=8 +alpha=30 +gamma=20 +k=0.99 +no_uoff +datum=WGS84", 10, 45],
])(
  "a rotated sheet in %s is placed alike by PDF and GeoTIFF",
  async (sheetProjection, longitude, latitude) => {
    const { map, lonLats } = dottedMap([longitude, latitude], { sheetProjection, rotation: 20 });
    const paths = await Promise.all(["tif", "pdf"].map((extension) => printed("bare", map, extension)));
    const { data, info } = await sharp(paths[0])
      .extractChannel("alpha")
      .raw()
      .toBuffer({ resolveWithObject: true });
    const dots = { ...info, ink: (x: number, y: number) => data[y * info.width + x] };
    for (const path of paths) expectWithinHalfAPixel(missesOf(dots, pixelsOf(path, lonLats)));
  },
);

test.each(["pdf", "tif"])(
  "a %s across the antimeridian runs on past the edge of the world",
  async (extension) => {
    const edgeM = Math.PI * 6378137;
    const map = { dpi: 144, bbox: [edgeM - 2000, 0, edgeM + 1000, 2000], layers: [] };
    const { upperLeft, lowerRight } = gdalInfo(await printed("bare", map, extension)).cornerCoordinates;
    const expected = [edgeM - 2000, 2000, edgeM + 1000, 0];
    [...upperLeft, ...lowerRight].forEach((metres, index) => expect(metres).toBeCloseTo(expected[index], 1));
  },
);

test("a PDF of the whole world, whose corners are off the Earth, is placed all the same", async () => {
  const map = { dpi: 144, projection: "ESRI:54009", bbox: [-18e6, -12e6, 18e6, 12e6], layers: [] };
  const { upperLeft, lowerRight } = gdalInfo(await printed("bare", map, "pdf")).cornerCoordinates;
  expect([...upperLeft, ...lowerRight].map((metres) => Math.round(metres / 100))).toEqual([
    -18e4, 12e4, 18e4, -12e4,
  ]);
});

test.each(["EPSG:31467", "EPSG:5513", "EPSG:2053", "auto", "OWN:1"])(
  "a world file's system may be %s",
  async (sheetProjection) => {
    const place = sheetProjection === "EPSG:2053" ? [29, -26] : [13, 50];
    const { map, lonLats } = dottedMap(place, { sheetProjection, rotation: -50 });
    const path = await printed("bare", map, "png");
    expectWithinHalfAPixel(missesOf(inkOf(path), pixelsOf(path, lonLats)));
  },
);

test("GDAL takes the main map even where the overview is larger", async () => {
  const { map } = dottedMap([10, 20], {});
  const [[x, y]] = pixelsOf(await printed("largeOverview", map, "pdf"), [[10, 20]]);
  // The middle of a map of 300 × 200 pt at (30, 50).
  expect(Math.hypot(x - 2 * 180, y - 2 * 150)).toBeLessThan(0.01);
});

test.each([
  ["TIFF", 16, 42],
  ["BigTIFF", 2 ** 32, 43],
])("a file whose strips call for it is a %s", (_, stripOffset, version) => {
  const path = join(folderWith(), "grey.tif");
  writeFileSync(path, "");
  const output = new OutputFile(path);
  const file = new TiffFile(output);
  // A hole, which takes no room on disk.
  output.truncate(stripOffset);
  file.addStrip(Uint8Array.of(1, 2, 3));
  file.addStrip(Uint8Array.of(4, 5, 6));
  const fields = { 256: 3, 257: 2, 258: 8, 262: 1, 278: 1 };
  file.finish(Object.entries(fields).map(([tag, value]) => [Number(tag), "short", [value]]));
  output.close();
  expect(gdal("gdallocationinfo", ["-valonly", path], "0 0\n2 1\n")).toBe("1\n6\n");
  const [header, descriptor] = [Buffer.alloc(4), openSync(path, "r")];
  readSync(descriptor, header);
  closeSync(descriptor);
  expect(header.readUInt16LE(2)).toBe(version);
});
