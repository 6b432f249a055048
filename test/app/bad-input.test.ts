// Every message has the form "place: cause. Fix.", and a failed job leaves no file.
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { print } from "../../src/index.js";
import {
  failureOf,
  feature,
  folderWith,
  MAP_CONFIG,
  mapRequest,
  printMap,
  vectorLayer,
} from "../support/apps.js";
import { element, jrxml, printReport, textField, title } from "../support/reports.js";

const layer = (spec: object) => ({ layers: [spec] });
const symbolizer = (values: object) =>
  layer(vectorLayer([feature("Point", [1, 1], { size: "big" })], values));

async function expectFailure(config: string, spec: object | string, message: RegExp, output = "map.pdf") {
  const folder = folderWith({ "config.yaml": config, [output]: "earlier" });
  const text = await failureOf(print({ config: folder, spec, output: join(folder, output) }));
  expect(text).toMatch(message);
  expect(text).toMatch(/^[^\n]+: [^\n]+\. [A-Z][^\n]+\.$/);
  expect(readdirSync(folder).sort()).toEqual(["config.yaml", output]);
  expect(readFileSync(join(folder, output), "utf8")).toBe("earlier");
}

describe("a config", () => {
  test.each([
    ["    mapExport: true", "   mapExport: [true", /^config.yaml:\d+: the YAML cannot be read/],
    [
      "maxDpi: 600",
      "maxDpi: many",
      /^config.yaml:6 \(templates.main.attributes.map.maxDpi\): "many" is not a number/,
    ],
    [", maxDpi: 600", "", /^config.yaml:6 .*maxDpi\): this is missing/],
    [
      "mapExport",
      "mapExprot",
      /^config.yaml:4 .*"mapExprot" is not supported here. Perhaps "mapExport" is meant. If not, remove it, or use one of .*mapExport/,
    ],
    ["!map ", "!chart ", /^config.yaml:6 .*!chart is not supported. Use one of !string/],
    ["!map ", "", /^config.yaml:6 .*needs a tag/],
    ["!createMap {}", "*maps", /^config.yaml:8: the alias \*maps has no anchor/],
    ["!createMap {}", "!createScalebar", /^config.yaml:8 .*nothing before it defines its input "mapContext"/],
    [
      "!createMap {}",
      "!createMap { inputMapper: { map: mpa } }",
      /inputMapper\): the processor has no "mpa"/,
    ],
    ["- !createMap {}", "[!createMap {}, !createMap {}]", /its output "mapSubReport" is already defined/],
    [
      "mapExport: true",
      "reportTemplate: lost.jrxml",
      /^config.yaml:4 .*the app has no template "lost.jrxml"/,
    ],
    ["templates:", "theme: dark\ntemplates:", /^config.yaml:2 \(theme\): "theme" is not supported/],
  ])("with %j changed to %j", (good, bad, message) =>
    expectFailure(MAP_CONFIG.replace(good, bad), mapRequest({}), message),
  );

  test("that is not there", async () => {
    expect(await failureOf(print({ config: "no/config.yaml", spec: {} }))).toMatch(
      /^no\/config.yaml: there is no such config/,
    );
  });
});

