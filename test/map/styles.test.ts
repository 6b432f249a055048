import { describe, expect, test } from "vitest";
import { box, failureOf, feature, MAP_CONFIG, mapPicture, printMap } from "../support/apps.js";
import { readPdf, solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";

const [RED, BLUE] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
];
const SQUARE = {
  ...feature("Polygon", [box(20, 20, 80, 80)], { kind: "lake", name: "Tarn", depth: 3 }),
  id: "a.1",
};
const LINE = feature("LineString", [
  [10, 50],
  [90, 50],
]);
const POINT = feature("Point", [50, 50], { name: "Tarn", depth: 3 });

const mapOf = (style: unknown, geoJson: unknown[], more = {}) => ({
  layers: [{ type: "geojson", geoJson, style, ...more }],
});
const styled = (style: unknown, features: unknown[] = [SQUARE], files = {}) =>
  mapPicture(mapOf(style, features), files);
const asPdf = async (style: unknown, features: unknown[]) =>
  (await readPdf((await printMap(mapOf(style, features), {}, "pdf")).data))[0];
const tag = (name: string, ...content: unknown[]) => `<${name}>${content.join("")}</${name.split(" ")[0]}>`;
const userStyle = (...rules: string[]) =>
  tag("UserStyle", tag("FeatureTypeStyle", ...rules.map((rule) => tag("Rule", rule))));
const sld = (...rules: string[]) => tag("StyledLayerDescriptor", tag("NamedLayer", userStyle(...rules)));
const css = (name: string, value: unknown) => tag(`CssParameter name="${name}"`, value);
const fill = (color: string) => tag("Fill", css("fill", color));
const area = (color: string) => tag("PolygonSymbolizer", fill(color));
const graphic = (name: string, size: number, paint = fill("#FF0000"), more = "") =>
  tag("Graphic", tag("Mark", tag("WellKnownName", name), paint), tag("Size", size), more);
const [NAME, DEPTH] = ["name", "depth"].map((name) => tag("PropertyName", name));

describe("JSON", () => {
  test("in version 1, a property chooses the entry, and the keys choose the symbolizers", async () => {
    const style = {
      styleProperty: "depth",
      3: { fillColor: "red", pointRadius: 10 },
      4: { fillColor: "blue" },
    };
    expect((await styled(style)).at(50, 50)).toEqual(RED);
    expect((await styled({ "": { strokeColor: "red" } })).inkIn().amount).toBe(0);
    const hollow = await styled({ "": { pointRadius: 10, strokeWidth: 3 } }, [POINT]);
    expect([hollow.ink(50, 50), hollow.ink(60, 50)]).toEqual([0, 1]);
    expect((await asPdf({ "": { label: "Lake ${name}" } }, [POINT])).text).toBe("Lake Tarn");
  });

  test("a mark's outline is exactly as wide as its style says", async () => {
    const picture = await styled({ "": { graphicName: "square", pointRadius: 10, strokeWidth: 2 } }, [POINT]);
    expect(picture.inkIn().amount).toBe(22 * 22 - 18 * 18);
  });

  test("a polygon symbolizer fills an open line, and leaves its stroke open", async () => {
    const bend = feature("LineString", [
      [20, 20],
      [50, 80],
      [80, 20],
    ]);
    const picture = await styled(
      { version: 2, "*": { symbolizers: [{ type: "polygon", fillColor: "red", strokeWidth: 4 }] } },
      [bend],
    );
    expect([picture.at(50, 79), picture.ink(50, 81)]).toEqual([RED, 0]);
  });

  test("a large symbol shows from far off the map, whether its size is written or computed", async () => {
    for (const pointRadius of [2000, "[depth * 700]"]) {
      const style = { "": { pointRadius, fillColor: "red" } };
      expect((await styled(style, [feature("Point", [1500, 50], { depth: 3 })])).at(50, 50)).toEqual(RED);
    }
  });

  test("a lost icon fails a layer that asks for that, and is otherwise a grey square", async () => {
    const style = { "": { externalGraphic: (await mapServer(() => 404)).url, graphicWidth: 10 } };
    expect((await styled(style, [POINT])).at(50, 50)).toEqual([128, 128, 128, 255]);
    expect(await failureOf(printMap(mapOf(style, [POINT], { failOnError: true })))).toMatch(/answered 404/);
  });
});

