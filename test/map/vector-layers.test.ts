import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseColor } from "../../src/map/color.js";
import { clipRing } from "../../src/map/vector/clipping.js";
import { box, feature, MAP_CONFIG, mapPicture, printMap, vectorLayer } from "../support/apps.js";
import { readPdf, solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";

const [RED, BLUE, CLEAR] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 0],
];
const RED_FILL = { type: "polygon", fillColor: "red", strokeWidth: 0 };
const SQUARE = feature("Polygon", [box(20, 20, 80, 80)], { kind: "park", size: 3 });
const LINE = feature("LineString", [
  [10, 50],
  [90, 50],
]);
const POINT = feature("Point", [50, 50], { name: "Zürich", radius: 10 });

const drawn = (features: unknown[], ...symbolizers: object[]) =>
  mapPicture({ layers: [vectorLayer(features, ...symbolizers)] });
const styled = (style: unknown, features: unknown[] = [SQUARE], files = {}) =>
  mapPicture({ layers: [{ type: "geojson", geoJson: features, style }] }, files);

describe("geometry", () => {
  test("holes are holes, whichever way they wind", async () => {
    const picture = await drawn(
      [feature("Polygon", [box(10, 10, 90, 90), box(20, 20, 40, 40), box(60, 60, 80, 80).reverse()])],
      RED_FILL,
    );
    expect(picture.inkIn().amount).toBe(80 * 80 - 2 * 20 * 20);
  });

  test("null, empty, nested and three-dimensional geometries are ordinary", async () => {
    const nested = {
      type: "GeometryCollection",
      geometries: [
        {
          type: "GeometryCollection",
          geometries: [{ type: "Polygon", coordinates: [box(0, 0, 10, 10).map((point) => [...point, 99])] }],
        },
      ],
    };
    const features = [
      { type: "Feature", geometry: null },
      feature("Point", []),
      feature("MultiPolygon", [[]]),
      { type: "Feature", geometry: nested },
    ];
    expect((await drawn(features, RED_FILL)).inkIn()).toMatchObject({
      amount: 100,
      extent: [0, 90, 10, 100],
    });
  });

  test("features that reach far off the map are drawn exactly", async () => {
    const picture = await drawn(
      [
        feature("Polygon", [
          [
            [-1e12, -1e12],
            [1e12, 1e12],
            [1e12, -1e12],
          ],
        ]),
      ],
      RED_FILL,
    );
    expect(Math.abs(picture.inkIn().amount - 5000)).toBeLessThan(15);
    expect([picture.at(90, 90), picture.at(10, 10)]).toEqual([RED, CLEAR]);
  });

  test("clipping a ring changes nothing about which points of the box are inside it", () => {
    const isInside = (ring: ArrayLike<number>, x: number, y: number) => {
      let inside = false;
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        if (
          ring[i + 1] > y !== ring[j + 1] > y &&
          x < ring[i] + ((y - ring[i + 1]) * (ring[j] - ring[i])) / (ring[j + 1] - ring[i + 1])
        )
          inside = !inside;
      }
      return inside;
    };
    const whole = fc.integer({ min: -15, max: 25 });
    fc.assert(
      fc.property(
        fc.array(fc.tuple(whole, whole), { minLength: 3 }),
        fc.nat(9),
        fc.nat(9),
        (points, x, y) => {
          const spot = [x + Math.SQRT1_2, y + Math.PI / 10] as const;
          expect(isInside(clipRing(points.flat(), { minX: 0, minY: 0, maxX: 10, maxY: 10 }), ...spot)).toBe(
            isInside(points.flat(), ...spot),
          );
        },
      ),
      { numRuns: 1000 },
    );
  });

  test("GeoJSON may be a string, a file, a data: URL or an address", async () => {
    const text = JSON.stringify({ type: "FeatureCollection", features: [SQUARE] });
    const { url } = await mapServer(() => text);
    for (const geoJson of [
      text,
      "file://my data/é.json",
      `data:application/json,${encodeURIComponent(text)}`,
      url,
    ]) {
      const picture = await mapPicture(
        { layers: [{ ...vectorLayer([], RED_FILL), geoJson }] },
        { "my data/é.json": `\ufeff${text}` },
      );
      expect(picture.inkIn().amount).toBe(3600);
    }
  });

  test("a document's own crs is projected onto the map, in that system's axis order", async () => {
    // By cs2cs: 47° N 8° E is at 890555.93, 5942074.07.
    const map = { center: [890555.93, 5942074.07], scale: 10000 };
    for (const [name, position] of [
      ["urn:ogc:def:crs:OGC:1.3:CRS84", [8, 47]],
      ["EPSG:4326", [47, 8]],
    ]) {
      const geoJson = {
        type: "FeatureCollection",
        crs: { type: "name", properties: { name } },
        features: [feature("Point", position)],
      };
      const { x, y } = (await mapPicture({ ...map, layers: [{ type: "geojson", geoJson }] })).inkIn();
      expect(Math.hypot(x - 50, y - 50)).toBeLessThan(0.1);
    }
  });

  test("features off the map give a warning only if they look like degrees or swapped axes", async () => {
    const warningsFor = async (map: object, position: number[]) =>
      (await printMap({ ...map, layers: [{ type: "geojson", geoJson: [feature("Point", position)] }] }))
        .warnings;
    const swiss = { center: [890556, 5942074], scale: 10000 };
    expect(await warningsFor(swiss, [990556, 5942074])).toEqual([]);
    expect(await warningsFor(swiss, [8, 47])).toEqual([expect.stringMatching(/look like degrees/)]);
    expect(await warningsFor({ projection: "EPSG:4326", center: [47, 8], scale: 10000 }, [8, 47])).toEqual([
      expect.stringMatching(/swapped/),
    ]);
    expect(
      await warningsFor({ projection: "CRS:84", center: [179.999, 0], scale: 50000 }, [-179.999, 0]),
    ).toEqual([]);
  });

  test("zoomToFeatures fits the named layer, and fetches it once", async () => {
    const { url, requests } = await mapServer(() =>
      JSON.stringify([feature("Polygon", [box(5000, 7000, 5400, 7200)])]),
    );
    const layers = [
      vectorLayer([SQUARE], RED_FILL),
      { ...vectorLayer([], RED_FILL), geoJson: url, name: "site" },
    ];
    const picture = await mapPicture({
      bbox: null,
      zoomToFeatures: { layer: "site", minScale: 100 },
      layers,
    });
    expect(picture.inkIn().extent).toEqual([10, 30, 90, 70]);
    expect(requests).toHaveLength(1);
  });
});

