import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { failureOf, mapPicture, printMap } from "../support/apps.js";
import {
  alphaAt,
  colorAt,
  geoTiffFixture,
  greyAt,
  HEIGHT,
  plainTiff,
  spotAt,
  WIDTH,
} from "../support/geotiffs.js";
import { largestDifference, type Picture } from "../support/pictures.js";
import { deadServerUrl, mapServer } from "../support/servers.js";

const LAYER = { type: "geotiff", url: "file://a.tif" };
const CLEAR = [0, 0, 0, 0];
const pictureOf = (file: Uint8Array, map = {}, layer = {}) =>
  mapPicture({ ...map, layers: [{ ...LAYER, ...layer }] }, { "a.tif": file });
const failureWith = (file: Uint8Array | string, layer = {}) =>
  failureOf(printMap({ layers: [{ ...LAYER, ...layer }] }, { "a.tif": file }));
const grey = (value: number) => [value, value, value, 255];
const flat = (size: number, value: number) => ({ width: size, height: size, greyAt: () => value });

function worstMiss(
  picture: Picture,
  expected: (x: number, y: number) => number[],
  width = WIDTH,
  height = HEIGHT,
) {
  const misses = Array.from({ length: width * height }, (_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    return largestDifference(picture.at(x, y), expected(x, y));
  });
  return Math.max(...misses);
}

describe("files as GDAL writes them", () => {
  const opaque = (x: number, y: number) => [...colorAt(x, y), 255];

  test.each(["strips", "lzw", "packbits-planar", "zstd-bigtiff", "webp", "point", "scene"])(
    "RGB, %s, comes out pixel for pixel",
    async (name) => {
      const picture = await pictureOf(geoTiffFixture(`rgb-${name}`));
      expect(worstMiss(picture, opaque)).toBe(0);
      expect([picture.at(WIDTH, 5), picture.at(5, HEIGHT), picture.warnings]).toEqual([CLEAR, CLEAR, []]);
    },
  );

  test.each(["rgb", "ycbcr", "planar"])("JPEG, %s, keeps its colours", async (name) => {
    // Halved chroma loses up to one step of the gradient, which is 11.
    expect(worstMiss(await pictureOf(geoTiffFixture(`lossy-${name}`)), opaque)).toBeLessThan(11);
  });

  test.each(["planar", "mask", "mask-strips"])("transparency, %s", async (name) => {
    const picture = await pictureOf(geoTiffFixture(`alpha-${name}`));
    expect(worstMiss(picture, (x, y) => (alphaAt(x, y) ? opaque(x, y) : CLEAR))).toBe(0);
  });

  test("JPEG with alpha is not taken for CMYK", async () => {
    const picture = await pictureOf(geoTiffFixture("alpha-jpeg"));
    expect(largestDifference(picture.at(30, 10), opaque(30, 10))).toBeLessThan(4);
    expect(picture.at(1, 1)[3]).toBeLessThan(4);
  });

  test.each(["8", "uint16-big-endian", "uint12", "int16", "float32", "float64"])(
    "grey, %s, runs from black to white over the whole picture",
    async (name) => {
      expect(worstMiss(await pictureOf(geoTiffFixture(`grey-${name}`)), (x, y) => grey(greyAt(x, y)))).toBe(
        0,
      );
    },
  );

  test("a view of one corner keeps the tones of the whole", async () => {
    const picture = await pictureOf(
      geoTiffFixture("grey-float32"),
      { bbox: [0, 95, 5, 100] },
      { resampling: "nearest" },
    );
    expect(picture.at(90, 90)).toEqual(grey(greyAt(4, 4)));
  });

  test("nodata is clear, and takes no part in the stretch", async () => {
    const picture = await pictureOf(geoTiffFixture("nodata-float32"));
    expect(
      worstMiss(picture, (x, y) => (greyAt(x, y) ? grey(((greyAt(x, y) - 1) * 255) / 254) : CLEAR)),
    ).toBeLessThanOrEqual(0.51);
  });

  test("blocks that a sparse file leaves out are nodata", async () => {
    expect(worstMiss(await pictureOf(geoTiffFixture("sparse")), (x, y) => (x > y ? grey(1) : CLEAR))).toBe(0);
  });

  test("a palette, and one bit that is white at zero", async () => {
    const indexed = await pictureOf(geoTiffFixture("palette"));
    expect(worstMiss(indexed, (x, y) => [x < 20 ? 200 : 0, y < 10 ? 100 : 0, 50, 255])).toBe(0);
    expect(worstMiss(await pictureOf(geoTiffFixture("white-is-zero")), (x, y) => grey(x > y ? 0 : 255))).toBe(
      0,
    );
  });

  test("CMYK, with a fifth of black", async () => {
    const expected = [...colorAt(30, 10).map((ink) => 0.8 * (255 - ink)), 255];
    expect(
      largestDifference((await pictureOf(geoTiffFixture("cmyk"))).at(30, 10), expected),
    ).toBeLessThanOrEqual(0.5);
  });

  test("premultiplied alpha of a third keeps its colour, to the three steps that it is stored in", async () => {
    const pixel = (await pictureOf(geoTiffFixture("premultiplied"))).at(30, 10);
    expect(largestDifference(pixel, [...colorAt(30, 10), 85])).toBeLessThan(3);
  });

  test("LZW through every width of code, and a full table", async () => {
    const picture = await pictureOf(geoTiffFixture("long-lzw"));
    expect(worstMiss(picture, (x, y) => grey((x * x * 7 + y * y * y + x * y) % 251), 100, 100)).toBe(0);
  });
});

