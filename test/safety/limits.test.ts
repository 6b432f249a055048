import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { print } from "../../src/index.js";
import { limitOn, LIMITS } from "../../src/limits.js";
import {
  failureOf,
  feature,
  folderWith,
  MAP_CONFIG,
  mapRequest,
  printMap,
  vectorLayer,
} from "../support/apps.js";
import { paintImage } from "../support/pictures.js";
import { element, expression, jrxml, printReport, solidBox, title } from "../support/reports.js";
import { mapServer } from "../support/servers.js";

// Threads copy the environment when they start, so the whole file has the same low limits.
const LOW = {
  nesting: 20,
  mapSidePx: 500,
  pages: 2,
  sheets: 3,
  tiles: 30,
  wmsTiles: 25,
  features: 2,
  replyMiB: 1,
  imageMegapixels: 1,
  subreportDepth: 2,
};
for (const [name, value] of Object.entries(LOW)) process.env[LIMITS[name].variable] = String(value);

const POINT = feature("Point", [50, 50]);
const nested = (open: string, close: string, inner = "") => open.repeat(21) + inner + close.repeat(21);
const printLayer = (layer: object, files = {}) => printMap({ layers: [layer] }, files);
const printSpec = (spec: string | object) =>
  print({ config: folderWith({ "config.yaml": MAP_CONFIG }), spec, format: "png" });
const printData = (type: string, text: string) =>
  printLayer({ type, [type === "gml" ? "url" : "geoJson"]: "data" }, { data: text });
const largePng = () =>
  paintImage(1001, 1000, () => [0, 0, 0])
    .png()
    .toBuffer();
const pages = (count: number) =>
  jrxml(
    `<detail>${`<band height="150" splitType="Prevent">${solidBox([0, 0, 9, 150])}</band>`.repeat(count)}</detail>`,
  );
const printReply = async (body: Uint8Array, encoding = "identity") => {
  const server = await mapServer((_, response) => (response.setHeader("content-encoding", encoding), body));
  return printLayer({ type: "geojson", geoJson: server.url });
};
const printWms = async (fields: object, count = 1) => {
  const picture = await largePng();
  const { url } = await mapServer(() => picture);
  return printMap({
    layers: Array(count).fill({ baseURL: url, layers: ["a"], failOnError: true, ...fields }),
  });
};

test.each<[keyof typeof LOW, string, () => Promise<unknown>]>([
  ["nesting", "a request", () => printSpec(`{"attributes":${nested("[", "]")}}`)],
  [
    "nesting",
    "a request in lenient JSON",
    () => printSpec(`{attributes:${"[".repeat(1e5)}${"]".repeat(1e5)}}`),
  ],
  [
    "nesting",
    "a request that is an object",
    () => printSpec({ ...mapRequest({}), more: JSON.parse(nested("[", "]")) }),
  ],
  ["nesting", "GeoJSON", () => printData("geojson", nested("[", "]"))],
  ["nesting", "GML", () => printData("gml", nested("<a>", "</a>"))],
  [
    "nesting",
    "ECQL",
    () =>
      printLayer({
        ...vectorLayer([POINT]),
        style: { version: 2, [`[${nested("(", ")", "a = 1")}]`]: { symbolizers: [{ type: "point" }] } },
      }),
  ],
  [
    "nesting",
    "a legend",
    () =>
      printReport(pages(1), "pdf", {
        attributes: "legend: !legend {}",
        values: { legend: JSON.parse(nested('{"classes":[', "]}")) },
      }),
  ],
  ["mapSidePx", "a map", () => printMap({ dpi: 400, layers: [] })],
  ["pages", "a report", () => printReport(pages(3), "pdf")],
  [
    "sheets",
    "an atlas",
    () =>
      printReport(pages(1), "pdf", {
        attributes: "map: !map { width: 100, height: 100, maxDpi: 72 }, paging: !paging {}",
        processors: "!createMapPages {}",
        values: { map: { dpi: 72, bbox: [0, 0, 1000, 1000], layers: [] }, paging: { scale: 5000 } },
      }),
  ],
  ["tiles", "a tile layer", () => printLayer({ type: "osm", baseURL: "tiles", resolutions: [0.05] })],
  ["tiles", "all layers together", () => printWms({ type: "tiledwms", tileSize: [25, 25] }, 2)],
  ["wmsTiles", "a tiled WMS", () => printWms({ type: "tiledwms", tileSize: [10, 10] })],
  ["features", "GeoJSON", () => printLayer(vectorLayer([POINT, POINT, POINT]))],
  [
    "features",
    "GML",
    () => printData("gml", `<FeatureCollection>${"<member><a/></member>".repeat(3)}</FeatureCollection>`),
  ],
  ["replyMiB", "a reply", () => printReply(Buffer.alloc(2 ** 20 + 1))],
  ["replyMiB", "a packed reply", () => printReply(gzipSync(Buffer.alloc(2 ** 20 + 1)), "gzip")],
  [
    "imageMegapixels",
    "an image layer",
    async () =>
      printLayer(
        { type: "image", baseURL: "a.png", extent: [0, 0, 99, 99], failOnError: true },
        { "a.png": await largePng() },
      ),
  ],
  ["imageMegapixels", "a WMS picture", () => printWms({ type: "wms" })],
  [
    "imageMegapixels",
    "a report's image",
    async () =>
      printReport(jrxml(title(element("image", [0, 0, 9, 9], "", expression('"a.png"')))), "pdf", {
        files: { "a.png": await largePng() },
      }),
  ],
  [
    "subreportDepth",
    "a report",
    () =>
      printReport(
        jrxml(
          title(element("subreport", [0, 0, 9, 9], "", expression('"report.jrxml"'))),
          'whenNoDataType="AllSectionsNoDetail"',
        ),
        "pdf",
      ),
  ],
])("the limit on %s refuses %s, and names itself", async (name, _, printing) => {
  const { unit, variable } = LIMITS[name];
  expect(await failureOf(printing())).toContain(`the limit of ${LOW[name]} ${unit} with ${variable}`);
});

test("what just reaches a limit is printed", async () => {
  const reply = Buffer.from(JSON.stringify([POINT, POINT]).padEnd(2 ** 20));
  const printed = [printReply(reply), printMap({ dpi: 360, layers: [] }), printReport(pages(2), "pdf")];
  expect((await Promise.all(printed)).flatMap(({ warnings }) => warnings)).toEqual([]);
});

test("the defaults allow A0 at 600 dpi, an atlas of 1,000 sheets and a million features", ({
  onTestFinished,
}) => {
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const { variable } of Object.values(LIMITS)) vi.stubEnv(variable, "");
  const needs = {
    mapSidePx: (1189 / 25.4) * 600,
    wmsTiles: 78 * 110,
    sheets: 1000,
    pages: 1001,
    tiles: 120_000,
    features: 1e6,
  };
  for (const [name, need] of Object.entries(needs)) expect(limitOn(name)).toBeGreaterThan(need);
  vi.stubEnv("TRUESCALE_MAX_NESTING", "100000");
  expect(() => limitOn("nesting")).toThrow(/^TRUESCALE_MAX_NESTING: .* up to 500/);
});

test("the manual states each limit with its default", () => {
  const manual = readFileSync("docs/security.md", "utf8");
  for (const { variable, fallback } of Object.values(LIMITS))
    expect(manual).toMatch(new RegExp(`\`${variable}\` +\\| ${fallback.toLocaleString("en")} `));
});
