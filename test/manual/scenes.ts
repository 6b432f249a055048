// What a fragment needs around it that the manual does not show, and the result that the manual states for it.
import { execFileSync } from "node:child_process";
import { expect, onTestFinished, type TestContext } from "vitest";
import { folderWith } from "../support/apps.js";
import { postgresWith } from "../support/databases.js";
import { plainTiff } from "../support/geotiffs.js";
import { solidPng } from "../support/pictures.js";
import { serviceWith } from "../support/service.js";
import { requireProgram } from "../support/viewers.js";
import type { Fragment } from "./fragments.js";
import { TILE_COLOR } from "./stand-in.js";

export interface Scene {
  /** An app of the package, in the place of one made of fragments. */
  app?: string;
  /** These come before the manual's own. */
  fragments?: Fragment[];
  files?: Record<string, string | Uint8Array>;
  format?: string;
  wantsLogin?: boolean;
  /** Starts a server, and gives the function that points a fragment at it. */
  start?(context: TestContext): Promise<(text: string) => string>;
  check?(printed, context: TestContext): unknown;
}

const fragment = (kind: string, value: unknown) => ({
  kind,
  text: typeof value === "string" ? value : JSON.stringify(value),
});

const textField = (expression: string, inside = "", attributes = "", x = 0) =>
  `<element kind="textField" x="${x}" y="0" width="180" height="20" ${attributes}>${inside}<expression>${expression}</expression></element>`;

/** A template whose detail has these elements. */
const listing = (declarations: string, ...elements: string[]) =>
  `<jasperReport name="listing" pageWidth="595" pageHeight="842">${declarations}<detail><band height="20">${elements.join("")}</band></detail></jasperReport>`;

const fields = (...names: string[]) =>
  names.map((name) => `<field name="${name}" class="java.lang.Object"/>`).join("");

const exported = (name: string, value: string) =>
  `<property name="net.sf.jasperreports.export.${name}" value="${value}"/>`;

const subreport = (template: string, records: string) =>
  `<element kind="subreport" x="0" y="0" width="555" height="20"><dataSourceExpression>${records}</dataSourceExpression><expression>${template}</expression></element>`;

const wmsLayer = (baseURL: string) => fragment("layer", { type: "wms", baseURL, layers: ["roads"] });
const basicLogin = (login: string) => `Basic ${Buffer.from(login).toString("base64")}`;

const hasColor = ({ data }, [red, green, blue]: number[]) =>
  data.some((value, at) => at % 4 === 0 && value === red && data[at + 1] === green && data[at + 2] === blue);

const showsTiles = ({ pages }) => expect(hasColor(pages[0], TILE_COLOR)).toBe(true);

/** The atlas app, on a map with no layers. */
const atlas = (check: Scene["check"]): Scene => ({
  app: "templates/atlas",
  fragments: [
    fragment("request", {
      layout: "A4 landscape",
      attributes: { map: { projection: "CRS:84", dpi: 72, bbox: [2, 43, 30, 54] } },
    }),
  ],
  check,
});

