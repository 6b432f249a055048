import { readFileSync } from "node:fs";
import { PDFArray, PDFDict, PDFDocument, PDFHexString, PDFName, PDFString } from "pdf-lib";
import { describe, expect, test } from "vitest";
import { capabilitiesOf } from "../../src/app/capabilities.js";
import { loadApp } from "../../src/app/config/load-app.js";
import { print } from "../../src/index.js";
import { box, failureOf, feature, folderWith } from "../support/apps.js";
import { readPdf } from "../support/pictures.js";
import { element, expression, jrxml, textField } from "../support/reports.js";
import { mapServer } from "../support/servers.js";
import { UNIT_SCALE } from "../support/sheets.js";

const configWith = (own: string) => `templates:
  main: !template
    reportTemplate: report.jrxml
    tableData: jrDataSource
    attributes:
      map: !map { width: 200, height: 100, maxDpi: 300 }
      paging: !paging {}
      northArrow: !northArrow { size: 60 }
      ${own}: !string { default: own }
    processors:
      - !createMapPages {}
      - !createMap {}
      - !createDataSource { copyAttributes: [${own}, northArrow], processors: [!createMap {}, !createNorthArrow {}] }`;

/** The index, then a page for each sheet: the text of `java`, its north arrow, and its map in the lower half. */
async function atlas(java: string, paging: object, { map = {}, files = {}, own = "title" } = {}) {
  const graphic = (box: number[], name: string) => element("subreport", box, "", expression(name));
  const sheet =
    textField([0, 0, 200, 40], java, 'fontSize="6"') +
    graphic([0, 40, 60, 60], "$F{northArrowSubReport}") +
    graphic([0, 100, 200, 100], "$F{mapSubReport}");
  const fields = [...new Set(sheet.match(/(?<=\$F\{)[^}]+/g))].map(
    (name) => `<field name="${name}" class="java.lang.Object"/>`,
  );
  const report = `<parameter name="mapSubReport"/>${fields.join("")}
    <title height="200">${graphic([0, 100, 200, 100], "$P{mapSubReport}")}</title>
    <detail><band height="200">${sheet}</band></detail>`;
  const config = folderWith({ "config.yaml": configWith(own), "report.jrxml": jrxml(report), ...files });
  const attributes = { map: { dpi: 72, bbox: [10, 10, 390, 190], ...map }, paging };
  const result = await print({ config, spec: { layout: "main", attributes }, format: "pdf" });
  const [index, ...pages] = await readPdf(result.data);
  return { ...result, index, pages, texts: pages.map(({ text }) => text) };
}

const joined = (...names: string[]) => names.map((name) => `$F{${name}}`).join(' + "," + ');
const points = (...properties: object[]) =>
  properties.map((each, index) => feature("Point", [1000 * index, 0], each));
const perPoint = (...properties: object[]) => ({
  scale: 1000,
  perFeature: { geoJson: points(...properties) },
});

describe("a grid", () => {
  test("in reading order names its sheets, their neighbours and the index's outlines", async () => {
    const java = joined(
      "sheetName",
      "sheetNumber",
      "sheetCount",
      "leftName",
      "rightName",
      "topName",
      "bottomName",
      "previousName",
      "nextName",
    );
    const { texts, index } = await atlas(java, {
      scale: UNIT_SCALE,
      readingOrder: true,
      renderPagingOverview: true,
    });
    expect(texts).toEqual([
      "A1,1,4,,B1,,A2,,B1",
      "B1,2,4,A1,,,B2,A1,A2",
      "A2,3,4,,B2,A1,,B1,B2",
      "B2,4,4,A2,,B1,,A2,",
    ]);
    expect(index.text.match(/\w\d/g)!.sort()).toEqual(["A1", "A2", "B1", "B2"]);
  });

  test("in MapFish Print's order has names too, unless the app has a value of that name", async () => {
    const [java, paging] = [joined("name", "sheetName"), { scale: UNIT_SCALE }];
    expect((await atlas(java, paging)).texts).toEqual(["0,A2", "1,B2", "2,A1", "3,B1"]);
    expect((await atlas(java, paging, { own: "sheetName" })).texts[0]).toBe("0,own");
  });
});

