import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { capabilitiesOf } from "../../src/app/capabilities.js";
import { loadApp } from "../../src/app/config/load-app.js";
import { print } from "../../src/index.js";
import { box, failureOf, feature, folderWith, vectorLayer } from "../support/apps.js";
import { readPdf } from "../support/pictures.js";
import { element, expression, jrxml, textField } from "../support/reports.js";
import { mapServer } from "../support/servers.js";

const configOf = (attributes: string, processors: string, more = "tableData: jrDataSource") =>
  `templates:\n  main: { reportTemplate: report.jrxml, attributes: { ${attributes} }, processors: [ ${processors} ], ${more} }`;

async function printed(config: string, report: string, attributes: object, files = {}) {
  const folder = folderWith({ "config.yaml": config, "report.jrxml": jrxml(report), ...files });
  const result = await print({ config: folder, spec: { layout: "main", attributes }, format: "pdf" });
  const pages = await readPdf(result.data);
  return { ...result, pages, texts: pages.map(({ text }) => text.replaceAll("\n", "|")) };
}

const line = (java: string) => textField([0, 0, 200, 15], java);
const detail = (height: number, content: string) =>
  `<detail><band height="${height}">${content}</band></detail>`;
const subreport = (source: string, data: string) =>
  element("subreport", [0, 0, 200, 10], "", expression(source) + expression(data, "dataSourceExpression"));
const rowsOf = (...names: string[]) => ({ datasource: names.map((name) => ({ name })) });
const NAMES = "datasource: !datasource { attributes: { name: !string {} } }";
const NAME = '<field name="name"/>';
const CREATE = "!createDataSource { processors: [] }";