describe("symbolizers", () => {
  test("a stroke is its width in points and, as in MapFish Print, half a pixel", async () => {
    const widthPx = async (map: object) => {
      const picture = await mapPicture({
        ...map,
        layers: [vectorLayer([LINE], { type: "line", strokeWidth: 3 })],
      });
      return picture.inkIn(picture.width / 2, 0, picture.width / 2 + 1).amount;
    };
    expect(await widthPx({})).toBeCloseTo(3.5, 1);
    expect(await widthPx({ dpi: 288 })).toBeCloseTo(12.5, 1);
    expect(await widthPx({ dpi: 288, dpiSensitiveStyle: false })).toBeCloseTo(3.5, 1);
  });

  test("a diagonal thinner than a pixel has all its ink", async () => {
    const picture = await drawn(
      [
        feature("LineString", [
          [10, 10],
          [90, 73],
        ]),
      ],
      { type: "line", strokeWidth: 0.3 },
    );
    expect(picture.inkIn().amount / Math.hypot(80, 63)).toBeCloseTo(0.8, 1);
  });

  test("caps and dashes", async () => {
    const line = { type: "line", strokeWidth: 5.5 };
    expect((await drawn([LINE], { ...line, strokeLinecap: "square" })).inkIn().extent).toEqual([
      7, 47, 93, 53,
    ]);
    const dashed = await drawn([LINE], { ...line, strokeDashstyle: "10 30" });
    expect([15, 25, 45, 55, 65].map((x) => dashed.ink(x, 50))).toEqual([1, 0, 0, 1, 0]);
  });

  test("opacities multiply, and a colour's own alpha does not count", async () => {
    const layer = {
      ...vectorLayer([SQUARE], { ...RED_FILL, fillColor: "rgba(255,0,0,0.1)", fillOpacity: 0.8 }),
      opacity: 0.5,
    };
    expect((await mapPicture({ layers: [layer] })).at(50, 50)).toEqual([255, 0, 0, 102]);
  });

  test("marks have their size, offset and rotation, which may come from the feature", async () => {
    const point = { type: "point", strokeWidth: 0, pointRadius: "[radius]" };
    expect((await drawn([POINT], point)).inkIn().amount / (Math.PI * 100)).toBeCloseTo(1, 1);
    expect(
      (
        await drawn([POINT], { ...point, graphicName: "square", graphicXOffset: 5, graphicYOffset: 20 })
      ).inkIn().extent,
    ).toEqual([45, 60, 65, 80]);
    // A triangle's centroid lies a quarter of its size below the point; turned clockwise, to the left.
    const { x, y } = (await drawn([POINT], { ...point, graphicName: "triangle", rotation: 90 })).inkIn();
    expect(Math.hypot(x - 45, y - 50)).toBeLessThan(0.1);
  });

  test("a point symbolizer marks a polygon's centroid", async () => {
    const ell = feature("Polygon", [
      [
        [0, 0],
        [60, 0],
        [60, 30],
        [30, 30],
        [30, 60],
        [0, 60],
      ],
    ]);
    expect(
      (await drawn([ell], { type: "point", graphicName: "square", pointRadius: 2, strokeWidth: 0 })).inkIn(),
    ).toMatchObject({ x: 25, y: 75 });
  });

  test("an icon keeps its shape, is fetched once, and gives way to a mark and a warning if its server fails", async () => {
    const { url, requests } = await mapServer(({ pathname }) =>
      pathname === "/pin" ? solidPng(8, 4, BLUE) : 403,
    );
    const icon = (path: string) => ({
      type: "point",
      externalGraphic: url + path,
      graphicWidth: 10,
      graphicName: "circle",
      fillColor: "red",
    });
    const picture = await drawn([POINT, POINT], icon("/pin"));
    expect([picture.inkIn().extent, picture.at(50, 50), requests.length]).toEqual([
      [40, 45, 60, 55],
      BLUE,
      1,
    ]);
    const lost = await drawn([POINT], icon("/lost"));
    expect([lost.at(50, 50), lost.warnings]).toEqual([RED, [expect.stringMatching(/\/lost answered 403/)]]);
  });

  test("labels are text, placed by their anchor, and the later of two in one spot wins", async () => {
    const text = { type: "text", label: "[name]", fontSize: 14, labelAlign: "rt" };
    const [, top, right] = (await drawn([POINT], text)).inkIn().extent;
    expect(Math.max(Math.abs(top - 50), Math.abs(right - 50))).toBeLessThanOrEqual(1);
    const layers = [vectorLayer([feature("Point", [51, 50], { name: "Bern" }), POINT], text)];
    expect((await readPdf((await printMap({ layers }, {}, "pdf")).data))[0].text).toBe("Zürich");
  });
});

