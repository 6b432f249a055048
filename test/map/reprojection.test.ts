// Places come from PROJ and distances from geographiclib-geodesic. Both are sought in the printed pixels.
import geographiclib from "geographiclib-geodesic";
import { describe, expect, test } from "vitest";
import oracle from "../fixtures/places.json";
import { box, feature, mapPicture, printMap, vectorLayer } from "../support/apps.js";
import { dots, dottedImage, dottedTiles, dottedWms } from "../support/dots.js";
import { readPdf, readPng, solidPng, type Picture } from "../support/pictures.js";
import {
  element,
  expression,
  jrxml,
  reportPicture,
  reportTexts,
  textField,
  title,
} from "../support/reports.js";
import { mapServer, tileOf } from "../support/servers.js";

const { WGS84 } = geographiclib.Geodesic;
const placesOf = (name: string) =>
  oracle.rows.find((row) => row.name === name)!.eastFirst as Record<string, number[][]>;
const [NORWAY, FIJI, POLE] = ["Norway", "Fiji", "the North Pole"].map(placesOf);
const inDegrees = (layer: ReturnType<typeof dots>) => ({
  ...layer,
  geoJson: { ...layer.geoJson, crs: { type: "name", properties: { name: "CRS:84" } } },
});

const parameter = (name: string, type = "java.lang.String") => `<parameter name="${name}" class="${type}"/>`;

/** 20 cm a side. */
const SHEET = { width: 567, height: 567, dpi: 144, longitudeFirst: true };
const metresPerPixel = (scale: number) => (scale * 0.0254) / SHEET.dpi;
const dotNear = (picture: Picture, x: number, y: number, reachPx = 14) =>
  picture.inkIn(x - reachPx, y - reachPx, x + reachPx, y + reachPx);

/** How far the dots lie from where a plain map in the sheet's system has them. */
function largestMissPx(picture: Picture, [centre, ...others]: number[][], scale: number, rotationDeg = 0) {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((rotationDeg * Math.PI) / 180));
  const misses = [centre, ...others].map(([east, north]) => {
    const [right, down] = [east - centre[0], centre[1] - north].map(
      (metres) => metres / metresPerPixel(scale),
    );
    const [x, y] = [
      picture.width / 2 + right * cos - down * sin,
      picture.height / 2 + right * sin + down * cos,
    ];
    const found = dotNear(picture, x, y);
    return Math.hypot(found.x - x, found.y - y);
  });
  return Math.max(...misses);
}

/** The dots, wherever they are. */
function findDots(picture: Picture) {
  const found: { x: number; y: number }[] = [];
  for (let y = 14; y < picture.height - 14; y++) {
    for (let x = 14; x < picture.width - 14; x++) {
      if (picture.ink(x, y) > 0.5 && found.every((dot) => Math.hypot(dot.x - x, dot.y - y) > 30))
        found.push(dotNear(picture, x, y));
    }
  }
  return found;
}

/** The largest relative error of the 36 distances between nine dots. Sorting pairs them with the ground's. */
function rulerError(picture: Picture, lonLats: number[][], scale: number) {
  const between = <Place>(places: Place[], length: (a: Place, b: Place) => number) =>
    places.flatMap((a, index) => places.slice(0, index).map((b) => length(a, b))).sort((a, b) => a - b);
  const printed = between(
    findDots(picture),
    (a, b) => Math.hypot(a.x - b.x, a.y - b.y) * metresPerPixel(scale),
  );
  const ground = between(lonLats, (a, b) => WGS84.Inverse(a[1], a[0], b[1], b[0]).s12!);
  expect(printed).toHaveLength(36);
  return Math.max(...ground.map((metres, index) => Math.abs(printed[index] / metres - 1)));
}