describe("a sheet for each feature", () => {
  test("has its properties as fields, each of one class for all sheets", async () => {
    const paging = perPoint(
      { name: "<b>", whole: 1, big: 1, real: 2, mixed: 3, flag: true, list: [1] },
      { name: null, whole: 2, big: 2 ** 40, real: 2.5, mixed: "x", flag: false },
    );
    const classes =
      "$F{whole} instanceof Integer && $F{big} instanceof Long && $F{mixed} instanceof String && $F{flag} instanceof Boolean";
    const { texts, warnings } = await atlas(
      `${joined("name", "real", "mixed", "list", "left")} + (${classes})`,
      paging,
    );
    expect([texts, warnings]).toEqual([["<b>,2.0,3,[1],nulltrue", "null,2.5,x,null,nulltrue"], []]);
  });

  test("keeps a property whose name is taken under a prefix, and says so", async () => {
    const paging = perPoint({ title: "a", sheetName: "b", mapSubReport: "c", free: "d" });
    const java = joined(
      "title",
      "sheetName",
      "feature.title",
      "feature.sheetName",
      "feature.mapSubReport",
      "feature.free",
    );
    const { texts, warnings } = await atlas(java, paging);
    expect(texts).toEqual(["own,1,a,b,c,d"]);
    expect(warnings).toEqual(
      ["title", "sheetName", "mapSubReport"].map((name) =>
        expect.stringMatching(`^attributes.paging.perFeature: .*"feature.${name}"`),
      ),
    );
  });

  test("warns of a property that a value of the row replaces", async () => {
    const config = configWith("title").replace(
      "copyAttributes:",
      "attributes: { owner: !string { default: row } }, $&",
    );
    const { texts, warnings } = await atlas(joined("owner", "feature.owner"), perPoint({ owner: "Ann" }), {
      files: { "config.yaml": config },
    });
    expect(texts).toEqual(["row,Ann"]);
    expect(warnings).toEqual([expect.stringMatching(/^config.yaml:13 .*"owner" is taken.*"feature.owner"/)]);
  });

  test("takes features as text, from a file, or from a layer that is then fetched once", async () => {
    const text = JSON.stringify(points({ n: "b" }, { n: "x" }, { n: "a" }));
    const server = await mapServer(() => text);
    const layers = [
      { type: "geojson", name: "shown", geoJson: `${server.url}/a.json` },
      { type: "geojson", name: "hidden", geoJson: text, opacity: 0 },
    ];
    for (const source of [
      { geoJson: text },
      { geoJson: "a.json" },
      { layer: "hidden" },
      { layer: "shown" },
    ]) {
      const perFeature = { ...source, filter: "n <> 'x'", sortBy: "n", nameProperty: "n", minScale: 500 };
      const options = { files: { "a.json": text }, map: source.layer ? { layers } : {} };
      const { texts } = await atlas(
        '$F{sheetName} + $F{nextName} + " " + $F{map}.center[0]',
        { perFeature, zoomToSheets: true },
        options,
      );
      expect(texts).toEqual(["ab 2000.0", "b 0.0"]);
    }
    // One for each of the two jobs that have the layer.
    expect(server.requests).toHaveLength(2);
  });

  test("highlights its own feature only, and only if asked", async () => {
    const geoJson = [feature("Polygon", [box(0, 0, 40, 20)]), feature("Polygon", [box(50, 0, 60, 10)])];
    const aoiStyle = JSON.stringify({
      version: 2,
      "*": { symbolizers: [{ type: "polygon", fillColor: "black", strokeWidth: 0 }] },
    });
    const inks = async (more: object) =>
      (await atlas('""', { scale: UNIT_SCALE, perFeature: { geoJson }, ...more })).pages.map(
        (page) => Math.round(page.inkIn(0, 100, 200, 200).amount / 10) * 10,
      );
    expect(await inks({ aoiStyle })).toEqual([800, 100]);
    expect(await inks({})).toEqual([0, 0]);
  });
});

test("a sheet along a route turns its north arrow with it", async () => {
  // East, and after a gap north, which turns the sheet a quarter clockwise.
  const geoJson = feature("MultiLineString", [
    [
      [0, 0],
      [150, 0],
    ],
    [
      [900, 0],
      [900, 150],
    ],
  ]);
  const graphic = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 6 6"><path d="M2 0h2v2h-2z"/></svg>';
  const paging = { scale: UNIT_SCALE, alongRoute: { geoJson: [geoJson, feature("Point", [0, 0])] } };
  const files = {
    "config.yaml": configWith("title").replace("size: 60", "size: 60, default: { graphic: n.svg }"),
    "n.svg": graphic,
  };
  const { texts, pages, warnings } = await atlas(
    '$F{previousName} + "," + $F{nextName} + "," + $F{map}.rotation',
    paging,
    { files },
  );
  expect(texts).toEqual([",2,0.0", "1,,90.0"]);
  const tips = pages.map((page) =>
    [page.inkIn(20, 40, 40, 60).amount, page.inkIn(40, 60, 60, 80).amount].map((ink) =>
      Math.round(ink / 400),
    ),
  );
  expect(tips).toEqual([
    [1, 0],
    [0, 1],
  ]);
  expect(warnings).toEqual(["attributes.paging.alongRoute: feature 1 has no line, so no sheet follows it"]);
});