describe("a data source", () => {
  test("prints the detail for each record, with each page's first in its header and its last in its footer", async () => {
    const report = `${NAME}<variable name="all">${expression("$V{all} + $F{name}")}${expression('""', "initialValueExpression")}</variable>
      <pageHeader height="20">${line('"from " + $F{name}')}</pageHeader>
      ${detail(70, line('$V{REPORT_COUNT} + " " + $V{PAGE_COUNT} + " " + $V{all}'))}
      <pageFooter height="20">${line('"to " + $F{name} + $V{REPORT_COUNT}')}</pageFooter>`;
    const { texts } = await printed(configOf(NAMES, CREATE), report, rowsOf("a", "b", "c"));
    expect(texts).toEqual(["from a|1 1 a|2 2 ab|to b2", "from c|3 1 abc|to c3"]);
  });

  test("that is empty gives one record of nulls, and one that is absent its default", async () => {
    const config = configOf(NAMES.replace("{ attr", "{ default: [{ name: usual }], attr"), CREATE);
    const report = NAME + detail(20, line("$F{name}"));
    expect((await printed(config, report, rowsOf())).texts).toEqual(["null"]);
    expect((await printed(config, report, {})).texts).toEqual(["usual"]);
  });

  test("nests, and a subreport that moves to the next page loses no record", async () => {
    const config = configOf(
      `title: !string {}, datasource: !datasource { attributes: { ${NAMES} } }`,
      `!createDataSource { copyAttributes: [title], reportKey: list, reportTemplate: list.jrxml, processors: [
        !createDataSource { copyAttributes: [title], attributes: { mark: !string { default: "*" } }, processors: [] } ] }`,
    );
    const list = jrxml(
      `${NAME}<field name="title"/><field name="mark"/>${detail(60, line("$F{title} + $F{mark} + $F{name}"))}`,
    );
    const report = `<field name="list"/><field name="jrDataSource" class="net.sf.jasperreports.engine.JRDataSource"/>
      <detail><band height="10" splitType="Prevent">${subreport("$F{list}", "$F{jrDataSource}")}</band></detail>`;
    const values = { title: "T", datasource: [rowsOf("a", "b"), rowsOf("c", "d")] };
    expect((await printed(config, report, values, { "list.jrxml": list })).texts).toEqual([
      "T*a|T*b",
      "T*c|T*d",
    ]);
  });

  test("is shared with a subreport that is given REPORT_DATA_SOURCE", async () => {
    const files = { "list.jrxml": jrxml(NAME + detail(20, line('"sub " + $F{name}'))) };
    const report = NAME + detail(10, subreport('"list.jasper"', "$P{REPORT_DATA_SOURCE}"));
    expect((await printed(configOf(NAMES, CREATE), report, rowsOf("a", "b", "c"), files)).texts).toEqual([
      "sub b|sub c",
    ]);
  });

  test.each([
    [
      configOf(NAMES, CREATE),
      { datasource: [{ name: "a" }, {}] },
      /^attributes\.datasource\[1\]\.name: this is missing/,
    ],
    [configOf(NAMES, CREATE), { datasource: [{ nam: "a" }] }, /^attributes\.datasource\[0\]\.nam: /],
    [configOf(NAMES, CREATE), {}, /^attributes\.datasource: this is missing/],
    [
      configOf(NAMES.replace("!string", "!integer"), CREATE),
      rowsOf("1"),
      /^report\.jrxml:2: the field "name" is declared as java\.lang\.String/,
    ],
    [configOf(NAMES, CREATE, "tableData: datasource"), {}, /tableData\): "datasource" holds no records/],
    [
      configOf(NAMES, "!createDataSource { processors: [!createMap {}] }"),
      {},
      /processors\[0\]\.processors\[0\]\): nothing before it defines its input "map"/,
    ],
    [
      configOf(NAMES, "!createDataSource { copyAttributes: [title] }"),
      {},
      /copyAttributes\[0\]\): nothing before it defines "title"/,
    ],
    [
      configOf(NAMES, "!createDataSource { reportKey: list }"),
      {},
      /only one of reportTemplate and reportKey/,
    ],
  ])("that is wrong is a clear error (%#)", async (config, values, message) => {
    expect(await failureOf(printed(config, NAME + detail(20, ""), values))).toMatch(message);
  });

  test("shows its attributes in the capabilities", async () => {
    const app = await loadApp(folderWith({ "config.yaml": configOf(NAMES, CREATE) }));
    const clientParams = { attributes: [{ name: "name", type: "String" }] };
    expect(capabilitiesOf(app).layouts).toEqual([
      { name: "main", attributes: [{ name: "datasource", type: "DataSourceAttributeValue", clientParams }] },
    ]);
  });
});

test("HumanAlphaSerie names pages as a spreadsheet names the next column", async () => {
  const java = [-1, 0, 1, 25, 26, 701, 702].map(
    (n) => `org.mapfish.print.jasperreports.HumanAlphaSerie.toString(${n})`,
  );
  const { texts } = await printed(configOf("", "", ""), detail(20, line(java.join(' + "," + '))), {});
  expect(texts).toEqual([",,B,Z,AA,ZZ,AAA"]);
});

