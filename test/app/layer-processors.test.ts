import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { capabilitiesOf } from "../../src/app/capabilities.js";
import { loadApp } from "../../src/app/config/load-app.js";
import { evenTileSidePx } from "../../src/app/processors/tiled-wms.js";
import { print } from "../../src/index.js";
import { box, failureOf, feature, folderWith, mapPicture, vectorLayer } from "../support/apps.js";
import { readPng, solidPng } from "../support/pictures.js";
import {
  element,
  expression,
  jrxml,
  reportPicture,
  reportTexts,
  textField,
  title,
} from "../support/reports.js";
import { mapServer } from "../support/servers.js";

const [RED, BLUE] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
];
const fill = (fillColor: string) => ({ type: "polygon", fillColor, strokeWidth: 0 });
const styleOf = (color: string) => vectorLayer([], fill(color)).style;
const square = (size: number, color: string) =>
  vectorLayer([feature("Polygon", [box(0, 0, size, size)])], fill(color));
const MAP = { bbox: [0, 0, 100, 100], dpi: 72 };
const MAP_ATTRIBUTE = "map: !map { width: 100, height: 100, maxDpi: 600 }";

const appWith = (attributes: string, processors: string, files = {}) =>
  folderWith({
    "config.yaml": `templates:\n  main:\n    mapExport: true\n    attributes: { ${MAP_ATTRIBUTE},\n      ${attributes} }\n    processors: [ ${processors}, !createMap {} ]\n`,
    ...files,
  });
async function printed(
  attributes: string,
  processors: string,
  { map = {}, ...values }: Record<string, object | string>,
  files = {},
) {
  const spec = { layout: "main", attributes: { ...values, map: { ...MAP, ...(map as object) } } };
  const { data, warnings } = await print({
    config: appWith(attributes, processors, files),
    spec,
    format: "png",
  });
  return Object.assign(await readPng(data), { warnings });
}

describe("static layers", () => {
  const BLUE_DEFAULT = `staticLayers: !staticLayers { default: { layers: [${JSON.stringify(square(80, "blue"))}] } }`;
  const map = { layers: [square(40, "red")] };

  test("go over or under the map's own, and a request may replace them", async () => {
    expect((await printed(BLUE_DEFAULT, "!addOverlayLayers {}", { map })).at(10, 90)).toEqual(BLUE);
    const under = await printed(BLUE_DEFAULT, "!addBackgroundLayers {}", { map });
    expect([under.at(10, 90), under.at(60, 40)]).toEqual([RED, BLUE]);
    expect(
      (await printed(BLUE_DEFAULT, "!addOverlayLayers {}", { map, staticLayers: { layers: [] } })).at(10, 90),
    ).toEqual(RED);
  });

  test("and the map's own keep their places in errors", async () => {
    const broken = "staticLayers: !staticLayers { default: { layers: [{ type: xyz }] } }";
    const failure = (attribute: string, values = {}) =>
      failureOf(printed(attribute, "!addOverlayLayers {}", values));
    expect(await failure(broken)).toMatch(
      /^config.yaml:5 \(templates.main.attributes.staticLayers.default.layers\[0\].type\)/,
    );
    expect(await failure(broken, { staticLayers: { layers: [{}] } })).toMatch(
      /^attributes.staticLayers.layers\[0\].type/,
    );
    expect(await failure(BLUE_DEFAULT, { map: { layers: [{}] } })).toMatch(
      /^attributes.map.layers\[0\].type/,
    );
  });

  test("undo an earlier !setStyle, as in MapFish Print, and say so", async () => {
    const values = { map, style: { style: styleOf("lime") } };
    const picture = await printed(
      `${BLUE_DEFAULT}, style: !style {}`,
      "!setStyle {}, !addBackgroundLayers {}",
      values,
    );
    expect([picture.at(10, 90), picture.warnings]).toEqual([RED, [expect.stringMatching(/undoes/)]]);
  });
});

describe("!setStyle", () => {
  const restyled = (style: unknown, attribute = "style: !style {}") =>
    printed(
      attribute,
      "!setStyle {}",
      { map: { layers: [square(40, "red")] }, style: { style } },
      { "blue.json": JSON.stringify(styleOf("blue")) },
    );

  test("takes an object, text or a file, which replaces the default whole", async () => {
    const withDefault = `style: !style { default: { style: { version: 2, "[1 = 1]": { symbolizers: [{ type: line }] } } } }`;
    for (const style of [styleOf("blue"), JSON.stringify(styleOf("blue")), "blue.json"]) {
      const picture = await restyled(style, withDefault);
      expect([picture.at(10, 90), picture.inkIn().amount]).toEqual([BLUE, 1600]);
    }
  });

  test("fails at the attribute if the style is not there or not readable", async () => {
    expect(await failureOf(restyled("polygon"))).toMatch(/^attributes.style.style: the app has no file/);
    expect(await failureOf(restyled("{"))).toMatch(/^attributes.style.style:1/);
    expect(await failureOf(restyled(undefined))).toMatch(/^attributes.style.style: this is missing/);
  });
});

