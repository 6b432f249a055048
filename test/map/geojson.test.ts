import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { boundsIn, partsOf, verticesIn } from "../../src/map/vector/feature.js";
import { readGeoJson } from "../../src/map/vector/geojson-reader.js";
import { box, failureOf, feature, mapPicture, printMap, vectorLayer } from "../support/apps.js";
import { dataContext } from "../support/features.js";
import { readPdf, readPng } from "../support/pictures.js";
import "../support/seed.js";
import { mapServer } from "../support/servers.js";

const read = (document: unknown, context = dataContext()) => readGeoJson(document, context.reading, context);
const named = (name: string) => ({ type: "name", properties: { name } });
const FILL = { type: "polygon", fillColor: "black", strokeWidth: 0 };
const STROKE = { type: "line", strokeColor: "black", strokeWidth: 9.5 };
const MARK = { type: "point", graphicName: "square", pointRadius: 5, fillColor: "black", strokeWidth: 0 };
const SQUARE = box(20, 20, 60, 60);
const LINE = [
  [20, 50],
  [60, 50],
];
const DATE_LINE = { projection: "CRS:84", bbox: [175, -5, 185, 5] };

test.each<[string, unknown, object, number[], object?]>([
  ["an unclosed ring", feature("Polygon", [SQUARE.slice(0, 4)]), FILL, [20, 40, 60, 80]],
  ["empty and collapsed holes", feature("Polygon", [SQUARE, [], null, [[30, 30]]]), FILL, [20, 40, 60, 80]],
  ["a polygon wrapped once too often", feature("Polygon", [[SQUARE]]), FILL, [20, 40, 60, 80]],
  ["empty parts", feature("MultiPolygon", [[], [[]], null, [SQUARE]]), FILL, [20, 40, 60, 80]],
  [
    "quoted numbers with Z and M",
    feature("Polygon", [SQUARE.map(([x, y]) => [`${x}`, ` ${y}`, null, 7])]),
    FILL,
    [20, 40, 60, 80],
  ],
  [
    "a collection within a collection",
    { type: "FeatureCollection", features: [null, feature("polygon", [SQUARE])] },
    FILL,
    [20, 40, 60, 80],
  ],
  [
    "a line wrapped once too often",
    feature("LineString", [LINE]),
    { ...STROKE, strokeLinecap: "butt" },
    [20, 45, 60, 55],
  ],
  ["a line of one point", feature("LineString", [[50, 50]]), MARK, [45, 45, 55, 55]],
  ["a ring of one spot", feature("Polygon", [box(50, 50, 50, 50)]), MARK, [45, 45, 55, 55]],
  [
    "a line from far away",
    feature("LineString", [
      [-1e12, 50],
      [1e12, 50],
    ]),
    STROKE,
    [0, 45, 100, 55],
  ],
  [
    "a box across the antimeridian",
    feature("Polygon", [box(178, -2, -178, 2)]),
    FILL,
    [30, 30, 70, 70],
    DATE_LINE,
  ],
])("%s is drawn, in PNG and in PDF", async (_, item, symbolizer, extent, view = {}) => {
  const map = { ...view, layers: [vectorLayer([item, { type: "Feature", geometry: {} }], symbolizer)] };
  const [png, pdf] = [await printMap(map), await printMap(map, {}, "pdf")];
  expect([(await readPng(png.data)).inkIn().extent, png.warnings]).toEqual([extent, []]);
  expect((await readPdf(pdf.data))[0].inkIn().extent).toEqual(
    extent.map((edge) => expect.toSatisfy((found) => Math.abs(found - edge) <= 1)),
  );
});

