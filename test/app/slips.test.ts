import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { capabilitiesOf } from "../../src/app/capabilities.js";
import { loadApp } from "../../src/app/config/load-app.js";
import { print } from "../../src/index.js";
import { likelyMeant } from "../../src/spelling.js";
import { failureOf, folderWith, MAP_CONFIG, mapRequest, printMap } from "../support/apps.js";

test.each([
  ["widht", "width"],
  ["Heigt", "height"],
  ["heiight", "height"],
  ["zoomSnapTolerence", "zoomSnapTolerance"],
  ["zomSnapTolerence", "zoomSnapTolerance"],
  ["weight", "height"],
  ["depth", undefined],
  ["dpx", undefined],
  ["minZ", undefined],
])("for %s the hint is %s", (given, meant) => {
  expect(likelyMeant(given, ["width", "height", "dpi", "minX", "minY", "zoomSnapTolerance"])).toBe(meant);
});

test.each([
  [
    "!createMap",
    "!createmap",
    /!createmap is not supported. Perhaps "!createMap" is meant. If not, use one of/,
  ],
  ["mapExport: true", "mapExport:\u00a0true", /^config.yaml:4: .*a no-break space/],
  ["maxDpi", "maxDpi\u200b", /"maxDpi\\u200b" is not supported here/],
  [MAP_CONFIG, "", /\(templates\): this is missing. Give each layout/],
])("a config with %j as %j says what is wrong", async (right, wrong, message) => {
  expect(await failureOf(loadApp(folderWith({ "config.yaml": MAP_CONFIG.replace(right, wrong) })))).toMatch(
    message,
  );
});

test.each([
  [{ layout: "Main" }, /no layout "Main". Perhaps "main" is meant/],
  [{}, /^layout: this is missing. Give the name of one of the app's layouts/],
  ["{layout: 'main', attributes: {map: {dpi: NaN}}}", /dpi: NaN is not a number. Give a number/],
  [mapRequest({ center: [0, 0], scale: " " }), /scale: this is missing/],
])("the request %j says what is wrong", async (spec, message) => {
  expect(await failureOf(print({ config: folderWith({ "config.yaml": MAP_CONFIG }), spec }))).toMatch(
    message,
  );
});

test.each([
  [{ center: [7.44, 46.95], scale: 25000 }, ["center"]],
  [{ bbox: [7.4, 46.9, 7.6, 47.1] }, ["bbox"]],
  [{ center: [7.44, 46.95], scale: 25000, projection: "CRS:84" }, []],
  [{ center: [828217.01, 5933914.76], scale: 25000 }, []],
  [{ center: [50, 50.5], scale: 500 }, []],
])("degrees given for metres are pointed out: %j", async (map, fields) => {
  expect((await printMap(map)).warnings).toEqual(
    fields.map((field) => expect.stringContaining(`attributes.map.${field}: these look like degrees`)),
  );
});

test.each([
  ["map.png", "pdf", 1],
  ["map.JPG", "jpeg", 0],
  ["map.out", "png", 0],
  ["map", "png", 0],
])("%s with the outputFormat %s has %i warnings", async (name, outputFormat, count) => {
  const config = folderWith({ "config.yaml": MAP_CONFIG });
  const { warnings } = await print({
    config,
    spec: { ...mapRequest({}), outputFormat },
    output: join(config, name),
  });
  expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/^outputFormat: .*pdf.*\.png file/)));
});

test("a private file stays private when it is printed over", async () => {
  const config = folderWith({ "config.yaml": MAP_CONFIG, "map.pdf": "earlier" });
  const output = join(config, "map.pdf");
  chmodSync(output, 0o600);
  await print({ config, spec: mapRequest({}), output });
  expect([readFileSync(output, "latin1").slice(0, 4), statSync(output).mode & 0o777]).toEqual([
    "%PDF",
    0o600,
  ]);
});

test("defaults in another letter case count for capabilities and as an extent", async () => {
  const yaml = MAP_CONFIG.replace("maxDpi", "default: { DPI: 96, BBOX: [0, 0, 9, 9] }, maxDpi");
  const config = folderWith({ "config.yaml": yaml });
  expect(capabilitiesOf(await loadApp(config)).layouts[0].attributes[0].clientParams.dpi.default).toBe(96);
  expect((await print({ config, spec: { layout: "main" } })).pageCount).toBe(1);
});