describe("a request", () => {
  test.each([
    ['{"layout": "main",\n "attributes": {]}', /^request:2:17: the JSON cannot be read/],
    ["[]", /^request: \[\] is not a print request/],
    [{ attributes: {} }, /^layout: this is missing/],
    [{ layout: "A4" }, /^layout: the app has no layout "A4". Use one of "main"/],
    [{ layout: "constructor" }, /^layout: the app has no layout/],
    [{ layout: "main" }, /^attributes.map: this is missing/],
    [{ layout: "main", attributes: { titel: "x" } }, /^attributes.titel: .*use one of map/],
    [
      { ...mapRequest({}), outputFormat: "pptx" },
      /^outputFormat: the format "pptx" is not supported. Use one of "pdf", .*"png"/,
    ],
  ])("%j", (spec, message) => expectFailure(MAP_CONFIG, spec, message));

  test.each([
    [
      { projection: "EPSG:99999" },
      /^attributes.map.projection: the coordinate system "EPSG:99999" is not known/,
    ],
    [{ dpi: 1200 }, /^attributes.map.dpi: this layout cannot print at 1200 dpi/],
    [{ rotatoin: 5 }, /^attributes.map.rotatoin: .*rotation/],
    [{ center: [0, 0] }, /^attributes.map.scale: this is missing/],
    [{ center: [0, 0], scale: 1, bbox: [0, 0, 1, 1] }, /^attributes.map: it has center and bbox/],
    [{ center: [0, 0], scale: "1:500" }, /^attributes.map.scale: "1:500" is not a number/],
    [{ bbox: [0, 0, 0, 5] }, /^attributes.map.bbox: the box has no area/],
    [{ bbox: [0, 0, 1e-300, 1e-300] }, /^attributes.map: the view is too small/],
    [{ width: 1e6 }, /^attributes.map.width: 1000000 pixels is more than/],
    [
      { projection: "EPSG:4326", center: [120, 30], scale: 1000 },
      /^attributes.map: this view has no place on Earth.*longitudeFirst/,
    ],
    [
      { projection: "EPSG:32632", center: [9e7, 9e7], scale: 1000, useGeodeticCalculations: true },
      /no place on Earth/,
    ],
    [
      layer({ type: "xyz" }),
      /^attributes.map.layers\[0\].type: the layer type "xyz" is not supported. Use one of/,
    ],
    [layer({ type: "wms", layers: ["a"] }), /layers\[0\].baseURL: this is missing/],
    [
      layer({ type: "osm", baseURL: "tiles/{s}/{z}/{x}/{y}.png" }),
      /baseURL: the placeholder \{s\} is not known/,
    ],
    [layer({ type: "osm", baseURL: "ftp://127.0.0.1/tiles" }), /the kind of URL in .* is not supported/],
    [layer({ type: "osm", baseURL: "tiles", resolutions: [1e-5] }), /the map would need \d+ tiles/],
    [
      { projection: "EPSG:2056", ...layer({ type: "osm", baseURL: "tiles", projection: "EPSG:2056" }) },
      /tiles in EPSG:2056 have no standard grid/,
    ],
    [layer({ type: "geojson", geoJson: "parks.json" }), /geoJson: the app has no file "parks.json"/],
    [
      layer({
        type: "geojson",
        geoJson: [
          feature("Polygon", [
            [0, 0],
            [1, 1],
          ]),
        ],
      }),
      /geoJson\[0\].geometry.coordinates: 0 is not a position/,
    ],
    [
      layer({ type: "geojson", style: { version: 2, "[a = ]": { symbolizers: [] } } }),
      /style\["\[a = \]"\]: the ECQL .* "\]" is out of place/,
    ],
    [
      symbolizer({ type: "line", strokeColor: "reddish" }),
      /symbolizers\[0\].strokeColor: "reddish" cannot be used/,
    ],
    [symbolizer({ type: "point", pointRadius: "[size]" }), /pointRadius: "big" cannot be used/],
    [symbolizer({ type: "line", strokeColor: "${strokeColor}" }), /references never end/],
  ])("with the map %j", (map, message) => expectFailure(MAP_CONFIG, mapRequest(map), message));

  test("may have unknown fields where the config allows it, and is read as forgivingly as in MapFish Print", async () => {
    const config = folderWith({ "config.yaml": `throwErrorOnExtraParameters: false${MAP_CONFIG}` });
    const spec =
      "{layout: 'main', attributes: {extra: 1, map: {dpi: '144', bbox: [100, 100, 0, 0], rotation: null, useadjustbounds: 'true', extra: 1,},},}";
    expect(await print({ config, spec, format: "png" })).toMatchObject({ format: "png", warnings: [] });
  });
});

test.each([
  ["<title>\n<element>\n</title>", /^report.jrxml:4: the XML is not well formed/],
  ["\n<title>R & D</title>\n\n", /^report.jrxml:3: .*a bare &.*&amp;/],
  [title(textField([0, 0, 9, 9], "$P{title}")), /^report.jrxml:2: the template has no parameter "title"/],
  [
    title(textField([0, 0, 9, 9], "1", 'hTextAlign="Centre"')),
    /^report.jrxml:2: hTextAlign="Centre" cannot be used. Give one of Left, Center/,
  ],
  [title(textField([0, 0, 9, 9], "1", 'style="lost"')), /^report.jrxml:2: there is no style "lost"/],
  [title(element("chart", [0, 0, 9, 9])), /^report.jrxml:2: the element chart is not supported/],
  ['<grouping name="g"/>', /^report.jrxml:2: <grouping> is not supported/],
  ['<parameter name="other"/>', /^report.jrxml:2: nothing supplies the parameter "other"/],
  [
    '<parameter name="n" class="java.lang.String"/>',
    /^report.jrxml:2: .*declared as java.lang.String but is given a value of type Integer/,
  ],
])("a template with %j", async (content, message) => {
  expect(
    await failureOf(printReport(jrxml(content), "pdf", { attributes: "n: !integer { default: 1 }" })),
  ).toMatch(message);
});

test("no path leads out of the app's folder", async () => {
  const parent = folderWith({ "app/config.yaml": MAP_CONFIG, "private.json": "[]" });
  symlinkSync(join(parent, "private.json"), join(parent, "app/link.json"));
  for (const geoJson of [
    "../private.json",
    "file://../private.json",
    "..\\private.json",
    "%2e%2e/private.json",
    "link.json",
    join(parent, "private.json"),
  ]) {
    const message = await failureOf(
      print({ config: join(parent, "app"), spec: mapRequest(layer({ type: "geojson", geoJson })) }),
    );
    expect(message).toMatch(/lies outside the app's folder|the app has no file/);
  }
  expect(await failureOf(printMap(layer({ type: "osm", baseURL: "../tiles" })))).toMatch(/lies outside/);
});

test("an output that cannot be written is named", async () => {
  const config = folderWith({ "config.yaml": MAP_CONFIG });
  expect(
    await failureOf(print({ config, spec: mapRequest({}), output: join(config, "no/map.pdf") })),
  ).toMatch(/map.pdf: .*its folder does not exist/);
  expect(await failureOf(print({ config, spec: mapRequest({}), output: config }))).toMatch(/it is a folder/);
});
