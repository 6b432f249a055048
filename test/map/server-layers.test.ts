import { describe, expect, test } from "vitest";
import { failureOf, MAP_CONFIG, mapPicture, printMap } from "../support/apps.js";
import { largestDifference, paintImage, solidPng } from "../support/pictures.js";
import { mapServer, tileOf } from "../support/servers.js";

const RED = [255, 0, 0, 255];
const HALF_WORLD_M = Math.PI * 6378137;
const GRID = { maxExtent: [0, 0, 100, 100], resolutions: [1], tileSize: [10, 10] };
const red = () => solidPng(8, 8, RED);
const queryOf = ({ url }: { url: URL }) => Object.fromEntries(url.searchParams);
const boxOf = (url: URL) => url.searchParams.get("BBOX")!.split(",").map(Number);

/** A WMS whose every pixel shows where it lies. */
function wmsShowing(colorAt: (x: number, y: number) => number[]) {
  return mapServer((url) => {
    const [minX, minY, maxX, maxY] = boxOf(url);
    const [width, height] = ["WIDTH", "HEIGHT"].map((name) => Number(url.searchParams.get(name)));
    return paintImage(width, height, (x, y) =>
      colorAt(minX + ((x + 0.5) * (maxX - minX)) / width, maxY - ((y + 0.5) * (maxY - minY)) / height),
    )
      .png()
      .toBuffer();
  });
}
const positionColor = (x: number, y: number) => [Math.floor(x) & 255, Math.floor(y) & 255, 0, 255];
const POSITIONS = await paintImage(100, 100, (x, y) => [x, 99 - y, 0]).toBuffer();

describe("tiledwms", () => {
  const tiled = (baseURL: string, more = {}) => ({
    type: "tiledwms",
    baseURL,
    layers: ["a"],
    tileSize: [60, 70],
    ...more,
  });

  test("tiles stand on the bottom left corner, and only the last column is cut", async () => {
    const { url, requests } = await wmsShowing(positionColor);
    expect(largestDifference((await mapPicture({ layers: [tiled(url)] })).data, POSITIONS)).toBe(0);
    expect(requests.map(({ url }) => boxOf(url).join()).sort()).toEqual([
      "0,0,60,70",
      "0,70,60,140",
      "60,0,100,70",
      "60,70,100,140",
    ]);
  });

  test("the buffer is asked for and cut off", async () => {
    const { url, requests } = await wmsShowing(positionColor);
    const picture = await mapPicture({ layers: [tiled(url, { tileBufferSize: [5, 5] })] });
    expect(largestDifference(picture.data, POSITIONS)).toBe(0);
    expect(requests.map(queryOf)).toContainEqual(
      expect.objectContaining({ BBOX: "-5,-5,65,75", WIDTH: "70", HEIGHT: "80" }),
    );
  });

  test("a rotation is made here, whatever the server could do", async () => {
    const { url, requests } = await wmsShowing(positionColor);
    const picture = await mapPicture({ rotation: 90, layers: [tiled(url, { serverType: "mapserver" })] });
    expect(picture.at(80, 10)).toEqual([10, 80, 0, 255]);
    expect(requests.map(queryOf).filter(({ ANGLE, MAP_RESOLUTION }) => ANGLE || !MAP_RESOLUTION)).toEqual([]);
  });

  test("is warped across the antimeridian, with no request beyond the world", async () => {
    const { url, requests } = await wmsShowing((x) => (x > 0 ? RED : [0, 0, 255]));
    const bbox = [HALF_WORLD_M - 1e5, 0, HALF_WORLD_M + 1e5, 2e5];
    const picture = await mapPicture({ bbox, layers: [tiled(url, { projection: "CRS:84" })] });
    expect([picture.at(48, 50), picture.at(51, 50)]).toEqual([RED, [0, 0, 255, 255]]);
    expect(Math.max(...requests.flatMap(({ url }) => boxOf(url).map(Math.abs)))).toBeCloseTo(180, 9);
  });
});

