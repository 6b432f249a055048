import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { exampleRequestsOf } from "../../src/app/capabilities.js";
import { loadApp } from "../../src/app/config/load-app.js";
import { Fetcher } from "../../src/fetch/fetcher.js";
import { print } from "../../src/index.js";
import {
  failureOf,
  feature,
  folderWith,
  MAP_CONFIG,
  mapPicture,
  mapRequest,
  printMap,
  vectorLayer,
} from "../support/apps.js";
import { FROM } from "../support/fetching.js";
import { solidPng } from "../support/pictures.js";
import { element, expression, jrxml, printReport, title } from "../support/reports.js";
import { mapServer } from "../support/servers.js";

const SECRET = "hunter2";
const POINT = feature("Point", [50, 50]);
const fetcherIn = (folder: string) => new Fetcher(folder, new AbortController().signal);
const sldWith = (graphic: string, prolog = "") =>
  `${prolog}<StyledLayerDescriptor><NamedLayer><UserStyle><FeatureTypeStyle><Rule><PointSymbolizer><Graphic>${graphic}` +
  "</Graphic></PointSymbolizer></Rule></FeatureTypeStyle></UserStyle></NamedLayer></StyledLayerDescriptor>";
const svgWith = (content: string, prolog = "") =>
  `${prolog}<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100">${content}</svg>`;
const imageLayer = (baseURL: string) => ({ type: "image", baseURL, extent: [0, 0, 100, 100] });

/** Every way in which a map names a file. */
const LAYERS: Record<string, (url: string) => object> = {
  style: (style) => ({ type: "geojson", geoJson: POINT, style }),
  GeoJSON: (geoJson) => ({ type: "geojson", geoJson }),
  "CRS link": (href) => ({
    type: "geojson",
    geoJson: { ...POINT, crs: { type: "link", properties: { href } } },
  }),
  GML: (url) => ({ type: "gml", url }),
  icon: (externalGraphic) => vectorLayer([POINT], { type: "point", externalGraphic }),
  "SLD icon": (href) => ({
    type: "geojson",
    geoJson: POINT,
    style: sldWith(
      `<ExternalGraphic><OnlineResource href="${href}"/><Format>image/png</Format></ExternalGraphic>`,
    ),
  }),
  image: imageLayer,
  GeoTIFF: (url) => ({ type: "geotiff", url }),
};

/** All that the caller is told, whether the print fails or not. */
const toldBy = (printing: Promise<{ warnings: readonly string[] }>) =>
  printing.then(({ warnings }) => warnings.join("\n"), String);

test("no spelling of a path leaves the app's folder", async () => {
  const root = folderWith({ "app/own.txt": "own", "outside.txt": SECRET, "app2/beside.txt": SECRET });
  const outside = join(root, "outside.txt");
  symlinkSync(outside, join(root, "app/link.txt"));
  symlinkSync(root, join(root, "app/up"));
  const fetcher = fetcherIn(join(root, "app"));
  expect(String(await fetcher.read("up/../own.txt", FROM))).toBe("own");
  for (const url of [
    ...[
      "../outside.txt",
      "a/../../outside.txt",
      "..\\outside.txt",
      "../app2/beside.txt",
      "link.txt",
      "up/outside.txt",
    ],
    ...["%2e%2e/outside.txt", "..%2Foutside.txt", "..%5Coutside.txt", "%252e%252e/outside.txt", "own.txt\0"],
    ...[
      "file://../outside.txt",
      "FILE:../outside.txt",
      "servlet:///../outside.txt",
      "classpath:../outside.txt",
    ],
    ...[outside, pathToFileURL(outside).href],
  ]) {
    const refusal = /outside the app's folder|the app has no file/;
    expect(await failureOf(fetcher.read(url, FROM)), url).toMatch(refusal);
    const part = fetcher.open(url, FROM).then((file) => file.read({ offset: 0, length: 9 }));
    expect(await failureOf(part), url).toMatch(refusal);
  }
});

test("private files are known by name, by content and behind a link", async () => {
  const names = [
    ...[
      "config.yaml",
      "a/Config.YML",
      "config.yaml.bak",
      "config.yaml~",
      "a.jrxml",
      "a.jrtx",
      "texts_de.properties",
    ],
    ...["store.p12", "client.pem", "data.sqlite", "data.db-wal", ".env", ".git/config"],
  ];
  const disguised = {
    settings: `# ${SECRET}\ntemplates:\n`,
    "report.xml": jrxml(""),
    store: "-----BEGIN RSA PRIVATE KEY-----",
    records: "SQLite format 3\0",
  };
  const open = ["map.key.png", "db.json", "style.sld", "..data/logo.svg"];
  const folder = folderWith({
    ...Object.fromEntries([...names, ...open].map((name) => [name, "x"])),
    ...disguised,
  });
  symlinkSync("config.yaml", join(folder, "link.png"));
  symlinkSync("..data/logo.svg", join(folder, "logo.svg"));
  const fetcher = fetcherIn(folder);
  for (const name of [
    ...names,
    ...Object.keys(disguised),
    "link.png",
    "config%2Eyaml",
    "file://a/../config.yaml",
  ])
    expect(await failureOf(fetcher.read(name, FROM)), name).toMatch(/is private to the app/);
  for (const name of [...open.slice(0, -1), "logo.svg"])
    expect(String(await fetcher.read(name, FROM))).toBe("x");
});