describe("!setFeatures", () => {
  const withFeatures = (features: object, map: object) =>
    printed("features: !features {}", "!setFeatures {}", { features, map });

  test("replaces the data of a gml layer too, before zoomToFeatures", async () => {
    const layers = [{ type: "gml", url: "never-read.gml", style: styleOf("red") }];
    const picture = await withFeatures(
      { features: [feature("Polygon", [box(500, 700, 900, 900)])] },
      { bbox: null, zoomToFeatures: { minScale: 1 }, layers },
    );
    expect(picture.inkIn().extent).toEqual([10, 30, 90, 70]);
  });

  test("reads a crs by its own longitudeFirst, and not the map's", async () => {
    const map = {
      projection: "EPSG:4326",
      longitudeFirst: true,
      bbox: [0, 0, 10, 10],
      layers: [square(1, "red")],
    };
    const features = {
      ...feature("Polygon", [box(0, 0, 2, 5)]),
      crs: { type: "EPSG", properties: { code: 4326 } },
    };
    expect((await withFeatures({ features }, map)).inkIn().extent).toEqual([0, 80, 50, 100]);
    expect((await withFeatures({ features, longitudeFirst: true }, map)).inkIn().extent).toEqual([
      0, 50, 20, 100,
    ]);
  });

  test("names the attribute if its features are unreadable or have no layer", async () => {
    expect(await failureOf(withFeatures({ features: [5] }, { layers: [square(1, "red")] }))).toMatch(
      /^attributes.features.features\[0\]: 5 is not/,
    );
    expect((await withFeatures({ features: [] }, {})).warnings).toEqual([
      expect.stringMatching(/has no layer/),
    ]);
  });
});

describe("WMS layers", () => {
  const wms = () =>
    mapServer(({ searchParams }) =>
      solidPng(Number(searchParams.get("WIDTH")), Number(searchParams.get("HEIGHT")), RED),
    );

  test("get a custom parameter beside their own, as text", async () => {
    const { url, requests } = await wms();
    const layer = { type: "WMS", baseURL: url, layers: ["a"], customparams: { who: "me" } };
    const layers = [layer, { ...layer, type: "tiledwms", layers: ["b"], tileSize: [100, 100] }];
    await printed("value: !string {}", "!setWmsCustomParam { paramName: who }", {
      value: "a&b=c",
      map: { layers },
    });
    expect(requests.map(({ url }) => url.searchParams.getAll("who"))).toEqual(Array(2).fill(["me", "a&b=c"]));
  });

  test.each([
    [7, 3, 3],
    [20, 6, 5],
    [19, 6, 5],
    [18, 6, 6],
    [600, 255, 200],
  ])("%i px in tiles of at most %i are tiles of %i", (mapPx, mostPx, sidePx) => {
    expect(evenTileSidePx(mapPx, mostPx)).toBe(sidePx);
  });

  test("are tiled if they match and the map is too large", async () => {
    const { url, requests } = await wms();
    const layers = ["tiled", "whole"].map((name) => ({
      type: "wms",
      baseURL: `${url}/${name}`,
      layers: ["a"],
    }));
    const tiling =
      "!setTiledWms { maxWidth: 256, maxHeight: 512, matchers: [!localMatch { pathRegex: /tiled }] }";
    const asked = async (dpi: number) => {
      await printed("", tiling, { map: { layers, dpi } });
      return requests
        .splice(0)
        .map(
          ({ url }) => `${url.pathname} ${url.searchParams.get("WIDTH")} ${url.searchParams.get("HEIGHT")}`,
        )
        .sort();
    };
    expect(await asked(288)).toEqual(["/tiled 200 400", "/tiled 200 400", "/whole 400 400"]);
    expect(await asked(144)).toEqual(["/tiled 200 200", "/whole 200 200"]);
  });
});

test("an overview takes added layers and a style of its own", async () => {
  const placed = (name: string, x: number) =>
    element("subreport", [x, 0, 100, 100], "", expression(`$P{${name}}`));
  const report = jrxml(
    `<parameter name="mapSubReport"/><parameter name="overviewMapSubReport"/>${title(placed("mapSubReport", 0), placed("overviewMapSubReport", 100))}`,
  );
  const ownMap = "{ inputMapper: { overviewMap: map } }";
  const picture = await reportPicture(report, {
    attributes: `${MAP_ATTRIBUTE}, overviewMap: !overviewMap { width: 100, height: 100, maxDpi: 72 }, staticLayers: !staticLayers {}, style: !style {}`,
    processors: `!addOverlayLayers ${ownMap}, !setStyle ${ownMap}, !createMap {}, !createOverviewMap {}`,
    values: {
      map: { ...MAP, layers: [square(999, "red")] },
      staticLayers: { layers: [square(999, "lime")] },
      style: { style: styleOf("blue") },
    },
  });
  expect([picture.at(90, 10), picture.at(190, 10)]).toEqual([RED, BLUE]);
});