describe("place", () => {
  const { rows } = JSON.parse(
    readFileSync(new URL("../fixtures/geotiff/keys.json", import.meta.url), "utf8"),
  );

  test.each(rows as { name: string; lonLat: number[] }[])(
    "a system spelled out in keys, $name, lies where PROJ has it",
    async ({ name, lonLat: [lon, lat] }) => {
      // A pixel is about a metre.
      const bbox = [lon - 0.0005, lat - 0.0005, lon + 0.0005, lat + 0.0005];
      const picture = await pictureOf(geoTiffFixture(`keys-${name}`), {
        projection: "CRS:84",
        bbox,
        width: 100,
        height: 100,
      });
      const { x, y } = picture.inkIn();
      expect(Math.hypot(x - 50, y - 50)).toBeLessThan(0.25);
      expect(picture.warnings).toEqual([]);
    },
  );

  test("a datum that nothing ties to WGS 84 is a warning", async () => {
    const { warnings } = await pictureOf(geoTiffFixture("keys-loose-datum"));
    expect(warnings).toEqual([expect.stringContaining("may be hundreds of metres off")]);
  });

  test("PixelIsPoint, enlarged, has its corner where GDAL put it", async () => {
    const picture = await pictureOf(
      geoTiffFixture("rgb-point"),
      { bbox: [-5, 95, 5, 105] },
      { resampling: "nearest" },
    );
    expect([picture.at(48, 55)[3], picture.at(55, 48)[3], picture.at(51, 51)[3]]).toEqual([0, 0, 255]);
  });

  test("a rotated transformation", async () => {
    const levels = [{ width: 60, height: 40, greyAt: spotAt(40, 10, 3) }];
    const picture = await pictureOf(plainTiff({ levels, place: [0.8, 0.6, 10, 0.6, -0.8, 50], epsg: 3857 }));
    const { x, y } = picture.inkIn();
    expect(Math.hypot(x - (10 + 32 + 6), y - (100 - (50 + 24 - 8)))).toBeLessThan(0.05);
  });

  // echo 600000 6700000 | cs2cs EPSG:32633 EPSG:3857
  const [spotX, spotY] = [1871978.749, 8494725.068];
  const utm = (size: number, epsg?: number) =>
    plainTiff({
      levels: [{ width: size, height: size, greyAt: spotAt(0.4 * size, 0.3 * size, size / 20) }],
      place: [50_000 / size, 0, 580_000, 0, -50_000 / size, 6_715_000],
      epsg,
    });
  const MERCATOR = { bbox: [spotX - 30_000, spotY - 60_000, spotX + 70_000, spotY + 40_000] };

  test.each([50, 333, 1103])("UTM of %i px lands on Mercator within 0.25 px", async (size) => {
    const { x, y } = (await pictureOf(utm(size, 32633), MERCATOR)).inkIn();
    expect(Math.hypot(x - 30, y - 40)).toBeLessThan(0.25);
  });

  test("the layer's projection overrides the file's, or stands in for it", async () => {
    for (const epsg of [32632, undefined]) {
      const { x, y } = (await pictureOf(utm(50, epsg), MERCATOR, { projection: "EPSG:32633" })).inkIn();
      expect(Math.hypot(x - 30, y - 40)).toBeLessThan(0.25);
    }
    expect(await failureWith(utm(50))).toMatch(
      /a\.tif: the GeoTIFF names no coordinate system\. Give the layer a projection/,
    );
  });

  test("a world in degrees continues across the antimeridian", async () => {
    const levels = [{ width: 720, height: 360, greyAt: spotAt(10, 170, 2) }];
    const world = plainTiff({ levels, place: [0.5, 0, -180, 0, -0.5, 90], epsg: 4326 });
    const picture = await pictureOf(world, { projection: "CRS:84", bbox: [170, -10, 190, 10] });
    const { x, y } = picture.inkIn();
    expect(Math.hypot(x - 75, y - 25)).toBeLessThan(0.25);
    expect([picture.at(49, 80), picture.at(50, 80)]).toEqual([grey(255), grey(255)]);
  });

  test("a file that misses the map is a warning, or with failOnError an error", async () => {
    expect((await pictureOf(utm(50, 32633))).warnings).toEqual([
      expect.stringContaining("wholly outside the map"),
    ]);
    expect(await failureWith(utm(50, 32633), { failOnError: true })).toContain("wholly outside the map");
  });
});