describe.each(Object.entries(LAYERS))("as a map's %s", (_, layerOf) => {
  test("neither the app's own files nor one outside it are read", async () => {
    const root = folderWith({
      "app/config.yaml": `# ${SECRET}${MAP_CONFIG}`,
      "app/report.jrxml": `<${SECRET}/>`,
      "outside.txt": SECRET,
    });
    for (const url of ["config.yaml", "report.jrxml", "../outside.txt"]) {
      const spec = mapRequest({ layers: [layerOf(url)] });
      const told = await toldBy(print({ config: join(root, "app"), spec, format: "png" }));
      expect(told).toMatch(/is private to the app|outside the app's folder/);
      expect(told).not.toContain(SECRET);
    }
  });

  test("a server's page is not quoted", async () => {
    const server = await mapServer(() => `${SECRET} is the password`);
    const told = await toldBy(printMap({ layers: [layerOf(server.url)] }));
    expect(told).toContain("attributes.map.layers[0]");
    expect(told).not.toContain(SECRET);
  });
});

test.each([
  ["image", "config.yaml", /is private to the app/],
  ["image", "report.jrxml", /is private to the app/],
  ["subreport", "config.yaml", /is private to the app/],
  ["subreport", "texts.properties", /is private to the app/],
  ["subreport", "../report.jrxml", /outside the app's folder/],
  ["subreport", `data:text/xml,${jrxml("")}`, /has no template/],
])("a report's %s cannot be %s", async (kind, name, refusal) => {
  const report = jrxml(
    `<parameter name="name"/>${title(element(kind, [0, 0, 99, 99], "", expression("$P{name}")))}`,
  );
  const options = {
    attributes: "name: !string {}",
    values: { name },
    files: { "texts.properties": `a=${SECRET}` },
  };
  expect(await failureOf(printReport(report, "pdf", options))).toMatch(refusal);
});

test("an SVG's links are not followed", async () => {
  const red = await solidPng(100, 100, [255, 0, 0]);
  const [server, folder] = [await mapServer(() => red), folderWith({ "red.png": red })];
  const links = [join(folder, "red.png"), "red.png", server.url];
  const svg = svgWith(links.map((href) => `<image href="${href}" width="100" height="100"/>`).join(""));
  const picture = await mapPicture({ layers: [imageLayer("a.svg")] }, { "a.svg": svg, "red.png": red });
  expect(picture.data).toEqual((await mapPicture({ layers: [] })).data);
  expect(picture.warnings.join()).toMatch(/links to the image/);
  expect(server.requests).toEqual([]);
});

describe("XML entities", () => {
  test.each(['"red"', 'SYSTEM "value.txt"'])(
    "are not expanded in SVG, SLD, GML or a template: %s",
    async (value) => {
      const doctype = `<!DOCTYPE a [<!ENTITY e ${value}>]>`;
      const files = {
        "value.txt": "red",
        "a.svg": svgWith("<desc>&e;</desc>", doctype),
        "a.sld": sldWith("<Size>&e;</Size>", doctype),
        "a.gml": `${doctype}<FeatureCollection>&e;</FeatureCollection>`,
      };
      const told = (layer: object) => toldBy(printMap({ layers: [layer] }, files));
      expect(await told(LAYERS.icon("a.svg"))).toMatch(/declares XML entities/);
      expect(await told(LAYERS.style("a.sld"))).toMatch(/undefined entity/);
      expect(await told(LAYERS.GML("a.gml"))).toMatch(/DOCTYPE/);
      expect(await failureOf(printReport(doctype + jrxml("&e;"), "pdf"))).toMatch(/undefined entity/);
    },
  );

  test("may name the namespaces of an Illustrator file", async () => {
    const svg =
      '<!DOCTYPE svg [<!ENTITY ns_svg "http://www.w3.org/2000/svg">]>' +
      '<svg xmlns="&ns_svg;" width="9" height="9"><rect width="9" height="9" fill="red"/></svg>';
    const { data, warnings } = await mapPicture({ layers: [imageLayer("a.svg")] }, { "a.svg": svg });
    expect([warnings, [...data.subarray(20200, 20203)]]).toEqual([[], [255, 0, 0]]);
  });
});

test.each(["ftp://127.0.0.1/a", "jar:file:a.jar!/b", "javascript:1", "ws://127.0.0.1/"])(
  "%s is not fetched",
  async (url) =>
    expect(await failureOf(fetcherIn(folderWith()).read(url, FROM))).toMatch(
      /kind of URL .* is not supported/,
    ),
);

test.each(["../outside.json", "config.yaml"])(
  "an example request that links to %s is not handed out",
  async (target) => {
    const root = folderWith({ "app/config.yaml": MAP_CONFIG, "outside.json": "{}" });
    symlinkSync(target, join(root, "app/requestData.json"));
    const failure = await failureOf(exampleRequestsOf(await loadApp(join(root, "app"))));
    expect(failure).toMatch(/outside the app's folder|is private to the app/);
  },
);

test.each(["../outside.db", "link.db"])("the SQLite file %s is not opened", async (path) => {
  const config = `templates:\n  main:\n    reportTemplate: report.jrxml\n    jdbcUrl: "jdbc:sqlite:${path}"\n    attributes: {}\n`;
  const root = folderWith({ "app/config.yaml": config, "app/report.jrxml": jrxml(""), "outside.db": "" });
  symlinkSync("../outside.db", join(root, "app/link.db"));
  const printing = print({
    config: join(root, "app"),
    spec: { layout: "main", attributes: {} },
    format: "pdf",
  });
  expect(await failureOf(printing)).toMatch(/outside the app's folder/);
});