export const SCENES: Record<string, Scene> = {
  "default-app": {
    app: "templates/default",
    check({ text, request, scales, pages }) {
      expect(text).toContain(request.attributes.title);
      expect(scales[0].trueDenominator / request.attributes.map.scale).toBeCloseTo(1, 3);
      showsTiles({ pages });
    },
  },

  "version-2": {
    app: "templates/default",
    check({ pages }) {
      expect(pages.map(({ text }) => text.includes("Parks"))).toEqual([true, true]);
      expect(pages.map(({ text }) => text.includes("North"))).toEqual([true, false]);
      showsTiles({ pages });
    },
  },

  "true-scale": {
    check: ({ scales, request }) =>
      expect(scales[0].trueDenominator / request.attributes.map.scale).toBeCloseTo(1, 3),
  },

  "true-throughout": {
    check({ scales: [{ leastTrueDenominator, greatestTrueDenominator }], request }) {
      for (const denominator of [leastTrueDenominator, greatestTrueDenominator])
        expect(Math.abs(denominator / request.attributes.map.scale - 1)).toBeLessThan(0.00025);
    },
  },

  image: { files: { "data/plan.png": await solidPng(8, 8, TILE_COLOR) }, check: showsTiles },

  geotiff: {
    files: {
      "data/relief.tif": plainTiff({
        levels: [{ width: 8, height: 8, greyAt: () => 90 }],
        place: [5000, 0, 830000, 0, -5000, 5960000],
        epsg: 3857,
      }),
    },
    check: ({ pages }) => expect(hasColor(pages[0], [90, 90, 90])).toBe(true),
  },

  graticule: { check: ({ text }) => expect(text).toMatch(/7\.50 ?°[^]*47\.00 ?°|47\.00 ?°[^]*7\.50 ?°/) },

  gml: {},

  "own-layers": { check: ({ pages }) => expect(hasColor(pages[0], [255, 0, 0])).toBe(true) },

  "default-style": {
    fragments: [
      fragment("layer", {
        type: "geojson",
        geoJson: {
          type: "Polygon",
          coordinates: [
            [
              [83e4, 592e4],
              [88e4, 592e4],
              [88e4, 595e4],
              [83e4, 592e4],
            ],
          ],
        },
      }),
    ],
    files: {
      "parcels.sld": `<StyledLayerDescriptor version="1.0.0"><NamedLayer><UserStyle><FeatureTypeStyle><Rule>
        <PolygonSymbolizer><Fill><CssParameter name="fill">#123456</CssParameter></Fill></PolygonSymbolizer>
      </Rule></FeatureTypeStyle></UserStyle></NamedLayer></StyledLayerDescriptor>`,
    },
    check: ({ pages }) => expect(hasColor(pages[0], [0x12, 0x34, 0x56])).toBe(true),
  },

  "own-systems": {
    // The origin of "site" is where a transverse Mercator map has no error, so the two scales agree.
    fragments: [fragment("map", { projection: "site", center: [0, 0], scale: 1000, dpi: 72 })],
    files: {
      "crs/mine.prj": "+proj=utm +zone=33 +datum=WGS84",
      "grids/BETA2007.gsb": zeroShiftGrid(),
    },
    check: ({ scales }) => expect(scales[0].trueDenominator).toBeCloseTo(1000, 1),
  },

  "per-feature": atlas(({ pages }) =>
    expect(pages.slice(1).map(({ text }) => /Belgium|Luxembourg|Netherlands/.exec(text)?.[0])).toEqual([
      "Belgium",
      "Luxembourg",
      "Netherlands",
    ]),
  ),

  // From the Black Forest to the Black Sea is 1,600 km, and a sheet of 596 pt at that scale shows 631 km.
  route: atlas(({ pages }) => expect(pages.length - 1).toBeGreaterThanOrEqual(3)),

  "first-app": { check: ({ text }) => expect(text).toMatch(/Untitled[^]*\d ?km/) },

  metadata: {
    fragments: [
      fragment("layout", "attributes: { title: !string {}, legend: !legend {} }"),
      fragment("attributes", { title: "Bern", legend: { name: "Parks" } }),
    ],
    check({ data }, context) {
      requireProgram("pdfinfo", "poppler-utils", context);
      const info = execFileSync("pdfinfo", ["-"], { input: data, encoding: "utf8" });
      expect(info).toMatch(/^Title: +Map of Bern$/m);
      expect(info).toMatch(/^Subject: +Parks$/m);
    },
  },

  table: { check: ({ text }) => expect(text).toMatch(/Plot\s+Area\s+A 12\s+480\.5\s+A 13\s+212/) },

  legend: {
    fragments: [fragment("element", subreport("$P{legendSubReport}", "$P{legendDataSource}"))],
    files: { "legend.jrxml": listing(fields("name", "level"), textField('$F{level} + ":" + $F{name}')) },
    check: ({ text }) => expect(text).toMatch(/0:Legend\s+1:Roads\s+1:null/),
  },

  merging: {
    fragments: [
      fragment(
        "layout",
        "attributes: { title: !string {}, table: !table {} }\nprocessors: [!prepareTable {}]",
      ),
      fragment("attributes", { title: "Plots", table: { columns: ["Plot", "Area"], data: [["A 12", 480]] } }),
      fragment("element", subreport('"rows.jrxml"', "$P{mergedDataSource}")),
    ],
    files: { "rows.jrxml": listing(fields("label", "area"), textField('$F{label} + ":" + $F{area}')) },
    check: ({ text }) => expect(text).toMatch(/Plots:null\s+A 12:480/),
  },

  sql: {
    fragments: [fragment("request", { attributes: {} })],
    files: {
      "plots.jrxml": listing(
        `<query language="sql">SELECT current_user || ' reads ' || current_database() AS who</query>${fields("who")}`,
        textField("$F{who}"),
      ),
    },
    async start(context) {
      const postgres = postgresWith("CREATE USER printer PASSWORD 'secret'");
      const { jdbcUrl, ask } = await postgres.start(context);
      onTestFinished(postgres.stop);
      await ask("CREATE DATABASE land");
      return (text) => text.replace("db.example.org:5432", new URL(jdbcUrl.slice("jdbc:".length)).host);
    },
    check: ({ text }) => expect(text).toContain("printer reads land"),
  },

  contents: {
    files: {
      "chapter.jrxml": `<jasperReport name="chapter" pageWidth="595" pageHeight="842" whenNoDataType="AllSectionsNoDetail">
        <title height="20">
          ${textField('"Text"', '<anchorNameExpression>"Rivers"</anchorNameExpression>', 'bookmarkLevel="1"')}
        </title>
      </jasperReport>`,
      "contents.jrxml": listing(
        fields("label", "level", "pageIndex"),
        textField('$F{label} + ":" + $F{level} + ":" + $F{pageIndex}'),
      ),
    },
    check: ({ pages }) => expect(pages.map(({ text }) => text)).toEqual(["Rivers:1:0", "Text"]),
  },

  barcode: {
    fragments: [
      fragment("layout", "attributes: { permalink: !string {} }"),
      fragment("attributes", { permalink: "map 42" }),
    ],
    format: "png",
    check({ data }, context) {
      requireProgram("zbarimg", "zbar-tools", context);
      const cwd = folderWith({ "page.png": data });
      const options = { cwd, encoding: "utf8", stdio: "pipe" } as const;
      expect(execFileSync("zbarimg", ["--quiet", "--nodbus", "page.png"], options)).toBe("QR-Code:map 42\n");
    },
  },

  "json-export": {
    files: {
      "report.jrxml": listing(
        exported("json.schema", "schema.json"),
        textField('"Bern"', exported("json.path", "City")),
        textField("7", exported("json.path", "products.Id"), "", 180),
        textField("2.5", exported("json.path", "products.Price"), "", 360),
      ),
    },
    format: "json",
    check: ({ data }) =>
      expect(JSON.parse(data)).toEqual([{ City: "Bern", products: [{ Id: 7, Price: 2.5 }] }]),
  },

  "url-rules": {
    fragments: [wmsLayer("https://www.example.org/maps/wms")],
    check: ({ requests }) =>
      expect(requests.map(({ url, headers }) => [url.pathname, headers["x-api-key"]])).toEqual([
        ["/maps/wms", "secret"],
      ]),
  },

  logins: {
    fragments: [wmsLayer("https://maps.example.org/wms")],
    wantsLogin: true,
    check: ({ requests }) =>
      expect(requests.at(-1).headers).toMatchObject({
        "proxy-authorization": basicLogin("printer:secret"),
        authorization: basicLogin("printer:secret"),
      }),
  },

  referers: {
    async check({ files }) {
      const { call } = await serviceWith(files);
      const statusFrom = async (Referer: string) =>
        (await call("/print/capabilities.json", { Referer })).status;
      // The stand-in's address has taken the place of example.org.
      expect([await statusFrom("http://127.0.0.1/"), await statusFrom("http://localhost/")]).toEqual([
        200, 403,
      ]);
    },
  },
};