describe("any geometry", () => {
  const number = fc.oneof(fc.integer({ min: -50, max: 150 }), fc.constantFrom(50, -1e9, 1e9));
  const position = fc
    .tuple(fc.oneof(number, number.map(String)), number, fc.array(number, { maxLength: 2 }))
    .map((values) => values.flat());
  const nested = (depth: number): fc.Arbitrary<unknown> =>
    depth === 1 ? position : fc.array(nested(depth - 1), { maxLength: 4 });
  const DEPTHS = { Point: 1, MultiPoint: 2, LineString: 2, MultiLineString: 3, Polygon: 3, MultiPolygon: 4 };
  const simple = fc.oneof(
    fc.constant(null),
    ...Object.entries(DEPTHS).map(([type, depth]) =>
      fc.record({ type: fc.constant(type), coordinates: fc.oneof(nested(depth), nested(depth + 1)) }),
    ),
  );
  const gathered = (member: fc.Arbitrary<unknown>) =>
    fc.record({ type: fc.constant("GeometryCollection"), geometries: fc.array(member, { maxLength: 3 }) });
  const features = fc.record({
    type: fc.constant("Feature"),
    geometry: fc.oneof(simple, gathered(fc.oneof(simple, gathered(simple)))),
  });

  test("keeps every position, gains none, and has closed rings", () => {
    fc.assert(
      fc.property(features, (item) => {
        const written = [...JSON.stringify(item).matchAll(/\["?(-?\d+)"?,(-?\d+)/g)].map(
          ([, x, y]) => `${x} ${y}`,
        );
        const [{ geometry }] = read(item);
        const found = partsOf(geometry).flatMap((part) =>
          Array.from(part)
            .join(" ")
            .match(/\S+ \S+/g),
        );
        expect(new Set(found)).toEqual(new Set(written));
        for (const ring of geometry.polygons.flat())
          expect(Array.from(ring).slice(-2)).toEqual([ring[0], ring[1]]);
      }),
      { numRuns: 300 },
    );
  });

  test.each(["png", "pdf"])("prints to %s with every kind of symbolizer, and no warning", async (format) => {
    const layers = [vectorLayer(fc.sample(features, 150), FILL, STROKE, MARK, { type: "text", label: "a" })];
    for (const sheet of [{}, { sheetProjection: "auto", rotation: 30 }]) {
      const { data, warnings } = await printMap({ ...sheet, layers }, {}, format);
      const picture = format === "png" ? await readPng(data) : (await readPdf(data))[0];
      expect([picture.inkIn().amount > 1000, warnings]).toEqual([true, []]);
    }
  });
});

describe("a crs", () => {
  // By cs2cs: 47° N 8° E is at 890555.93, 5942074.07.
  const MAP = { center: [890555.93, 5942074.07], scale: 10000 };
  const offCentrePx = async (geoJson: unknown) => {
    const { x, y } = (await mapPicture({ ...MAP, layers: [{ ...vectorLayer([], MARK), geoJson }] })).inkIn();
    return Math.hypot(x - 50, y - 50);
  };

  test.each([
    [{ type: "EPSG", properties: { code: 4326 } }, [47, 8]],
    [{ type: "CRS", properties: { code: "84" } }, [8, 47]],
    [{ type: "other", properties: { code: "EPSG:4326" } }, [47, 8]],
    [{ type: "OGC", properties: { urn: "urn:ogc:def:crs:OGC:1.3:CRS84" } }, [8, 47]],
    [{ type: "link", properties: { href: "http://www.opengis.net/def/crs/OGC/1.3/CRS84" } }, [8, 47]],
    ["CRS:84", [8, 47]],
  ])("%j holds on a collection, a feature and a geometry", (crs, coordinates) => {
    const point = { type: "Point", coordinates };
    const features = read([
      { type: "FeatureCollection", crs, features: [{ type: "Feature", geometry: point }] },
      { type: "Feature", crs, geometry: point },
      { type: "Feature", crs: named("EPSG:2056"), geometry: { ...point, crs } },
    ]);
    expect(features.map(({ geometry, crs }) => [geometry.points, crs.identity])).toEqual(
      Array(3).fill([[[8, 47]], "degrees"]),
    );
  });

  test("may differ within a collection of geometries", () => {
    const geometries = [
      { type: "Point", coordinates: [0, 0] },
      { type: "Point", coordinates: [8, 47], crs: named("CRS:84") },
    ];
    expect([...Array.from(read({ type: "GeometryCollection", geometries })[0].geometry.points[1])]).toEqual(
      MAP.center.map((value) => expect.closeTo(value, 1)),
    );
  });

  test("may be a link to WKT, which has to be there", async () => {
    const wkt =
      'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.017453292519943295]]';
    const { url } = await mapServer(({ pathname }) => (pathname === "/wkt" ? wkt : 404));
    const linked = (href: string) => ({
      ...feature("Point", [8, 47]),
      crs: { type: "link", properties: { href, type: "esriwkt" } },
    });
    expect(await offCentrePx([linked(`${url}/wkt`)])).toBeLessThan(0.1);
    expect(await failureOf(offCentrePx(linked(`${url}/gone`)))).toMatch(/geoJson.crs: .* answered 404/);
  });

  test("that nobody knows is the map's, with a warning, but a broken definition is an error", () => {
    const context = dataContext();
    expect(read({ ...feature("Point", [1, 2]), crs: named("EPSG:1") }, context)[0].crs).toBe(context.crs);
    expect(context.warnings.list()).toEqual([expect.stringMatching(/^data.crs: .*"EPSG:1" is not known/)]);
    expect(() => read({ ...feature("Point", [1, 2]), crs: named("+proj=nothing") })).toThrow(/^data.crs: /);
  });
});

test("an id is kept as text", () => {
  expect(
    read([7, "a", undefined].map((id) => ({ ...feature("Point", []), id }))).map(({ id }) => id),
  ).toEqual(["7", "a", undefined]);
});

test.each([
  [
    [
      feature("Point", [1, 2]),
      feature("MultiPoint", [
        [1, 2],
        [3, "x"],
      ]),
    ],
    /^data\[1\].geometry.coordinates\[1\]: \[3,"x"\] is not a position/,
  ],
  [{ features: [feature("Circle", [1, 2])] }, /^data.features\[0\].geometry: "Circle" is not a GeoJSON type/],
  [{ error: "denied" }, /is not a GeoJSON type/],
  [feature("Point", [1e300, 0]), /is not a position/],
  [JSON.parse("[".repeat(500) + "]".repeat(500)), /nested too deeply/],
])("unreadable GeoJSON is an error at its place: %#", (document, message) => {
  expect(() => read(document)).toThrow(message);
});

test("bounds and vertices take in features of several systems, however long", () => {
  const context = dataContext("CRS:84");
  const long = feature(
    "LineString",
    Array.from({ length: 10_001 }, (_, index) => [-index / 1000, 1]),
  );
  const features = read(
    [long, { ...feature("Point", [890555.93, 5942074.07]), crs: named("EPSG:3857") }],
    context,
  );
  expect(boundsIn(context.crs, features)).toEqual({
    minX: -10,
    minY: 1,
    maxX: expect.closeTo(8, 6),
    maxY: expect.closeTo(47, 6),
  });
  expect(verticesIn(context.crs, features)).toHaveLength(2 * 10_002);
});

test.each<[object, string?]>([
  [{ type: "FeatureCollection", Features: [] }, 'the document has "Features" but no "features"'],
  [[{ type: "Feature", properties: {}, geom: {} }], '[0] has "geom" but no "geometry"'],
  [{ geometry: { type: "Point", coords: [1, 2] } }, 'geometry has "coords" but no "coordinates"'],
  [{ type: "Feature", properties: { name: "Tarn" } }],
])("a member with the wrong name gives a warning, and a missing one does not: %j", (document, warning) => {
  const context = dataContext();
  read(document, context);
  expect(context.warnings.list()).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test.each<[object, string?]>([
  [{ numberMatched: 1200, numberReturned: 1 }, "1 of 1200"],
  [{ totalFeatures: 7 }, "1 of 7"],
  [{ links: [{ rel: "next", href: "?offset=1" }] }, "some of its"],
  [{ exceededTransferLimit: true }, "some of its"],
  [{ properties: { exceededTransferLimit: true } }, "some of its"],
  [{ numberMatched: 1, links: [{ rel: "next" }] }],
  [{ totalFeatures: "unknown", links: [{ rel: "self" }] }],
])("a server that says %j gives a warning if it has more features", async (members, share) => {
  const features = [feature("Point", [50, 50])];
  const { url } = await mapServer(() => JSON.stringify({ type: "FeatureCollection", features, ...members }));
  const { warnings } = await printMap({ layers: [{ type: "geojson", geoJson: url }] });
  expect(warnings).toEqual(share ? [expect.stringContaining(`sent only ${share} features`)] : []);
});