describe("a style that leaves features out", () => {
  const [LINES, DOTS] = [[{ type: "line" }], [{ type: "point" }]];
  const FAR = feature("Point", [9000, 9000], { name: "Mere" });

  test.each<[string, unknown, RegExp | undefined]>([
    ["a misspelt property", { version: 2, "[nmae = 'Tarn']": { symbolizers: DOTS } }, /no rule of the style/],
    ["no entry for the features", { Tarn: { pointRadius: 5 } }, /no rule of the style/],
    ["lines for points", { version: 2, "*": { symbolizers: LINES } }, /features are points/],
    [
      "a list for a rule",
      { version: 2, "[depth = 3]": LINES, "*": { symbolizers: DOTS } },
      /a list is not a rule/,
    ],
    ["a rule for other scales", { version: 2, "*": { maxScale: 1, symbolizers: DOTS } }, undefined],
    ["a rule for features elsewhere", { version: 2, "[name = 'Mere']": { symbolizers: DOTS } }, undefined],
  ])("gives a warning only if that looks like a mistake: %s", async (_, style, warning) => {
    expect((await styled(style, [POINT, FAR])).warnings).toEqual(
      warning ? [expect.stringMatching(warning)] : [],
    );
  });

  test("does not pass over a value that is a list", async () => {
    const style = (more: object) => ({ "": { strokeColor: "red", strokeWidth: 4, ...more } });
    const dashed = await styled(style({ strokeDashstyle: [10, 30] }), [LINE]);
    expect([dashed.at(15, 50), dashed.ink(35, 50), dashed.at(55, 50)]).toEqual([RED, 0, RED]);
    expect(await failureOf(styled(style({ strokeColor: [255, 0, 0] }), [LINE]))).toMatch(
      /"255,0,0" cannot be used as strokeColor/,
    );
  });
});

describe("references", () => {
  test.each([[{ version: 3 }], ["<sld"], ["<html/>"], ["topp:states"]])(
    "the default stands in for %j, with a warning",
    async (style) => {
      const picture = await styled(style);
      expect([picture.at(50, 50), picture.warnings]).toEqual([
        [192, 192, 192, 255],
        [expect.stringMatching(/default style stands in/)],
      ]);
    },
  );

  test("defaultStyle replaces a default, and ## chooses a style", async () => {
    const files = {
      "config.yaml": `defaultStyle: { MultiPolygon: "a.sld##2" }${MAP_CONFIG}`,
      "a.sld": tag("StyledLayerDescriptor", userStyle(area("#FF0000")), userStyle(area("#0000FF"))),
    };
    expect((await styled(undefined, [SQUARE], files)).at(50, 50)).toEqual(BLUE);
  });

  test("a raster style fades its layer, and warns of the rest", async () => {
    const style = sld(tag("RasterSymbolizer", tag("Opacity", 0.4), tag("ColorMap", "<ColorMapEntry/>")));
    const layers = [{ type: "image", baseURL: "a.png", extent: [0, 0, 100, 100], style }];
    const picture = await mapPicture({ layers }, { "a.png": await solidPng(4, 4, RED) });
    expect([picture.at(50, 50), picture.warnings]).toEqual([
      [255, 0, 0, 102],
      [expect.stringMatching(/<ColorMap>/)],
    ]);
  });
});