describe("what a WMS would refuse", () => {
  test.each([{ type: "wms" }, { type: "tiledwms", tileSize: [90, 90], tileBufferSize: [9, 9] }])(
    "$type keeps to the config's largest image, overlap included",
    async (layer) => {
      const { url, requests } = await wmsShowing(positionColor);
      const files = { "config.yaml": `maxWmsImageSize: 64${MAP_CONFIG}` };
      const picture = await mapPicture({ layers: [{ ...layer, baseURL: url, layers: ["a"] }] }, files);
      expect(largestDifference(picture.data, POSITIONS)).toBe(0);
      expect(Math.max(...requests.map(queryOf).flatMap(({ WIDTH, HEIGHT }) => [+WIDTH, +HEIGHT]))).toBe(64);
    },
  );

  test.each([
    [9000, {}, ["POST"]],
    [3000, { GET: 414 }, ["GET", "POST"]],
    [9000, { POST: 405 }, ["POST", "GET"]],
  ])(
    "a filter of %i characters, refused as %j, goes by %j",
    async (length, refusals: Record<string, number>, methods) => {
      const { url, requests } = await mapServer((_, response) => refusals[response.req.method!] ?? red());
      const FILTER = "a&".padEnd(length, "b");
      const { warnings } = await printMap({
        layers: [{ type: "wms", baseURL: `${url}?key=k`, layers: ["a"], customParams: { FILTER } }],
      });
      expect([warnings, requests.map(({ method }) => method)]).toEqual([[], methods]);
      const post = requests.find(({ method }) => method === "POST")!;
      expect([post.url.search, new URLSearchParams(post.body).get("FILTER")]).toEqual(["?key=k", FILTER]);
    },
  );
});

describe("tiles", () => {
  test("that two layers share are fetched once", async () => {
    const { url, requests } = await mapServer(red);
    const layer = { type: "osm", baseURL: url, ...GRID };
    await printMap({ layers: [layer, { ...layer, opacity: 0.5 }] });
    expect(requests).toHaveLength(100);
  });

  test.each(["{y}", "{-y}"])("beyond the world are not asked for with %s", async (row) => {
    const { url, requests } = await mapServer(red);
    const bbox = [-3e7, -3e7, 3e7, 3e7];
    await printMap({
      width: 1000,
      height: 1000,
      bbox,
      layers: [{ type: "osm", baseURL: `${url}/{z}/{x}/${row}.png` }],
    });
    expect(requests.map(({ url }) => url.pathname).sort()).toEqual([
      "/1/0/0.png",
      "/1/0/1.png",
      "/1/1/0.png",
      "/1/1/1.png",
    ]);
  });

  test("of a tall grid count {-y} from its own bottom", async () => {
    const { url } = await mapServer((url) => solidPng(10, 10, [tileOf(url)[2], 0, 0]));
    const picture = await mapPicture({
      layers: [{ type: "osm", baseURL: `${url}/{z}/{x}/{-y}.png`, ...GRID }],
    });
    expect([picture.at(0, 0)[0], picture.at(0, 99)[0]]).toEqual([9, 0]);
  });

  test.each([
    { type: "osm", ...GRID },
    { type: "tiledwms", layers: ["a"], tileSize: [10, 10] },
  ])("of $type of which none exists are one warning, or fail the job", async (layer) => {
    const { url, requests } = await mapServer(() => 404);
    const map = (failOnError: boolean) => ({
      layers: [{ ...layer, name: "base", baseURL: url, failOnError }],
    });
    const cause = /\("base"\): there is no tile at .* \(404\), and none of the layer's other tiles exists/;
    expect((await printMap(map(false))).warnings).toEqual([expect.stringMatching(cause)]);
    expect(requests).toHaveLength(100);
    expect(await failureOf(printMap(map(true)))).toMatch(cause);
  });

  test("of which only the last exists are a layer with holes", async () => {
    const { url } = await mapServer(({ pathname }) => (pathname === "/0/9/9.png" ? red() : 404));
    const picture = await mapPicture({ layers: [{ type: "osm", baseURL: url, ...GRID, failOnError: true }] });
    expect([picture.at(99, 99), picture.warnings]).toEqual([
      RED,
      [expect.stringMatching(/that part is blank.*98 more/)],
    ]);
  });

  test.each([
    [403, /answered 403 Forbidden with the exception "No key"/],
    [200, /sent the exception "No key" instead of an image/],
  ])("that are an exception with status %i warn, or fail the job", async (status, cause) => {
    const { url } = await mapServer((_, response) => {
      response
        .writeHead(status, { "Content-Type": "image/png" })
        .end("<ows:ExceptionText>No key</ows:ExceptionText>");
    });
    const map = (failOnError: boolean) => ({ layers: [{ type: "osm", baseURL: url, ...GRID, failOnError }] });
    expect((await printMap(map(false))).warnings).toEqual([expect.stringMatching(cause)]);
    expect(await failureOf(printMap(map(true)))).toMatch(cause);
  });

  test("whose grid would fit with swapped axes say so, and others do not", async () => {
    const matrix = { identifier: "0", scaleDenominator: 1 / 0.00028, tileSize: [50, 50], matrixSize: [2, 2] };
    const wmts = (topLeftCorner: number[]) => ({
      ...{ type: "wmts", baseURL: "{TileMatrix}/{TileRow}/{TileCol}", layer: "a", matrixSet: "b" },
      matrices: [{ ...matrix, topLeftCorner }],
    });
    const failure = (layer: object) =>
      failureOf(printMap({ bbox: [1000, 0, 1100, 100], layers: [{ ...layer, failOnError: true }] }));
    expect(await failure(wmts([100, 1000]))).toMatch(
      /would fit with the axes of topLeftCorner swapped.*east first/,
    );
    expect(await failure({ type: "osm", baseURL: "a", ...GRID, maxExtent: [0, 1000, 100, 1100] })).toMatch(
      /would fit with the axes of its extent/,
    );
    expect(await failure(wmts([5000, 5000]))).toMatch(/lies wholly outside the map\. Check/);
  });
});