/** An NTv2 file of one cell, from 5° to 15° east and 45° to 55° north, that shifts nothing. */
function zeroShiftGrid() {
  const record = ([name, value]: [string, number | string | bigint]) => {
    const bytes = Buffer.alloc(16);
    bytes.write(name.padEnd(8));
    if (typeof value === "string") bytes.write(value.padEnd(8), 8);
    else if (typeof value === "bigint") bytes.writeBigInt64LE(value, 8);
    else bytes.writeDoubleLE(value, 8);
    return bytes;
  };
  const [major, minor, degree] = [6378137, 6356752.314, 3600];
  const header = {
    ...{
      NUM_OREC: 11n,
      NUM_SREC: 11n,
      NUM_FILE: 1n,
      GS_TYPE: "SECONDS",
      VERSION: "",
      SYSTEM_F: "",
      SYSTEM_T: "",
    },
    ...{ MAJOR_F: major, MINOR_F: minor, MAJOR_T: major, MINOR_T: minor },
    ...{ SUB_NAME: "ALL", PARENT: "NONE", CREATED: "", UPDATED: "", S_LAT: 45 * degree, N_LAT: 55 * degree },
    ...{
      E_LONG: -15 * degree,
      W_LONG: -5 * degree,
      LAT_INC: 10 * degree,
      LONG_INC: 10 * degree,
      GS_COUNT: 4n,
    },
  };
  return Buffer.concat([...Object.entries(header).map(record), Buffer.alloc(4 * 16), record(["END", ""])]);
}