describe("size", () => {
  // Each level has a grey of its own, so the print shows which was read.
  const pyramid = plainTiff({
    levels: [flat(1600, 10), flat(400, 20), flat(100, 30)],
    place: [1, 0, 0, 0, -1, 1600],
    epsg: 3857,
    tileSize: 128,
  });

  async function serve(
    answer: (first: number, last: number) => [number, number] | undefined = (...asked) => asked,
  ) {
    const sent = { byteCount: 0 };
    const server = await mapServer((_, response) => {
      const [first, last] = response.req.headers.range!.match(/\d+/g)!.map(Number);
      const range = answer(first, Math.min(last, pyramid.length - 1));
      const body = range ? pyramid.subarray(range[0], range[1] + 1) : pyramid;
      if (range) response.writeHead(206, { "content-range": `bytes ${range.join("-")}/${pyramid.length}` });
      sent.byteCount += body.length;
      return body;
    });
    return { ...server, sent };
  }
  const view = (url: string, side: number) => ({ bbox: [0, 0, side, side], layers: [{ ...LAYER, url }] });

  test.each([
    [100, 10],
    [390, 10],
    [400, 20],
    [1500, 20],
    [1600, 30],
  ])("a view %i wide reads the coarsest level that is sharp, and little else", async (side, value) => {
    const { url, sent } = await serve();
    expect((await mapPicture(view(url, side))).at(50, 50)).toEqual(grey(value));
    expect(sent.byteCount).toBeLessThan(pyramid.length / 6);
  });

  test("neighbouring tiles share a request", async () => {
    const { url, requests } = await serve();
    await mapPicture(view(url, 1560));
    // The head, a few pages of directories, and one run of the level's 16 tiles.
    expect(requests.length).toBeLessThan(8);
  });

  test("a server that ignores ranges is asked once", async () => {
    const { url, requests } = await serve(() => undefined);
    expect((await mapPicture(view(url, 100))).at(50, 50)).toEqual(grey(10));
    expect(requests).toHaveLength(1);
  });

  test("ranges survive a redirect to another server, and a cap on their size", async () => {
    const { url } = await serve((first, last) => [first, Math.min(last, first + 9999)]);
    const front = await mapServer((_, response) => void response.writeHead(302, { location: url }).end());
    expect((await mapPicture(view(front.url, 100))).at(50, 50)).toEqual(grey(10));
  });

  test("a server that answers with the wrong range fails the job", async () => {
    const { url } = await serve((first, last) => [0, last - first]);
    expect(await failureOf(printMap(view(url, 100)))).toContain("other bytes than were asked for");
  });

  test("without overviews, fine detail is averaged, or with nearest picked", async () => {
    const levels = [{ width: 1200, height: 1200, greyAt: (x: number) => (x % 3 === 0 ? 240 : 0) }];
    const file = plainTiff({ levels, place: [1 / 12, 0, 0, 0, -1 / 12, 100], epsg: 3857 });
    expect(worstMiss(await pictureOf(file), () => grey(80), 100, 100)).toBe(0);
    expect([grey(0), grey(240)]).toContainEqual(
      (await pictureOf(file, {}, { resampling: "nearest" })).at(50, 50),
    );
  });
});

describe("data that cannot be read fails the job, whatever failOnError says", () => {
  const lenient = { failOnError: false, name: "relief" };

  test.each([
    [
      "no TIFF",
      "<html>Sign in</html>",
      /"relief"\), file:\/\/a\.tif: the GeoTIFF cannot be read: it is not a TIFF file/,
    ],
    ["a cut-off header", geoTiffFixture("rgb-lzw").subarray(0, 40), /cut off/],
    ["cut-off pixels", geoTiffFixture("rgb-strips").subarray(0, -100), /cut off/],
    [
      "damaged Deflate",
      geoTiffFixture("grey-8").fill(255, geoTiffFixture("grey-8").length - 50),
      /cannot be read/,
    ],
    ["damaged LZW", geoTiffFixture("long-lzw").fill(255, 1000, 2000), /LZW data is damaged/],
    [
      "another compression",
      geoTiffFixture("refused-lerc"),
      /compression, number 34887, is not one of Deflate/,
    ],
    ["no place", plainTiff({ levels: [flat(4, 0)] }), /does not say where it lies/],
  ])("%s", async (_, file, message) => {
    expect(await failureWith(file, lenient)).toMatch(message);
  });

  test("a missing file, a refused path, a status and a dead server", async () => {
    const { url } = await mapServer(() => 403);
    expect(await failureWith("", { ...lenient, url: "b.tif" })).toContain('the app has no file "b.tif"');
    expect(await failureWith("", { ...lenient, url: "file://../a.tif" })).toContain(
      "outside the app's folder",
    );
    expect(await failureWith("", { ...lenient, url })).toContain("answered 403");
    expect(await failureWith("", { ...lenient, url: await deadServerUrl() })).toContain(
      "refused the connection",
    );
  });
});