describe("paging", () => {
  const config = (mapKeys = "") =>
    configOf(
      `map: !map { width: 200, height: 100, maxDpi: 300, ${mapKeys} }, paging: !paging {}`,
      "!createMapPages {}, !createMap {}, !createDataSource { processors: [!createMap {}] }",
    );
  const mapAt = (java: string) => element("subreport", [0, 100, 200, 100], "", expression(java));
  const REPORT = `<parameter name="mapSubReport"/><field name="mapSubReport"/><field name="mapContext" class="Object"/>
    <field name="name" class="Integer"/><field name="right" class="Integer"/>
    <title height="200">${mapAt("$P{mapSubReport}")}</title>
    ${detail(200, line('$F{name} + " " + $F{right} + " " + $F{mapContext}.getRotationDegree()') + mapAt("$F{mapSubReport}"))}`;
  const map = { dpi: 72, center: [9000, 3000], scale: 2000 };

  test("covers the map's own extent, rotated, shows its index, and fetches features once", async () => {
    const server = await mapServer(() => JSON.stringify(feature("Point", [9000, 3000])));
    const layers = [{ type: "geojson", geoJson: `${server.url}/point.json` }];
    const paging = { scale: 1000, renderPagingOverview: true };
    const { texts, scales, warnings } = await printed(config(), REPORT, {
      map: { ...map, rotation: 30, layers },
      paging,
    });
    expect([...texts[0].replace(/\D/g, "")].sort()).toEqual(["0", "1", "2", "3"]);
    expect(texts.slice(1)).toEqual(["0 1 30.0", "1 -1 30.0", "2 3 30.0", "3 -1 30.0"]);
    expect(scales.map(({ map }) => map)).toEqual(
      ["", ", page 0", ", page 1", ", page 2", ", page 3"].map((end) => `attributes.map${end}`),
    );
    expect(server.requests).toHaveLength(1);
    expect(warnings).toEqual([]);
  });

  test("does not take a page that a layer misses for a mistake", async () => {
    const near = { type: "geojson", geoJson: feature("Point", [10, 10]) };
    const areaOfInterest = { area: { type: "Polygon", coordinates: [box(0, 0, 500, 20)] } };
    const paging = { scale: 72 / 0.0254 };
    const { pages, warnings } = await printed(config(), REPORT, {
      map: { dpi: 72, layers: [near], areaOfInterest },
      paging,
    });
    expect([pages.length, warnings]).toEqual([4, []]);
  });

  test("can clip the pages to an area that the main map leaves alone", async () => {
    const layers = [
      vectorLayer([feature("Polygon", [box(-999, -999, 999, 999)])], { type: "polygon", fillColor: "black" }),
    ];
    const areaOfInterest = { area: { type: "Polygon", coordinates: [box(0, 0, 50, 20)] }, display: "NONE" };
    const paging = { scale: 72 / 0.0254, aoiDisplay: "CLIP" };
    const { pages } = await printed(config(), REPORT, {
      map: { ...map, center: [0, 0], layers, areaOfInterest },
      paging,
    });
    const inks = pages.map((page) => page.inkIn(0, 100, 200, 200).amount);
    expect(inks).toEqual([expect.closeTo(20_000, -2), expect.closeTo(1000, -2)]);
  });

  test("warns when pages snap to a level that leaves gaps", async () => {
    const levels = config("zoomLevels: { scales: [1000, 2000] }");
    const { warnings } = await printed(levels, REPORT, { map, paging: { scale: 1200 } });
    expect(warnings).toEqual([expect.stringMatching(/^attributes\.paging\.scale: .*leaves gaps/)]);
    expect((await printed(levels, REPORT, { map, paging: { scale: 1000 } })).warnings).toEqual([]);
  });

  test("prints the manual's example as the manual says", async () => {
    const manual = readFileSync(new URL("../../docs/atlas.md", import.meta.url), "utf8");
    const [yaml, xml, json] = [...manual.matchAll(/```\w+ file=\S+\n(.*?)```/gs)].map(([, code]) => code);
    const folder = folderWith({ "config.yaml": yaml, "atlas.jrxml": xml });
    const { data, scales, warnings } = await print({ config: folder, spec: json, format: "pdf" });
    const texts = (await readPdf(data)).slice(1).map(({ text }) => text);
    // A triangle in a box of 73 by 89 km, on sheets that each add 47 by 51: two rows of two, less a corner at most.
    expect(texts.length).toBeGreaterThanOrEqual(3);
    expect(texts).toEqual(
      [0, 1, 2, 3].slice(0, texts.length).map((number) => `Sheet ${number} at 1:250,000`),
    );
    expect(scales[2].map).toBe("overviewMap for attributes.map, page 0");
    expect(new Set(scales.map(({ map }) => map)).size).toBe(1 + 2 * texts.length);
    expect(warnings).toEqual([]);
  });
});