test.each([
  [{}, /^attributes.paging.scale: this is missing/],
  [{ alongRoute: { layer: "a" } }, /^attributes.paging.scale: this is missing/],
  [{ scale: 9, perFeature: {}, alongRoute: {} }, /^attributes.paging: it has perFeature and alongRoute/],
  [{ perFeature: {} }, /^attributes.paging.perFeature: it has neither geoJson nor layer/],
  [
    { perFeature: { layer: "b" } },
    /^attributes.paging.perFeature.layer: .*no vector layer named "b". Use one of "a"/,
  ],
  [{ perFeature: { geoJson: "../a.json" } }, /^attributes.paging.perFeature.geoJson: /],
  [{ perFeature: { layer: "a", filter: "n =" } }, /^attributes.paging.perFeature.filter: /],
  [
    { perFeature: { layer: "a", filter: "n = 2" } },
    /^attributes.paging.perFeature.filter: none of the 1 features/,
  ],
  [
    { ...perPoint({}), aoiDisplay: "CLIP" },
    /^attributes.paging.aoiDisplay: a map cannot be clipped to points/,
  ],
])("the paging %j is a clear error", async (paging, message) => {
  const layers = [{ type: "geojson", name: "a", geoJson: points({ n: 1 }) }];
  expect(await failureOf(atlas('""', paging, { map: { layers } }))).toMatch(message);
});

test("to a client, the scale is as required as it was, and every other field has a default", async () => {
  const app = await loadApp(folderWith({ "config.yaml": configWith("title"), "report.jrxml": jrxml("") }));
  const [, paging] = JSON.parse(JSON.stringify(capabilitiesOf(app))).layouts[0].attributes;
  const { scale, ...others } = paging.clientParams;
  expect(scale).toEqual({ type: "double" });
  for (const field of Object.values(others)) expect(field).toHaveProperty("default");
});

describe("the atlas app", () => {
  /** Each entry's title, and the page that it opens, from 1. */
  async function outlineOf(data: Uint8Array) {
    const pdf = await PDFDocument.load(data);
    const entries = [];
    const entryAt = (dictionary: PDFDict, key: string) => dictionary.lookupMaybe(PDFName.of(key), PDFDict);
    for (
      let entry = entryAt(entryAt(pdf.catalog, "Outlines")!, "First");
      entry;
      entry = entryAt(entry, "Next")
    ) {
      const page = entry.lookup(PDFName.of("Dest"), PDFArray).get(0);
      const title = entry.lookup(PDFName.of("Title"), PDFString, PDFHexString).decodeText();
      entries.push([title, pdf.getPages().findIndex(({ ref }) => ref === page) + 1]);
    }
    return entries;
  }

  async function example(file: string) {
    const spec = readFileSync(`templates/atlas/${file}`, "utf8");
    const { data, warnings, scales } = await print({ config: "templates/atlas", spec, format: "pdf" });
    const texts = (await readPdf(data, 0.1)).map(({ text }) => text);
    const [index, ...sheets] = await outlineOf(data);
    const names = sheets.map(([name]) => String(name));
    expect([warnings, index, texts.length]).toEqual([[], ["Index", 1], names.length + 1]);
    for (const [number, name] of names.entries()) {
      expect(sheets[number][1]).toBe(number + 2);
      expect(texts[0]).toContain(name);
      expect(texts[number + 1]).toContain(`${name}\nSheet ${number + 1} of ${names.length}`);
      expect(texts[number + 1]).toContain(`Page ${number + 2} of ${texts.length}`);
    }
    const printedScales = texts
      .slice(1)
      .map((text) => Number(/1:([\d,]+)/.exec(text)![1].replaceAll(",", "")));
    const measured = scales.filter(({ map }) => map.startsWith("attributes.map, page"));
    expect(
      measured.map(
        ({ trueDenominator }, index) => Math.abs(trueDenominator / printedScales[index] - 1) < 5e-4,
      ),
    ).toEqual(names.map(() => true));
    return { names, printedScales, margins: texts.slice(1).map((text) => text.match(/[▲▼] \w+/g) ?? []) };
  }

  test("prints the Alps as a grid", async () => {
    const { names, printedScales, margins } = await example("requestData.json");
    // 810 by 445 km on sheets that add 254 by 222: the arc has its foot in the south-west, and nothing north of that.
    expect(names.join(" ")).toBe("B1 C1 D1 A2 B2 C2 D2 A3");
    expect(new Set(printedScales)).toEqual(new Set([1_250_000]));
    expect([margins[1], margins[3]]).toEqual([
      ["▲ B1", "▲ D1", "▼ C2"],
      ["▲ B2", "▼ A3"],
    ]);
  });

  test("prints a sheet for each of the Low Countries", async () => {
    const { names, printedScales, margins } = await example("requestData-features.json");
    expect(names).toEqual(["Belgium", "Luxembourg", "Netherlands"]);
    // They are 273, 57 and 265 km wide, and a sheet has room for 170 mm. The least scale is 1:1,000,000.
    expect([printedScales, margins.flat()]).toEqual([[2e6, 1e6, 2e6], []]);
  });

  test("prints sheets along the Danube", async () => {
    const { names, margins } = await example("requestData-route.json");
    // By Vienna, Budapest, Belgrade and Ruse it is 1,900 km as the crow flies, and a sheet adds 284.
    expect(names.join(" ")).toBe("1 2 3 4 5 6 7");
    expect([margins[0], margins[1], margins[6]]).toEqual([["▲ 2"], ["▲ 1", "▲ 3"], ["▲ 6"]]);
  });
});