describe("SLD", () => {
  test.each([
    ['<FeatureId fid="a.2"/><FeatureId fid="a.1"/>', true],
    ['<FeatureId fid="a.2"/>', false],
    [tag('PropertyIsLike wildCard="*" singleChar="." escape="!"', NAME, tag("Literal", "T.r*")), true],
    [tag('PropertyIsLike wildCard="*" singleChar="." escape="!"', NAME, tag("Literal", "T!.r%")), false],
    [tag('PropertyIsEqualTo matchCase="false"', NAME, tag("Literal", "TARN")), true],
    [
      tag("PropertyIsBetween", tag("Mul", DEPTH, DEPTH), tag("LowerBoundary", 8), tag("UpperBoundary", 9)),
      true,
    ],
    [tag('PropertyIsLike wildCard="*"', NAME, tag("Literal", "\r\n  Ta*\r\n")), true],
    [tag("PropertyIsEqualTo", tag("PropertyName", "lakes:name"), tag("Literal", "Tarn")), true],
    [tag("BBOX", tag("Box", tag("coordinates", "0,0 21,21"))), true],
    // A half circle of radius 45 around the square's centre clears its corners, which the two chords would cut.
    [tag("Intersects", tag("Curve", tag("segments", tag("Arc", tag("posList", "5 50 50 95 95 50"))))), false],
    [tag("Intersects", tag("LineString", tag("posList", "5 50 50 95 95 50"))), true],
    [tag("Intersects", tag("PropertyName", "geom"), tag("LineString", tag("posList", "0 30 30 0"))), false],
  ])("the filter %s is %s, and ElseFilter takes the rest", async (filter, matches) => {
    const picture = await styled(
      sld(`<ElseFilter/>${area("#0000FF")}`, tag("Filter", filter) + area("#FF0000")),
    );
    expect(picture.at(50, 50)).toEqual(matches ? RED : BLUE);
  });

  test("a label mixes text and properties, and an unknown option gives a warning", async () => {
    const label = tag("Label", "\n ", NAME, " (", DEPTH, " m)\n");
    const textAt = async (x: number) =>
      (await asPdf(sld(tag("TextSymbolizer", label)), [feature("Point", [x, 50], POINT.properties)])).text;
    // In SLD a label that the edge would cut is left out.
    expect([await textAt(10), await textAt(80)]).toEqual(["Tarn (3 m)", ""]);
    const options = ["spaceAround", "sparkle"].map((name) => tag(`VendorOption name="${name}"`, 1));
    expect((await styled(sld(tag("TextSymbolizer", tag("Label", DEPTH), ...options)))).warnings).toEqual([
      expect.stringMatching(/"sparkle"/),
    ]);
  });

  test("a hatch keeps to the frame's lattice and out of holes, in PNG and in PDF", async () => {
    const lines = graphic("shape://horline", 10, tag("Stroke", css("stroke-width", 2)));
    const style = sld(tag("PolygonSymbolizer", tag("Fill", tag("GraphicFill", lines))));
    const holed = feature("Polygon", [box(20, 22, 80, 78), box(40, 40, 60, 60)]);
    for (const picture of [await styled(style, [holed]), await asPdf(style, [holed])]) {
      expect([picture.ink(30, 25), picture.ink(30, 30), picture.ink(50, 45)]).toEqual([1, 0, 0]);
      // Six lines 2 wide and 60 long, two of them cut by the hole.
      expect(picture.inkIn().amount / (2 * (6 * 60 - 2 * 20))).toBeCloseTo(1, 1);
    }
  });

  test("a graphic fill repeats its mark, and one too fine to print is refused", async () => {
    const tiled = (size: number) =>
      sld(
        tag(
          "PolygonSymbolizer",
          tag("Fill", tag("GraphicFill", graphic("square", size))),
          tag('VendorOption name="graphic-margin"', size / 2),
        ),
      );
    expect((await styled(tiled(10))).inkIn().amount).toBe(9 * 100);
    expect(await failureOf(styled(tiled(0.001)))).toMatch(/too often/);
  });

  test("a graphic stroke follows its dashes, at its offset to the left", async () => {
    const stroke = tag("Stroke", tag("GraphicStroke", graphic("square", 4)), css("stroke-dasharray", "4 16"));
    const picture = await styled(sld(tag("LineSymbolizer", stroke, tag("PerpendicularOffset", 10))), [LINE]);
    expect(picture.inkIn()).toMatchObject({ amount: 4 * 16, extent: [10, 38, 74, 42] });
  });

  test("an offset grows a polygon, whichever way it winds", async () => {
    const style = sld(tag("PolygonSymbolizer", fill("#FF0000"), tag("PerpendicularOffset", 5)));
    for (const ring of [box(20, 20, 80, 80), box(20, 20, 80, 80).reverse()])
      expect((await styled(style, [feature("Polygon", [ring])])).inkIn().amount).toBe(70 * 70);
  });

  test("a symbol stands on a computed geometry, by its anchor and displacement", async () => {
    const geometry = tag("Geometry", tag('Function name="startPoint"', tag("PropertyName", "the_geom")));
    const place =
      tag("AnchorPoint", tag("AnchorPointX", 0), tag("AnchorPointY", 0)) +
      tag("Displacement", tag("DisplacementX", 2), tag("DisplacementY", 5));
    const picture = await styled(
      sld(tag("PointSymbolizer", geometry, graphic("square", 10, undefined, place))),
      [LINE],
    );
    expect(picture.inkIn().extent).toEqual([12, 35, 22, 45]);
  });

  test("lengths in metres keep their size on the ground at any dpi", async () => {
    const style = sld(
      tag('PointSymbolizer uom="http://www.opengeospatial.org/se/units/metre"', graphic("square", 20)),
    );
    const picture = await mapPicture({ ...mapOf(style, [POINT]), dpi: 144, dpiSensitiveStyle: false });
    expect(picture.inkIn().extent).toEqual([80, 80, 120, 120]);
  });

  test.each([
    ["ttf://DejaVu Sans#0x25A0", 400],
    [
      "wkt://POLYGON((0 0, 1 0, 1 1, 0 1, 0 0), (0.25 0.25, 0.75 0.25, 0.75 0.75, 0.25 0.75, 0.25 0.25))",
      300,
    ],
    ["diamond", 200],
  ])("the mark %s covers %d pixels", async (name, amount) => {
    expect(
      (await styled(sld(tag("PointSymbolizer", graphic(name, 20))), [POINT])).inkIn().amount / amount,
    ).toBeCloseTo(1, 1);
  });

  test("icons are inline, or beside their document", async () => {
    const png = await solidPng(4, 4, BLUE);
    for (const image of [
      tag('InlineContent encoding="base64"', png.toString("base64")),
      '<OnlineResource xlink:href="${name}.png"/>',
    ]) {
      const document = sld(tag("PointSymbolizer", tag("Graphic", tag("ExternalGraphic", image))));
      expect(
        (await styled("s/a.sld", [POINT], { "s/a.sld": document, "s/Tarn.png": png })).at(50, 50),
      ).toEqual(BLUE);
    }
  });
});
