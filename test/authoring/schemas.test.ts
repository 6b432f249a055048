import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadApp } from "../../src/app/config/load-app.js";
import { configSchema, customTags } from "../../src/app/schemas/config-schema.js";
import { appRequestSchema, generalRequestSchema } from "../../src/app/schemas/request-schema.js";
import { LAYER_SCHEMAS } from "../../src/map/layers/layer-schemas.js";
import { failureOf, folderWith, printMap } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";

const OPTIONS = {
  strictTypes: false,
  strictRequired: false,
  allowMatchingProperties: true,
  code: { optimize: false },
};
const validator = (schema: object) => new Ajv(OPTIONS).compile(JSON.parse(JSON.stringify(schema)));
const yaml = (text: string) => parse(text, { merge: true, logLevel: "error", maxAliasCount: -1 });
const isConfig = validator(configSchema());
const isRequest = validator(generalRequestSchema());
const withLayer = (layer: object) => ({ layout: "a", attributes: { map: { layers: [layer] } } });

test.each(["starter", ...readdirSync("templates").map((name) => join("templates", name))])(
  "%s and its examples fit the schemas",
  async (folder) => {
    const config = readFileSync(join(folder, "config.yaml"), "utf8");
    expect(isConfig(yaml(config)), JSON.stringify(isConfig.errors)).toBe(true);
    for (const [tag] of config.matchAll(/(?<=[\s[])!\w+/g)) expect(customTags()).toContain(`${tag} mapping`);

    const app = await loadApp(folder);
    const examples = readdirSync(folder).filter((name) => name.startsWith("requestData"));
    expect(examples).not.toEqual([]);
    for (const name of examples) {
      const request = JSON.parse(readFileSync(join(folder, name), "utf8"));
      for (const fits of [isRequest, validator(appRequestSchema(app, request.layout))])
        expect(fits(request), JSON.stringify(fits.errors)).toBe(true);
    }
  },
);

test("the schema has every layer type that a print takes, and no other", async () => {
  const message = await failureOf(printMap({ layers: [{ type: "none" }] }));
  expect(/Use one of (.*)\./.exec(message)![1]!.split(", ")).toEqual([...LAYER_SCHEMAS.keys()]);
});

test.each([
  [
    true,
    { type: "WMS", baseURL: "http://a.test", layers: ["a"], opacity: "0.5", styles: null, method: "post" },
  ],
  [true, { type: "geojson", geojson: {} }],
  [true, { type: "wmts", capabilitiesURL: "http://a.test", layer: "a" }],
  [false, { type: "wms", layers: ["a"] }],
  [false, { type: "wms", baseURL: "http://a.test", layers: ["a"], version: "2.0" }],
  [false, { type: "osm", baseURL: "http://a.test", opacity: "half" }],
  [false, { type: "osm", baseURL: "http://a.test", opasity: 1 }],
  [false, { type: "image", baseURL: "a.png", extent: [0, 0, 1] }],
  [false, { type: "grid", spacing: [1, -1] }],
  [false, { type: "xyz" }],
  [false, {}],
])("it is %s that %j is a layer", (fits, layer) => {
  expect(isRequest(withLayer(layer))).toBe(fits);
});

const APP = `
templates:
  a: !template
    mapExport: true
    attributes:
      name: !string { maxLength: 3 }
      count: !integer { default: 1 }
      main: !map { width: 9, height: 9, maxDpi: 200, default: { dpi: 72 } }
      rows: !datasource { default: [], attributes: { cells: !table {} } }
    processors: [!createMap { inputMapper: { main: map } }]
  b: !template
    reportTemplate: b.jrxml
`;

test("an app's schema knows each layout's attributes, defaults and limits", async () => {
  const app = await loadApp(folderWith({ "config.yaml": APP }));
  const fits = validator(appRequestSchema(app));
  const good = { name: "abc", main: { bbox: [0, 0, 1, 1] } };
  const fitsWith = (changes: object) =>
    fits({ $schema: "a.json", layout: "a", attributes: { ...good, ...changes } });
  expect(fitsWith({})).toBe(true);
  expect(fitsWith({ rows: [{ cells: { columns: ["a"], data: [[1]] } }] })).toBe(true);
  for (const changes of [
    { name: undefined },
    { name: "abcd" },
    { count: 1.5 },
    { main: undefined },
    { main: { ...good.main, dpi: 201 } },
    { main: { ...good.main, layers: [{ type: "osm" }] } },
    { rows: [{ cells: { columns: ["a"] } }] },
    { other: 1 },
  ])
    expect(fitsWith(changes), JSON.stringify(changes)).toBe(false);
  expect([fits({ layout: "a" }), fits({ layout: "b" }), fits({ layout: "c" })]).toEqual([false, true, false]);
  expect(validator(appRequestSchema(app, "a"))({ layout: "b" })).toBe(false);

  const lenient = await loadApp(folderWith({ "config.yaml": `${APP}throwErrorOnExtraParameters: false` }));
  expect(validator(appRequestSchema(lenient))({ layout: "a", attributes: { ...good, other: 1 } })).toBe(true);
});

test.each([
  ["templates:", "template:"],
  ["mapExport: true", "mapExport: []"],
  ["maxDpi: 200", "maxDip: 200"],
  ["width: 9", "width: 0"],
  ["attributes: { cells: !table {} }", "attributes: { cells: !table { columns: 1 } }"],
  ["inputMapper", "inputMaper"],
  ["templates:", "proxies: [!proxy { port: 80 }]\ntemplates:"],
  ["[!createMap", "[!restrictUris { matchers: [!hostnameMatch { hots: a }] }, !createMap"],
])("a config with %j as %j does not fit", (right, wrong) => {
  expect(isConfig(yaml(APP))).toBe(true);
  expect(isConfig(yaml(APP.replace(right, wrong)))).toBe(false);
});

test("the request's schema is also one of draft 2020-12, which OpenAPI uses", () => {
  const fits = new Ajv2020(OPTIONS).compile(
    JSON.parse(JSON.stringify({ ...generalRequestSchema(), $schema: undefined })),
  );
  expect([fits(withLayer({ type: "grid" })), fits(withLayer({ type: "osm" }))]).toEqual([true, false]);
});

test("the schema command writes an app's own schema into its folder", async () => {
  const folder = folderWith({ "app/config.yaml": APP });
  expect((await ending(start(["schema", "app", "--layout", "b"], folder))).status).toBe(0);
  const fits = validator(JSON.parse(readFileSync(join(folder, "app/schemas/request.schema.json"), "utf8")));
  expect([fits({ layout: "b" }), fits({ layout: "a" })]).toEqual([true, false]);
});
