import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { failureOf, MAP_CONFIG, mapPicture, printMap } from "../support/apps.js";
import { largestDifference, paintImage, solidPng } from "../support/pictures.js";
import { deadServerUrl, mapServer, tileOf } from "../support/servers.js";

const RED = [255, 0, 0, 255];
const CLEAR = [0, 0, 0, 0];
/** Two by two tiles of 50 px over the test map. */
const GRID = { maxExtent: [0, 0, 100, 100], resolutions: [2, 1], tileSize: [50, 50] };
const MATRIX = {
  identifier: "EPSG:3857:1",
  scaleDenominator: 1 / 0.00028,
  topLeftCorner: [0, 100],
  tileSize: [50, 25],
  matrixSize: [2, 4],
};
const WMTS = {
  type: "wmts",
  layer: "roads",
  matrixSet: "grid",
  matrices: [{ ...MATRIX, identifier: "coarse", scaleDenominator: 3 / 0.00028 }, MATRIX],
};

const queryOf = ({ url }: { url: URL }) => Object.fromEntries(url.searchParams);
const anySize = ({ searchParams }: URL) =>
  solidPng(Number(searchParams.get("WIDTH") ?? 8), Number(searchParams.get("HEIGHT") ?? 8), RED);

describe("osm", () => {
  const numbered = (url: URL) =>
    solidPng(
      50,
      50,
      tileOf(url).map((number) => 100 * number),
    );

  test("tiles land where their numbers say, and each is fetched once", async () => {
    const { url, requests } = await mapServer(numbered);
    const picture = await mapPicture({ layers: [{ type: "osm", baseURL: `${url}/tiles/`, ...GRID }] });
    expect([picture.at(49, 49), picture.at(50, 49), picture.at(49, 50)]).toEqual([
      [100, 0, 0, 255],
      [100, 100, 0, 255],
      [100, 0, 100, 255],
    ]);
    expect(requests.map(({ url }) => url.pathname).sort()).toEqual(
      ["0/0", "0/1", "1/0", "1/1"].map((cell) => `/tiles/1/${cell}.png`),
    );
    expect(requests[0].headers["user-agent"]).toMatch(/^truescale\//);
  });

  test("a tile that shows in several bands is still fetched once", async () => {
    const { url, requests } = await mapServer(numbered);
    await printMap({
      width: 400,
      height: 600,
      dpi: 300,
      rotation: 10,
      layers: [{ type: "osm", baseURL: url, ...GRID }],
    });
    expect(requests).toHaveLength(4);
  });

  test("{-y} counts from the bottom, and customParams replace the URL's own", async () => {
    const { url, requests } = await mapServer(numbered);
    const picture = await mapPicture({
      layers: [
        {
          type: "OSM",
          baseurl: `${url}/{z}/{x}/{-y}.png?key=old&v=1`,
          customParams: { key: "a&b c" },
          ...GRID,
        },
      ],
    });
    expect(picture.at(0, 0)).toEqual([100, 0, 100, 255]);
    expect(queryOf(requests[0])).toEqual({ key: "a&b c", v: "1" });
  });

  test("no tile beyond the grid is asked for", async () => {
    const { url, requests } = await mapServer(numbered);
    const picture = await mapPicture({
      bbox: [50, 50, 150, 150],
      layers: [{ type: "osm", baseURL: url, ...GRID }],
    });
    expect([picture.at(49, 50), picture.at(50, 50), picture.at(49, 49)]).toEqual([
      [100, 100, 0, 255],
      CLEAR,
      CLEAR,
    ]);
    expect(
      requests
        .map(({ url }) => tileOf(url))
        .flat()
        .every((number) => number === 0 || number === 1),
    ).toBe(true);
  });

  test("the first layer is on top, and its opacity lets the next show", async () => {
    const [blue, red] = await Promise.all(
      [[0, 0, 255], RED].map((color) => mapServer(() => solidPng(50, 50, color))),
    );
    const hidden = { type: "nonsense", opacity: 0 };
    const picture = await mapPicture({
      layers: [
        hidden,
        { type: "osm", baseURL: blue.url, opacity: 0.4, ...GRID },
        { type: "osm", baseURL: red.url, ...GRID },
      ],
    });
    expect(picture.at(50, 50)).toEqual([153, 0, 102, 255]);
  });

  test("a rotation turns the content clockwise", async () => {
    const { url } = await mapServer(numbered);
    const picture = await mapPicture({ rotation: 90, layers: [{ type: "osm", baseURL: url, ...GRID }] });
    expect(picture.at(75, 25)).toEqual([100, 0, 0, 255]);
  });
});

describe("wmts", () => {
  test("KVP asks for the closest matrix, whose tiles need not be square", async () => {
    const { url, requests } = await mapServer(({ searchParams }) =>
      solidPng(50, 25, [50 * Number(searchParams.get("TILEROW")), 0, 0]),
    );
    const layer = {
      ...WMTS,
      baseURL: `${url}?map=a`,
      requestEncoding: "kvp",
      dimensions: ["Time"],
      dimensionParams: { TIME: "2020+1" },
    };
    const picture = await mapPicture({ layers: [layer] });
    expect([24, 25, 99].map((y) => picture.at(10, y)[0])).toEqual([0, 50, 150]);
    expect(requests.map(queryOf)).toContainEqual({
      ...{
        map: "a",
        SERVICE: "WMTS",
        REQUEST: "GetTile",
        VERSION: "1.0.0",
        LAYER: "roads",
        STYLE: "",
        FORMAT: "image/png",
      },
      ...{ TILEMATRIXSET: "grid", TILEMATRIX: "EPSG:3857:1", TILEROW: "3", TILECOL: "1", Time: "2020+1" },
    });
  });

  test("REST fills its template, and a value cannot end the path", async () => {
    const { url, requests } = await mapServer(anySize);
    const baseURL = `${url}/{layer}/{Style}/{Time}/{TileMatrixSet}/{TileMatrix}/{TileRow}/{TileCol}.png`;
    await printMap({
      layers: [{ ...WMTS, baseURL, style: "a b?", dimensions: ["Time"], dimensionParams: { Time: 2020 } }],
    });
    expect(requests.map(({ url }) => url.pathname)).toContain(
      "/roads/a%20b%3F/2020/grid/EPSG:3857:1/3/1.png",
    );
  });

  test("in degrees, a matrix has the standard's size and the map's axis order", async () => {
    const { url } = await mapServer((url) => solidPng(256, 256, [0, 255 * tileOf(url)[2], 0]));
    const matrices = [
      {
        identifier: "0",
        scaleDenominator: 279541132.0143589,
        topLeftCorner: [90, -180],
        tileSize: [256, 256],
        matrixSize: [2, 1],
      },
    ];
    const layer = {
      ...WMTS,
      matrices,
      baseURL: `${url}/{TileMatrix}/{TileRow}/{TileCol}.png`,
      resampling: "nearest",
    };
    const picture = await mapPicture({ projection: "EPSG:4326", bbox: [40, -1, 42, 1], layers: [layer] });
    expect([picture.at(49, 50)[1], picture.at(50, 50)[1]]).toEqual([0, 255]);
  });
});

describe("wms", () => {
  async function requestFor(layer: object, map = {}, query = "") {
    const { url, requests } = await mapServer(anySize);
    await printMap({
      ...map,
      layers: [{ type: "wms", baseURL: `${url}/wms${query}`, layers: ["a", "b"], ...layer }],
    });
    expect(requests).toHaveLength(1);
    return requests[0];
  }

  test("asks for the map's own pixels, with each parameter once", async () => {
    const request = await requestFor(
      { customParams: { transparent: true, format: "image/jpeg", width: 5 } },
      { dpi: 144 },
      "?MAP=x&service=WMS",
    );
    expect([...request.url.searchParams].sort()).toEqual(
      Object.entries({
        ...{
          MAP: "x",
          transparent: "true",
          format: "image/jpeg",
          SERVICE: "WMS",
          REQUEST: "GetMap",
          VERSION: "1.1.1",
        },
        ...{ LAYERS: "a,b", STYLES: ",", SRS: "EPSG:3857", BBOX: "0,0,100,100", WIDTH: "200", HEIGHT: "200" },
      }).sort(),
    );
  });

  test("version 1.3.0 follows the authority's axis order, however the request is written", async () => {
    for (const map of [{ bbox: [40, 0, 50, 20] }, { bbox: [0, 40, 20, 50], longitudeFirst: true }]) {
      const request = await requestFor({ version: "1.3.0" }, { ...map, projection: "EPSG:4326" });
      expect(queryOf(request)).toMatchObject({ CRS: "EPSG:4326", BBOX: "40,0,50,20" });
    }
  });

  test("POST sends the query as a form, whatever is in its values", async () => {
    const { method, url, body } = await requestFor({
      method: "post",
      customParams: { CQL_FILTER: "a='1&2+3%'" },
    });
    expect([method, url.search, new URLSearchParams(body).get("CQL_FILTER")]).toEqual([
      "POST",
      "",
      "a='1&2+3%'",
    ]);
  });

  test.each([
    [{ serverType: "mapserver" }, { MAP_RESOLUTION: "144", ANGLE: "90", WIDTH: "200", HEIGHT: "100" }],
    [
      { serverType: "geoserver", customParams: { format_options: "antialias:none" } },
      { FORMAT_OPTIONS: "antialias:none;dpi:144", ANGLE: "90" },
    ],
    [{ serverType: "qgisserver" }, { DPI: "144", WIDTH: "100", HEIGHT: "200", BBOX: "25,-25,75,75" }],
    [
      { serverType: "mapserver", useNativeAngle: false },
      { WIDTH: "100", HEIGHT: "200" },
    ],
  ])("%j gets the dpi, and turns the picture if it can", async (layer, expected) => {
    expect(
      queryOf(await requestFor(layer, { dpi: 144, height: 50, bbox: [0, 0, 100, 50], rotation: 90 })),
    ).toMatchObject(expected);
  });

  test("a picture over 4096 px is fetched in pieces that join exactly", async () => {
    const { url, requests } = await mapServer(({ searchParams: query }) => {
      const [minX] = query
        .get("BBOX")!
        .split(",")
        .map((value) => Math.round(Number(value)));
      return paintImage(Number(query.get("WIDTH")), Number(query.get("HEIGHT")), (x) => [
        (minX + x + 502) % 251,
        0,
        0,
      ])
        .png()
        .toBuffer();
    });
    const picture = await mapPicture({
      width: 4501,
      height: 3,
      bbox: [0, 0, 4501, 3],
      layers: [{ type: "wms", baseURL: url, layers: ["a"] }],
    });
    expect(requests).toHaveLength(3);
    const columns = Array.from({ length: 4501 }, (_, x) => x);
    expect(
      largestDifference(
        columns.map((x) => picture.at(x, 1)[0]),
        columns.map((x) => x % 251),
      ),
    ).toBe(0);
  });
});

describe("a server that fails", () => {
  const wms = (baseURL: string, more = {}) => ({
    layers: [{ type: "wms", name: "parks", baseURL, layers: ["a"], ...more }],
  });
  const osm = (baseURL: string, more = {}) => ({ layers: [{ type: "osm", baseURL, ...GRID, ...more }] });
  const EXCEPTION =
    '<?xml version="1.0"?><ServiceExceptionReport><ServiceException code="x">\n No layer a </ServiceException></ServiceExceptionReport>';

  test.each([
    [403, /answered 403 Forbidden/],
    [503, /answered 503 Service Unavailable/],
    [EXCEPTION, /sent the exception "No layer a" instead of an image/],
    ["<html>private page</html>", /sent something that is not an image/],
  ])("with %s gives a warning and a red layer, or fails the job on request", async (answer, cause) => {
    const { url } = await mapServer(() => answer);
    const picture = await mapPicture(wms(url));
    expect(picture.warnings).toEqual([
      expect.stringMatching(new RegExp(`^attributes.map.layers\\[0\\] \\("parks"\\): http.*${cause.source}`)),
    ]);
    expect(largestDifference(picture.at(50, 50), [255, 78, 78, 125])).toBeLessThanOrEqual(1);
    expect(await failureOf(printMap(wms(url, { failOnError: true })))).toMatch(cause);
    expect(
      await failureOf(printMap(wms(url), { "config.yaml": `forceFailOnError: yes${MAP_CONFIG}` })),
    ).toMatch(cause);
  });

  test("is tried three times on a 5xx and once on a 4xx", async () => {
    const flaky = await mapServer((url) => (flaky.requests.length < 3 ? 502 : anySize(url)));
    expect((await mapPicture(wms(flaky.url))).at(0, 0)).toEqual(RED);
    const refusing = await mapServer(() => 400);
    await printMap(wms(refusing.url));
    expect(refusing.requests).toHaveLength(1);
  });

  test("by being down is named, without its password", async () => {
    const url = (await deadServerUrl()).replace("//", "//me:secret@");
    const { warnings } = await printMap(osm(url));
    expect(warnings).toEqual([
      expect.stringMatching(
        /layers\[0\]: http:\/\/127.0.0.1:\d+\/1\/.* refused the connection.*Check the address.*and 3 more/,
      ),
    ]);
    expect(await failureOf(printMap(osm(url, { failOnError: true })))).toMatch(/refused the connection/);
  });

  test("by hanging up every time is not asked for all of a large map's tiles", async () => {
    const { url, requests } = await mapServer((_, response) => void response.destroy());
    const { warnings } = await printMap(osm(url, { tileSize: [4, 4] }));
    expect(warnings[0]).toMatch(/closed the connection.*and 624 more/);
    expect(requests.length).toBeLessThan(100);
  });

  test("with a cut-off tile fails the job, whatever failOnError says", async () => {
    const { url } = await mapServer(async () => (await solidPng(50, 50, RED)).subarray(0, 90));
    expect(await failureOf(printMap(osm(url)))).toMatch(
      /^attributes.map.layers\[0\], http.*png: the image is cut off or damaged \(the PNG stops after 90 bytes\)/,
    );
  });

  test("with a 404 for a tile leaves a hole and says so; a 204 is a hole on purpose", async () => {
    const { url } = await mapServer(
      (url) => ({ "/1/0/0.png": 404, "/1/1/1.png": 204 })[url.pathname] ?? solidPng(50, 50, RED),
    );
    const picture = await mapPicture(osm(url, { failOnError: true }));
    expect([picture.at(0, 0), picture.at(99, 0), picture.at(99, 99)]).toEqual([CLEAR, RED, CLEAR]);
    expect(picture.warnings).toEqual([expect.stringMatching(/no tile at .*\/1\/0\/0.png \(404\)[^(]*$/)]);
  });

  test("is not what a redirect or a gzipped answer is, but a redirect that never ends is", async () => {
    const { url } = await mapServer(async (url, response) => {
      if (url.pathname === "/packed")
        response.setHeader("Content-Encoding", "gzip").end(gzipSync(await anySize(url)));
      else response.writeHead(302, { Location: url.pathname === "/moved" ? "/packed" : "/loop" }).end();
    });
    expect((await mapPicture(wms(`${url}/moved`))).at(0, 0)).toEqual(RED);
    expect((await printMap(wms(`${url}/loop`))).warnings[0]).toMatch(/redirects more than 5 times/);
  });
});

test("a tile grid that misses the map is reported", async () => {
  const { warnings } = await printMap({
    bbox: [500, 500, 600, 600],
    layers: [{ type: "osm", baseURL: "tiles", ...GRID }],
  });
  expect(warnings).toEqual([expect.stringMatching(/the tile grid lies wholly outside the map.*axes/)]);
});