test("an overview shows its map's grid where that lies, and not one of its own", async () => {
  const report = jrxml(
    `<parameter name="overviewMapSubReport"/>${title(element("subreport", [0, 0, 200, 200], "", expression("$P{overviewMapSubReport}")))}`,
  );
  const style = vectorLayer([], { type: "line", strokeColor: "red", strokeWidth: 4 }).style;
  const picture = await reportPicture(report, {
    attributes: `${MAP_ATTRIBUTE}, overviewMap: !overviewMap { width: 200, height: 200, maxDpi: 72, zoomFactor: 2 }`,
    processors: "!createOverviewMap {}",
    values: { map: { ...MAP, layers: [{ type: "grid", numberOfLines: [3, 3], style }] } },
  });
  // The map is the middle 100 pt, so its first line is at 75, under the outline's faint blue.
  expect([picture.at(75, 60)[1], picture.inkIn(0, 0, 200, 45).amount]).toEqual([0, 0]);
});

test("atlas pages keep what was set on their map", async () => {
  const { url, requests } = await mapServer(() => solidPng(100, 100, RED));
  const config = folderWith({
    "config.yaml": `templates:
  main:
    reportTemplate: report.jrxml
    tableData: jrDataSource
    attributes: { ${MAP_ATTRIBUTE}, paging: !paging {}, value: !string {} }
    processors: [!setWmsCustomParam { paramName: key }, !createMapPages {}, !createDataSource { processors: [!createMap {}] }]`,
    "report.jrxml": jrxml(
      `<field name="mapSubReport"/><detail><band height="100">${element("subreport", [0, 0, 100, 100], "", expression("$F{mapSubReport}"))}</band></detail>`,
    ),
  });
  const attributes = {
    value: "k",
    paging: { scale: 1500 },
    map: { ...MAP, layers: [{ type: "wms", baseURL: url, layers: ["a"] }] },
  };
  await print({ config, spec: { layout: "main", attributes }, format: "pdf" });
  // A page shows 53 m of the 100.
  expect(requests.map(({ url }) => url.searchParams.get("key"))).toEqual(Array(4).fill("k"));
});

test("capabilities describe the attributes as MapFish Print does", async () => {
  const app = await loadApp(
    appWith("a: !style {}, b: !features {}, c: !staticLayers {}", "!reportBuilder {}"),
  );
  const [map, ...others] = JSON.parse(JSON.stringify(capabilitiesOf(app))).layouts[0].attributes;
  expect(others).toEqual([
    { name: "a", type: "StylesAttributeValues", clientParams: { style: { type: "String" } } },
    {
      name: "b",
      type: "FeaturesAttributeValues",
      clientParams: { features: { type: "String" }, longitudeFirst: { type: "boolean", default: null } },
    },
    { name: "c", type: "StaticLayersAttributeValue", clientParams: { layers: { type: "array" } } },
  ]);
  expect(map.clientParams.zoomToFeatures.embeddedType.zoomType).toEqual({
    type: "ZoomType",
    embeddedType: {},
    default: "EXTENT",
  });
});

test("a template can ask a map and its scale about themselves", async () => {
  const java =
    '$P{map}.getDpi() + " " + $P{map}.getWidth() + " " + $P{map}.getRotation() + " " + $P{map}.getProjection() + " " + $P{mapContext}.getScale().getUnit()';
  const report = jrxml(
    `<parameter name="map" class="java.lang.Object"/><parameter name="mapContext" class="java.lang.Object"/>${title(textField([0, 0, 200, 20], java))}`,
  );
  const values = { map: { ...MAP, rotation: 5 } };
  expect(
    await reportTexts(report, { attributes: MAP_ATTRIBUTE, processors: "!createMap {}", values }),
  ).toEqual(["72.0 100 5.0 EPSG:3857 m"]);
});

test("zoomToFeatures refuses a layer without features, and warns of a name that no layer has", async () => {
  const zoomed = (layer: string) =>
    mapPicture({
      bbox: null,
      zoomToFeatures: { layer, minScale: 1 },
      layers: [{ type: "grid", name: "g", numberOfLines: [1, 1] }],
    });
  expect(await failureOf(zoomed("g"))).toMatch(/zoomToFeatures.layer: the layer "g" has no features/);
  expect((await zoomed("h")).warnings).toEqual([expect.stringMatching(/no visible layer is named "h"/)]);
});

test("the examples of the manual print", async () => {
  const page = readFileSync(new URL("../../docs/vector-layers.md", import.meta.url), "utf8");
  const blocks = (language: string) =>
    [...page.matchAll(new RegExp(`\`\`\`${language} [^\\n]*\\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);
  const [geoJson, gml, request] = blocks("json").map((text) => JSON.parse(text));
  const config = folderWith({ "config.yaml": blocks("yaml")[0], "data/sites.gml": blocks("xml")[0] });
  const layersAlone = [geoJson, gml].map((layer) =>
    mapPicture(
      { center: [890556, 5942074], scale: 10000, layers: [layer] },
      { "data/sites.gml": blocks("xml")[0] },
    ),
  );
  const { data, warnings } = await print({ config, spec: request, format: "png" });
  for (const picture of [
    ...(await Promise.all(layersAlone)),
    Object.assign(await readPng(data), { warnings }),
  ])
    expect([picture.at(picture.width / 2, picture.height / 2)[3], picture.warnings]).toEqual([255, []]);
});