describe("a raster in another system lands within 0.25 px of PROJ's place", () => {
  const SCALE = 3_000_000;
  const mapIn = (places: typeof NORWAY, projection: string, layer: object, rotation = 0) => ({
    ...SHEET,
    projection,
    center: places[projection][0],
    scale: SCALE,
    rotation,
    layers: [layer],
  });

  test.each([
    ["EPSG:32632", 0],
    ["EPSG:32632", 33],
    ["EPSG:3035", 0],
    ["EPSG:3413", -100],
  ])("for osm tiles under %s, turned %i°", async (projection, rotation) => {
    const { url } = await dottedTiles(NORWAY["EPSG:3857"]);
    const picture = await mapPicture(mapIn(NORWAY, projection, { type: "osm", baseURL: url }, rotation));
    expect(largestMissPx(picture, NORWAY[projection], SCALE, rotation)).toBeLessThan(0.25);
    expect(picture.warnings).toEqual([]);
  });

  test("in a PDF", async () => {
    const { url } = await dottedTiles(NORWAY["EPSG:3857"]);
    const { data } = await printMap(mapIn(NORWAY, "EPSG:32632", { type: "osm", baseURL: url }), {}, "pdf");
    expect(largestMissPx((await readPdf(data, 2))[0], NORWAY["EPSG:32632"], SCALE)).toBeLessThan(0.25);
  });

  test.each([
    ["Norway", "EPSG:32632", "CRS:84"],
    ["Norway", "EPSG:32632", "EPSG:3413"],
    ["Fiji", "EPSG:32760", "EPSG:3857"],
    ["Fiji", "EPSG:32760", "CRS:84"],
  ])("for a WMS over %s, under %s, in %s", async (name, sheet, projection) => {
    const places = placesOf(name);
    const { url, requests } = await dottedWms(places[projection]);
    const picture = await mapPicture(
      mapIn(places, sheet, { type: "wms", baseURL: url, layers: ["a"], projection }),
    );
    expect(largestMissPx(picture, places[sheet], SCALE)).toBeLessThan(0.25);
    expect(requests.map(({ url }) => url.searchParams.get("SRS"))).toEqual(
      name === "Fiji" ? [projection, projection] : [projection],
    );
  });

  test("for a WMTS, whose level is chosen in its own units", async () => {
    const { url, requests } = await mapServer((url) => {
      const [level, column, row] = tileOf(url);
      const side = 180 / 2 ** level;
      return dottedImage(
        NORWAY["CRS:84"],
        [column * side - 180, 90 - (row + 1) * side, (column + 1) * side - 180, 90 - row * side],
        256,
        256,
      );
    });
    const matrices = Array.from({ length: 12 }, (_, level) => ({
      identifier: String(level),
      scaleDenominator: 279541132.0143589 / 2 ** level,
      topLeftCorner: [-180, 90],
      tileSize: [256, 256],
      matrixSize: [2 ** (level + 1), 2 ** level],
    }));
    const baseURL = `${url}/{TileMatrix}/{TileCol}/{TileRow}.png`;
    const layer = { type: "wmts", baseURL, layer: "a", matrixSet: "b", matrices, projection: "EPSG:4326" };
    expect(
      largestMissPx(await mapPicture(mapIn(NORWAY, "EPSG:32632", layer)), NORWAY["EPSG:32632"], SCALE),
    ).toBeLessThan(0.25);
    // An output pixel is 529 m, or 0.0048° of latitude. Level 7 has 0.0055°.
    expect(tileOf(requests[0].url)[0]).toBe(7);
  });
});