describe("wmts by its capabilities", () => {
  const matrixSet = (name: string, crs: string, corner: string, scale: number) => `
    <TileMatrixSet><ows:Identifier>${name}</ows:Identifier><ows:SupportedCRS>${crs}</ows:SupportedCRS>
      <TileMatrix><ows:Identifier>0</ows:Identifier><ScaleDenominator>${scale}</ScaleDenominator>
        <TopLeftCorner>${corner}</TopLeftCorner><TileWidth>50</TileWidth><TileHeight>50</TileHeight>
        <MatrixWidth>2</MatrixWidth><MatrixHeight>2</MatrixHeight></TileMatrix></TileMatrixSet>`;
  /** Tiles of one degree, from 7° east and 47° north. */
  const degreeScale = HALF_WORLD_M / 180 / 50 / 0.00028;
  const capabilities = (url: string, limits: string) => `<?xml version="1.0"?>
    <Capabilities xmlns:ows="o" xmlns:xlink="x"><ows:OperationsMetadata><ows:Operation name="GetTile"><ows:DCP><ows:HTTP>
      <ows:Get xlink:href="${url}/kvp?map=m&amp;"/></ows:HTTP></ows:DCP></ows:Operation></ows:OperationsMetadata>
    <Contents><Layer><ows:Identifier>roads</ows:Identifier>
      <Style><ows:Identifier>night</ows:Identifier></Style><Style isDefault="true"><ows:Identifier>day</ows:Identifier></Style>
      <Format>application/x-protobuf</Format><Format>image/jpeg</Format><Format>image/png</Format>
      <Dimension><ows:Identifier>Time</ows:Identifier><Default>2020</Default><Value>2010</Value></Dimension>
      <TileMatrixSetLink><TileMatrixSet>odd</TileMatrixSet></TileMatrixSetLink>
      <TileMatrixSetLink><TileMatrixSet>degrees</TileMatrixSet></TileMatrixSetLink>
      <TileMatrixSetLink><TileMatrixSet>web</TileMatrixSet>${limits}</TileMatrixSetLink>
      <ResourceURL format="image/png" resourceType="tile" template="/{Style}/{Time}/{TileMatrixSet}/{TileMatrix}/{TileCol}/{TileRow}.png"/>
    </Layer>
    ${matrixSet("odd", "EPSG:1", "0 0", 1)}
    ${matrixSet("degrees", "urn:ogc:def:crs:EPSG::4326", "47 7", degreeScale)}
    ${matrixSet("web", "urn:ogc:def:crs:EPSG:6.18:3:3857", "0 100", 1 / 0.00028)}
    </Contents></Capabilities>`;

  async function wmtsServer(limits = "") {
    const server = await mapServer((url) => {
      if (url.searchParams.get("REQUEST") === "GetCapabilities") return capabilities(server.url, limits);
      const [, column = 0, row = 0] = url.pathname.endsWith(".png") ? tileOf(url) : [];
      return solidPng(50, 50, [255 * column, 255 * row, 0]);
    });
    const layer = { type: "wmts", capabilitiesURL: `${server.url}/wmts`, layer: "roads" };
    return {
      ...server,
      layer,
      paths: () =>
        server.requests
          .slice(1)
          .map(({ url }) => url.pathname)
          .sort(),
    };
  }

  test("takes the sheet's matrix set and the server's defaults, within the limits", async () => {
    const { layer, paths } =
      await wmtsServer(`<TileMatrixSetLimits><TileMatrixLimits><TileMatrix>0</TileMatrix>
      <MinTileRow>0</MinTileRow><MaxTileRow>0</MaxTileRow><MinTileCol>1</MinTileCol><MaxTileCol>7</MaxTileCol>
      </TileMatrixLimits></TileMatrixSetLimits>`);
    const picture = await mapPicture({ layers: [layer, layer] });
    expect([picture.at(50, 49), picture.at(49, 49)[3], picture.warnings]).toEqual([RED, 0, []]);
    expect(paths()).toEqual(["/day/2020/web/0/1/0.png"]);
  });

  test("warns of a value for a dimension that the layer does not have", async () => {
    const { layer } = await wmtsServer();
    const { warnings } = await printMap({
      layers: [{ ...layer, dimensionParams: { TIME: 2010, year: 2010 } }],
    });
    expect(warnings).toEqual([expect.stringMatching(/no dimension "year".* Use one of "Time"/)]);
  });

  test("takes what the request chooses, by KVP if the format has no template", async () => {
    const { layer, requests } = await wmtsServer();
    const choices = {
      style: "night",
      imageFormat: "jpeg",
      dimensionParams: { TIME: 2010 },
      customParams: { key: "k" },
    };
    await printMap({ layers: [{ ...layer, ...choices }] });
    expect(queryOf(requests[1])).toMatchObject({
      map: "m",
      key: "k",
      STYLE: "night",
      FORMAT: "image/jpeg",
      Time: "2010",
      TILEMATRIXSET: "web",
    });
  });

  test.each([
    { projection: "EPSG:4326", bbox: [45, 7, 47, 9] },
    { projection: "EPSG:4326", bbox: [7, 45, 9, 47], longitudeFirst: true },
    // Around 8° east and 46° north.
    { projection: "EPSG:3857", center: [890555.9, 5780349.2], scale: 100_000 },
  ])("reads a corner in the authority's axis order, on the map %j", async (map) => {
    const { layer } = await wmtsServer();
    const chosen = "center" in map ? { matrixSet: "degrees" } : {};
    const picture = await mapPicture({ ...map, layers: [{ ...layer, ...chosen, resampling: "nearest" }] });
    expect([picture.at(52, 47), picture.at(47, 52)]).toEqual([RED, [0, 255, 0, 255]]);
  });

  test.each([
    [{ layer: "rails" }, /offers no layer "rails".*It has "roads"/],
    [{ style: "dusk" }, /offers no style "dusk".*It has "day", "night"/],
    [{ matrixSet: "none" }, /offers no matrixSet "none"/],
  ])("with %j warns, or fails the job", async (wish, cause) => {
    const { layer } = await wmtsServer();
    expect((await printMap({ layers: [{ ...layer, ...wish }] })).warnings).toEqual([
      expect.stringMatching(cause),
    ]);
    expect(await failureOf(printMap({ layers: [{ ...layer, ...wish, failOnError: true }] }))).toMatch(cause);
  });

  test("that are something else give a warning", async () => {
    const { layer, url } = await wmtsServer();
    const { warnings } = await printMap({ layers: [{ ...layer, capabilitiesURL: `${url}/other.xml` }] });
    expect(warnings).toEqual([expect.stringMatching(/sent something else instead of WMTS capabilities/)]);
  });
});