describe("rules", () => {
  test("values are inherited and substituted, and filters choose", async () => {
    const style = {
      version: "2",
      type: "polygon",
      water: "#00F",
      fillColor: "red",
      "[kind = 'park']": { fillColor: "${water}", symbolizers: [{}] },
      "[size > 3]": { symbolizers: [{}] },
    };
    expect((await styled(style)).at(50, 50)).toEqual(BLUE);
  });

  test("overlapping rules are drawn in the order of Java's HashMap", async () => {
    // In Java, new HashMap() lists these keys as [size > 1], *, however they were put in.
    const rules = [
      ["*", { symbolizers: [RED_FILL] }],
      ["[size > 1]", { symbolizers: [{ ...RED_FILL, fillColor: "blue" }] }],
    ];
    for (const order of [rules, rules.toReversed()])
      expect((await styled({ version: 2, ...Object.fromEntries(order) })).at(50, 50)).toEqual(RED);
  });

  test("scale limits are compared with the scale of the pixels on an OGC screen", async () => {
    // One metre to the pixel is 1:3571.4.
    const isDrawn = async (limits: object) =>
      (await styled({ version: 2, "*": { ...limits, symbolizers: [RED_FILL] } })).ink(50, 50) === 1;
    expect(
      await Promise.all(
        [{ minScale: 3571 }, { minScale: 3572 }, { maxScale: 3571 }, { maxScale: 3572 }].map(isDrawn),
      ),
    ).toEqual([true, false, false, true]);
  });

  test("SLD, by a name from the config", async () => {
    const rule = (
      kind: string,
      color: string,
    ) => `<Rule><ogc:Filter><ogc:PropertyIsEqualTo><ogc:PropertyName>kind</ogc:PropertyName><ogc:Literal>${kind}</ogc:Literal></ogc:PropertyIsEqualTo></ogc:Filter>
      <PolygonSymbolizer><Fill><CssParameter name="fill"><ogc:Literal> ${color} </ogc:Literal></CssParameter></Fill></PolygonSymbolizer></Rule>`;
    const sld = `<StyledLayerDescriptor xmlns:ogc="x"><NamedLayer><UserStyle><FeatureTypeStyle>${rule("park", "#0000FF")}${rule("lake", "#FF0000")}</FeatureTypeStyle></UserStyle></NamedLayer></StyledLayerDescriptor>`;
    const picture = await styled("green", [SQUARE], {
      "a.sld": sld,
      "config.yaml": `styles: { green: a.sld }${MAP_CONFIG}`,
    });
    expect([picture.at(50, 50), picture.inkIn().amount]).toEqual([BLUE, 3600]);
    expect((await styled(sld.replaceAll("PolygonSymbolizer", "RasterSymbolizer"))).warnings).toEqual([
      expect.stringMatching(/<RasterSymbolizer> on line 2 is not supported/),
    ]);
  });

  test("the default style goes by the data, and stands in, with a warning, for one that is not found", async () => {
    const [plain, lost] = [await styled("line"), await styled("parks.sld")];
    expect([plain.at(50, 50), plain.at(20, 50), plain.warnings]).toEqual([
      [192, 192, 192, 255],
      [0, 0, 0, 255],
      [],
    ]);
    expect([lost.at(50, 50), lost.warnings]).toEqual([
      [192, 192, 192, 255],
      [expect.stringMatching(/style: there is no style at "parks.sld"/)],
    ]);
  });
});

test.each([
  [" #F80 ", [255, 136, 0, 1]],
  ["0x102030", [16, 32, 48, 1]],
  ["GREEN", [0, 255, 0, 1]],
  ["light_gray", [192, 192, 192, 1]],
  ["rgba(100%, 0.2, 51, 51)", [255, 51, 51, 0.2]],
  ["rgba(0, 0, 0, 1)", [0, 0, 0, 1]],
  ["hsla(210, 100%, 40%, 0.5)", [0, 102, 204, 0.5]],
  ["rgb(256, 0, 0)", undefined],
  ["purple", undefined],
])("the colour %s is %j", (text, expected) => {
  const color = parseColor(text);
  expect(color && Object.values(color)).toEqual(expected);
});