describe("there is no seam and no hole", () => {
  const grey = async () => (await mapServer(() => solidPng(256, 256, [90, 90, 90]))).url;
  const shades = ({ data }: Picture) => new Set(new Uint32Array(Uint8Array.from(data).buffer)).size;

  test.each([
    ["in Mercator", { center: [20037508, 0], rotation: 20 }],
    ["past the edge of the world", { center: [-21037508, 0] }],
    ["in degrees", { projection: "CRS:84", center: [180, -17] }],
    ["on a conformal sheet", { center: FIJI["EPSG:3857"][0], sheetProjection: "auto", rotation: 45 }],
  ])("at the antimeridian, %s", async (_, map) => {
    const { url, requests } = await mapServer(() => solidPng(256, 256, [90, 90, 90]));
    const picture = await mapPicture({
      width: 300,
      height: 300,
      scale: 2e7,
      ...map,
      layers: [{ type: "osm", baseURL: url }],
    });
    expect([shades(picture), picture.at(0, 0)]).toEqual([1, [90, 90, 90, 255]]);
    expect(requests.map(({ url }) => tileOf(url)).filter(([level, column]) => column >= 2 ** level)).toEqual(
      [],
    );
  });

  test("nor a streak where the edge of a world map cuts a line in another system", async () => {
    const line = vectorLayer([feature("LineString", [FIJI["EPSG:32760"][7], FIJI["EPSG:32760"][3]])], {
      type: "line",
    });
    const layers = [{ ...line, geoJson: { ...line.geoJson, crs: { properties: { name: "EPSG:32760" } } } }];
    const picture = await mapPicture({
      projection: "CRS:84",
      bbox: [-180, -90, 180, 90],
      width: 720,
      height: 360,
      layers,
    });
    expect(
      [0, 10, 710].map((left) => picture.inkIn(left, 0, left === 10 ? 710 : left + 10).amount > 1),
    ).toEqual([true, false, true]);
  });

  test.each([0, 1000, 3000, 17000])("around a pole that is %i m off the centre", async (offsetM) => {
    const layer = { type: "wms", baseURL: await grey(), layers: ["a"], projection: "CRS:84" };
    const picture = await mapPicture({
      projection: "EPSG:3413",
      center: [offsetM, offsetM / 2],
      scale: 1e7,
      layers: [layer],
    });
    expect([shades(picture), picture.at(0, 0)]).toEqual([1, [90, 90, 90, 255]]);
  });

  test("but a world map shows the world once, and nothing beyond its outline", async () => {
    const layers = [
      { type: "osm", baseURL: await grey() },
      inDegrees(
        vectorLayer([feature("Polygon", [box(-180, -90, 180, 90)])], { type: "polygon", strokeWidth: 0 }),
      ),
    ];
    const world = { width: 400, height: 200, center: [0, 0], scale: 3e8 };
    const pixelM = (3e8 * 0.0254) / 72;
    for (const layer of layers) {
      const picture = await mapPicture({
        ...world,
        sheetProjection: "+proj=moll +R=6378137",
        layers: [layer],
      });
      const painted = picture.data.reduce(
        (sum, value, index) => sum + (index % 4 === 3 ? value / 255 : 0),
        0,
      );
      // Mollweide's projection keeps areas, and the caps beyond Mercator's reach are 0.4% of the Earth.
      expect(Math.abs((painted * pixelM ** 2) / (4 * Math.PI * 6378137 ** 2) - 0.998)).toBeLessThan(0.005);
    }
  });
});

describe("true scale holds to 0.05% in every direction", () => {
  test.each([
    ["Bern", "EPSG:3395"],
    ["Bern", "EPSG:32636"],
    ["Bern", "EPSG:3413"],
    ["Antarctica", "EPSG:3031"],
    ["Chicago", "EPSG:2263"],
  ])("at the centre of %s in %s", async (name, projection) => {
    const places = placesOf(name);
    const map = {
      ...SHEET,
      width: 850,
      height: 850,
      projection,
      center: places[projection][0],
      scale: 25000,
      layers: [dots(places[projection])],
    };
    expect(
      rulerError(await mapPicture({ ...map, useGeodeticCalculations: true }), places["CRS:84"], 25000),
    ).toBeLessThan(0.0005);
  });

  const SCALE = 2_000_000;
  test.each([
    ["Norway", "EPSG:3857", 0],
    ["Norway", "EPSG:32636", 90],
    ["Fiji", "EPSG:3857", 0],
    ["Fiji", "CRS:84", 180],
  ])(
    "from corner to corner of an automatic sheet of %s, given in %s and turned %i°",
    async (name, projection, rotation) => {
      const places = placesOf(name);
      const { url } = await dottedTiles(places["EPSG:3857"]);
      const map = {
        ...SHEET,
        projection,
        center: places[projection][0],
        scale: SCALE,
        rotation,
        sheetProjection: "auto",
      };
      for (const layer of [dots(places[projection]), { type: "osm", baseURL: url }])
        expect(
          rulerError(await mapPicture({ ...map, layers: [layer] }), places["CRS:84"], SCALE),
        ).toBeLessThan(0.0005);
    },
  );

  test("and of one that holds the pole", async () => {
    const map = {
      ...SHEET,
      projection: "EPSG:3413",
      center: POLE["EPSG:3413"][0],
      scale: SCALE,
      sheetProjection: "auto",
    };
    expect(
      rulerError(
        await mapPicture({ ...map, layers: [inDegrees(dots(POLE["CRS:84"]))] }),
        POLE["CRS:84"],
        SCALE,
      ),
    ).toBeLessThan(0.0005);
  });

  test("with zoomToFeatures, which keeps the dots in the frame on both sides of the antimeridian", async () => {
    const zoomToFeatures = { minScale: 1000, minMargin: 20 };
    const map = {
      ...SHEET,
      bbox: undefined,
      zoomToFeatures,
      sheetProjection: "auto",
      layers: [dots(FIJI["EPSG:3857"])],
    };
    const { data, scales } = await printMap(map);
    // The square of dots is 380 km across, and 527 pt are left for it.
    const scale = 380_000 / ((527 * 0.0254) / 72);
    expect(Math.abs(scales[0].trueDenominator / scale - 1)).toBeLessThan(0.002);
    expect(rulerError(await readPng(data), FIJI["CRS:84"], scales[0].trueDenominator)).toBeLessThan(0.0005);
  });
});

