// Layers' files as people and their programs write them: read as meant, or refused with the cause.
import { expect, test } from "vitest";
import { failureOf, feature, mapPicture, printMap, vectorLayer } from "../support/apps.js";
import { solidPng } from "../support/pictures.js";

const RED = [255, 0, 0, 255];
const POINT = feature("Point", [50, 50]);
const LICENCE = `<!-- ${"Use it freely, <b>but</b> at your own risk. ".repeat(400)} -->`;
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><rect width="20" height="20" fill="red"/></svg>`;
const ICON_LAYER = vectorLayer([POINT], { type: "point", externalGraphic: "a.svg" });

/** One tile that covers the map. */
async function wmtsPicture(changed: (capabilities: string) => string) {
  const capabilities = `<Capabilities><Contents>
    <Layer><Identifier>a</Identifier><TileMatrixSetLink><TileMatrixSet>web</TileMatrixSet></TileMatrixSetLink>
      <ResourceURL format="image/png" resourceType="tile" template="{TileMatrix}{TileRow}{TileCol}.png"/></Layer>
    <TileMatrixSet><Identifier>web</Identifier><SupportedCRS>EPSG:3857</SupportedCRS>
      <TileMatrix><Identifier>0</Identifier><ScaleDenominator>3571.4286</ScaleDenominator>
        <TopLeftCorner>0 100.0</TopLeftCorner><TileWidth>100</TileWidth><TileHeight>100</TileHeight>
        <MatrixWidth>1</MatrixWidth><MatrixHeight>1</MatrixHeight></TileMatrix></TileMatrixSet>
    </Contents></Capabilities>`;
  const files = { "a.xml": changed(capabilities), "000.png": await solidPng(100, 100, RED) };
  return mapPicture({ layers: [{ type: "wmts", capabilitiesURL: "a.xml", layer: "a" }] }, files);
}

test("SVG and WMTS capabilities may begin with a long comment", async () => {
  for (const layer of [ICON_LAYER, { type: "image", baseURL: "a.svg", extent: [0, 0, 100, 100] }])
    expect((await mapPicture({ layers: [layer] }, { "a.svg": LICENCE + SVG })).at(50, 50)).toEqual(RED);
  expect((await wmtsPicture((text) => LICENCE + text)).at(50, 50)).toEqual(RED);
});

test("a web page with an SVG in it is no icon", async () => {
  const printed = printMap({ layers: [ICON_LAYER] }, { "a.svg": `<html>${SVG}</html>` });
  expect(await failureOf(printed)).toMatch(/a.svg: this is not an image/);
});

test.each([
  ["3571.4286", "scaleDenominator"],
  ["100.0", "topLeftCorner"],
])("capabilities with a decimal comma in %s are refused, and not cut short", async (number, field) => {
  const printed = wmtsPicture((text) => text.replace(number, number.replace(".", ",")));
  expect(await printed.then(({ warnings }) => warnings.join(), String)).toContain(
    `a.xml:5: the matrix "0" has no usable ${field}`,
  );
});

test("an opacity with a decimal comma is refused, and does not hide its layer", async () => {
  const layer = { type: "geojson", geoJson: POINT, opacity: "0,5" };
  expect(await failureOf(printMap({ layers: [layer] }))).toMatch(/opacity: "0,5" is not a number/);
});

test.each(["styles/a.sld", "styles\\a.sld", "classpath:styles/a.sld"])(
  "the SLD at %s finds the icon beside it",
  async (style) => {
    const sld = `<UserStyle><FeatureTypeStyle><Rule><PointSymbolizer><Graphic><ExternalGraphic>
    <OnlineResource href="..\\styles\\icons\\a.svg"/></ExternalGraphic></Graphic></PointSymbolizer></Rule></FeatureTypeStyle></UserStyle>`;
    const files = { "styles/a.sld": sld, "styles/icons/a.svg": SVG };
    const picture = await mapPicture({ layers: [{ type: "geojson", geoJson: POINT, style }] }, files);
    expect([picture.at(50, 50), picture.warnings]).toEqual([RED, []]);
  },
);

test.each(["[café = 'Zürich']", "[café IN ('Bern', 'Zürich')]", "[café LIKE 'Z_rich']"])(
  "%s matches whether or not accents are kept apart from their letters",
  async (filter) => {
    for (const [styleForm, dataForm] of [
      ["NFC", "NFD"],
      ["NFD", "NFC"],
    ]) {
      const geoJson = JSON.stringify(feature("Point", [50, 50], { café: "Zürich" })).normalize(dataForm);
      const style = {
        version: 2,
        [filter.normalize(styleForm)]: { symbolizers: [{ type: "point", fillColor: "red" }] },
      };
      expect((await mapPicture({ layers: [{ type: "geojson", geoJson, style }] })).at(50, 50)).toEqual(RED);
    }
  },
);

test.each([
  [
    "out of a web page",
    '<svg viewBox="0 0 20 20"><defs><path id="a" d="M0 0H20V20H0z"/></defs><use xlink:href="#a" fill="red"/></svg>',
  ],
  ["with a bracket in an attribute", SVG.replace("<svg", '<svg aria-label="a > b"')],
  ["from QGIS", SVG.replace('"red"', '"param(fill) #f00"')],
  [
    "from QGIS, as an outline",
    SVG.replace('fill="red"', 'style="stroke:param(outline) #f00;stroke-width:param(outline-width) 30"'),
  ],
])("an icon %s is drawn", async (_, svg) => {
  const picture = await mapPicture({ layers: [ICON_LAYER] }, { "a.svg": svg });
  expect([picture.at(50, 50), picture.warnings]).toEqual([RED, []]);
});

test.each([
  ['<use href="sprites.svg#pin"/>', 'links to the shape "sprites.svg#pin"'],
  ['<symbol id="pin"><rect width="9" height="9"/></symbol>', "symbols are not drawn"],
  ['<rect width="9" height="9" style="stroke:var(--ink)"/>', "CSS variables have no effect"],
  ['<image width="9" height="9" href="data:image/webp;base64,UklGRg=="/>', "embeds a webp image"],
  ['<text y="9">&#x4E2D;</text>', 'lacks the character "中"'],
])("an icon with %s says what it lacks", async (content, warning) => {
  const files = { "a.svg": SVG.replace("</svg>", `${content}</svg>`) };
  expect((await printMap({ layers: [ICON_LAYER] }, files)).warnings).toEqual([
    expect.stringContaining(warning),
  ]);
});

test("a JSON style may begin with a comment, and have spaces around its words", async () => {
  const symbolizer = { type: " line ", strokeColor: "red", strokeWidth: 20, strokeLinecap: " butt " };
  const text = `// Roads\r\n${JSON.stringify({ version: 2, "*": { symbolizers: [symbolizer] } })}`;
  const geoJson = {
    type: "LineString",
    coordinates: [
      [30, 50],
      [70, 50],
    ],
  };
  for (const style of [text, "a.json"]) {
    const picture = await mapPicture({ layers: [{ type: "geojson", geoJson, style }] }, { "a.json": text });
    expect([picture.at(31, 50), picture.ink(28, 50), picture.warnings]).toEqual([RED, 0, []]);
  }
});