test("a system whose axes point west and south is printed north up", async () => {
  // echo 29.01 -25.99 | cs2cs OGC:CRS84 EPSG:2053, and the same for 29 -26.
  const northEast = inDegrees(dots([[29.01, -25.99]]));
  const { x, y } = (
    await mapPicture({ projection: "EPSG:2053", center: [0, 2876834.57], scale: 1e5, layers: [northEast] })
  ).inkIn();
  const metresPerPoint = (1e5 * 0.0254) / 72;
  expect([x, y]).toEqual([
    expect.closeTo(50 + 1001.26 / metresPerPoint, 0),
    expect.closeTo(50 - 1107.84 / metresPerPoint, 0),
  ]);
});

test("data that crosses to a datum with no known shift gets a warning", async () => {
  const map = { projection: "+proj=utm +zone=32 +ellps=bessel", center: [5e5, 5e6], scale: 1e6 };
  expect((await printMap({ ...map, layers: [dots([[5e5, 5e6]])] })).warnings).toEqual([]);
  expect((await printMap({ ...map, layers: [inDegrees(dots([[9, 45.15]]))] })).warnings).toEqual([
    expect.stringMatching(/no shift to WGS 84 is known/),
  ]);
});

describe("on a sheet with its own projection", () => {
  test("coordinates stay in the map's system", async () => {
    const map = {
      ...SHEET,
      center: NORWAY["EPSG:3857"][0],
      scale: 3e6,
      sheetProjection: "epsg:32636",
      layers: [dots(NORWAY["EPSG:3857"])],
    };
    expect(largestMissPx(await mapPicture(map), NORWAY["EPSG:32636"], 3e6)).toBeLessThan(0.25);
  });

  test("a line that is straight in its own system is bent", async () => {
    const parallel = inDegrees(
      vectorLayer(
        [
          feature("LineString", [
            [-180, 89],
            [180, 89],
          ]),
        ],
        { type: "line", strokeWidth: 2 },
      ),
    );
    const picture = await mapPicture({
      projection: "CRS:84",
      center: [0, 90],
      scale: 8e6,
      sheetProjection: "auto",
      layers: [parallel],
    });
    const radiusPx = WGS84.Inverse(90, 0, 89, 0).s12! / ((8e6 * 0.0254) / 72);
    const inks = Array.from(
      { length: 36 },
      (_, step) => picture.at(50 + radiusPx * Math.cos(step), 50 + radiusPx * Math.sin(step))[3],
    );
    expect(Math.min(...inks)).toBeGreaterThan(240);
    expect(picture.inkIn().amount / (2 * Math.PI * radiusPx * 2.5)).toBeCloseTo(1, 1);
  });

  test.each([
    ["past 180°", [box(179, -18, 181, -16)]],
    ["with a jump to −179°", [box(179, -18, -179, -16)]],
  ])("a polygon across the antimeridian, written %s, is whole", async (_, rings) => {
    const layer = vectorLayer([feature("Polygon", rings)], { type: "polygon", strokeWidth: 0 });
    const picture = await mapPicture({
      projection: "CRS:84",
      center: [-180, -17],
      scale: 1e7,
      sheetProjection: "auto",
      layers: [layer],
    });
    const areaM2 = WGS84.Inverse(-17, 179, -17, 181).s12! * WGS84.Inverse(-18, 0, -16, 0).s12!;
    expect((picture.inkIn().amount * ((1e7 * 0.0254) / 72) ** 2) / areaM2).toBeCloseTo(1, 2);
  });

  test("the north arrow points along the meridian", async () => {
    const picture = await reportPicture(
      jrxml(
        parameter("northArrowGraphic") +
          title(element("image", [0, 0, 200, 200], "", expression("$P{northArrowGraphic}"))),
      ),
      {
        attributes: "map: !map { width: 99, height: 99, maxDpi: 72 }, northArrow: !northArrow { size: 200 }",
        processors: "!createNorthArrow {}",
        files: {
          "tip.svg":
            '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200"><circle cx="100" cy="10" r="5"/></svg>',
        },
        values: {
          map: {
            center: NORWAY["EPSG:3857"][0],
            scale: 1e6,
            dpi: 72,
            rotation: 10,
            sheetProjection: "EPSG:3413",
          },
          northArrow: { graphic: "tip.svg" },
        },
      },
    );
    // Meridians run straight to the pole there, and 45° W is upright.
    const { x, y } = picture.inkIn();
    expect((Math.atan2(x - 100, 100 - y) * 180) / Math.PI).toBeCloseTo(10 - (10.75 + 45), 0);
  });
});

describe("how true a print is", () => {
  const [RADIUS_M, E2] = [6378137, 0.00669437999014];
  /** Ground metres to a Web Mercator unit, going east and going north. */
  const groundAt = (y: number) => {
    const latitude = Math.atan(Math.sinh(y / RADIUS_M));
    const w2 = 1 - E2 * Math.sin(latitude) ** 2;
    return [Math.cos(latitude) / Math.sqrt(w2), (Math.cos(latitude) * (1 - E2)) / w2 ** 1.5];
  };
  const [x, y] = NORWAY["EPSG:3857"][0];
  const map = { ...SHEET, center: [x, y], scale: 2e6 };
  const halfHeight = (567 / 2 / 72) * 0.0254 * 2e6;
  const expected = [
    2e6 * groundAt(y)[0],
    2e6 * groundAt(y + halfHeight)[1],
    2e6 * groundAt(y - halfHeight)[0],
  ];
  const near = (value: number) => expect.closeTo(value, -0.5);

  test("is in the library's result", async () => {
    const [trueDenominator, leastTrueDenominator, greatestTrueDenominator] = expected.map(near);
    expect((await printMap(map)).scales).toEqual([
      {
        map: "attributes.map",
        nominalDenominator: 2e6,
        trueDenominator,
        leastTrueDenominator,
        greatestTrueDenominator,
      },
    ]);
  });

  const textOf = async (map: object, methods: string[]) => {
    const java = methods.map((method) => `$P{mapContext}.${method}`).join(' + " " + ');
    const [text] = await reportTexts(
      jrxml(
        parameter("mapContext", "org.mapfish.print.attribute.map.MapfishMapContext") +
          title(textField([0, 0, 200, 200], java)),
      ),
      {
        attributes: "map: !map { maxDpi: 300 }",
        processors: "!createMap {}",
        values: { map },
      },
    );
    return text.split(/\s+/).map(Number);
  };

  test("is in mapContext", async () => {
    expect(
      await textOf(
        map,
        ["", "Least", "Greatest"].map((which) => `get${which}TrueScaleDenominator()`),
      ),
    ).toEqual(expected.map(near));
  });

  test("whose coordinates stay in the map's system", async () => {
    expect(await textOf({ ...map, sheetProjection: "auto" }, ["getCenterX()", "getCenterY()"])).toEqual([
      expect.closeTo(x, 2),
      expect.closeTo(y, 2),
    ]);
  });
});
