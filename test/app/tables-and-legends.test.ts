import { describe, expect, test } from "vitest";
import { failureOf } from "../support/apps.js";
import { paintImage, readPdf, solidPng } from "../support/pictures.js";
import { element, expression, jrxml, printReport, reportPicture, textField } from "../support/reports.js";
import { mapServer } from "../support/servers.js";

const RED = [255, 0, 0];
const BLUE = [0, 0, 255];
const WHITE = [255, 255, 255];

const declared = (tag: string, classes: Record<string, string>) =>
  Object.entries(classes)
    .map(([name, className]) => `<${tag} name="${name}" class="${className}"/>`)
    .join("");
const detail = (heightPt: number, ...elements: string[]) =>
  `<detail><band height="${heightPt}">${elements.join("")}</band></detail>`;

/** A page of 555 × 800 pt that holds one subreport at its top left. */
const mainFor = (source: string, subreport: string) =>
  jrxml(
    declared("parameter", { [source]: "net.sf.jasperreports.engine.JRDataSource" }) +
      [...subreport.matchAll(/\$P\{(\w+)\}/g)].map(([, name]) => `<parameter name="${name}"/>`).join("") +
      detail(
        10,
        element(
          "subreport",
          [0, 0, 555, 10],
          "",
          expression(`$P{${source}}`, "dataSourceExpression") + expression(subreport),
        ),
      ),
  ).replace('pageWidth="200" pageHeight="200"', 'pageWidth="555" pageHeight="800"');
const linesOf = (fields: Record<string, string>, java: string) =>
  jrxml(declared("field", fields) + detail(16, textField([0, 0, 200, 16], java)));

async function printed(...args: [string, Parameters<typeof printReport>[2]]) {
  const { data, warnings } = await printReport(args[0], "pdf", args[1]);
  const pages = await readPdf(data);
  return { words: pages.flatMap(({ text }) => text.split(/\s+/).filter(Boolean)), warnings };
}

describe("!prepareLegend", () => {
  const MAIN = mainFor("legendDataSource", "$P{legendSubReport}");
  const ROWS = linesOf(
    { name: "java.lang.String", level: "java.lang.Integer", icon: "java.awt.Image" },
    '$F{level} + ":" + ($F{icon} == null ? $F{name} : "" + $F{icon}.getWidth(null))',
  );
  const ICONS = jrxml(
    declared("field", { report: "java.lang.String" }) +
      `<detail><band height="1">${expression("$F{report} != null", "printWhenExpression")}` +
      `${element("subreport", [0, 0, 1, 1], "", expression("$F{report}"))}</band></detail>`,
  );
  const options = async (legend: object, template: string, keys = "") => ({
    attributes: "legend: !legend {}",
    processors: `!prepareLegend { template: legend.jrxml, ${keys} }`,
    values: { legend },
    files: {
      "legend.jrxml": template,
      "wide.png": await paintImage(80, 40, (x) => [...(x < 40 ? RED : BLUE), 255])
        .png()
        .toBuffer(),
    },
  });
  const icons = ["file://wide.png"];

  test("flattens the tree depth first, and keeps entries that come before the first icon", async () => {
    const legend = {
      name: "All",
      classes: [{ name: "Bare" }, { name: "Parks", icons, classes: [{ name: "Old", icons }] }],
    };
    const { words } = await printed(MAIN, await options(legend, ROWS));
    expect(words).toEqual(["0:All", "1:Bare", "1:Parks", "1:80", "2:Old", "2:80"]);
  });

  test("a legend with no icon has no rows, and says so", async () => {
    const { words, warnings } = await printed(MAIN, await options({ classes: [{ name: "Bare" }] }, ROWS));
    expect(words).toEqual([]);
    expect(warnings).toEqual([expect.stringMatching(/^attributes.legend: the legend has no icons/)]);
  });

  test.for<[string, number | undefined, number, number, number[]]>([
    ["", undefined, 80, 40, BLUE],
    ["dpi: 144", undefined, 40, 20, BLUE],
    ["dpi: 144", 36, 160, 80, BLUE],
    ["maxWidth: 30", undefined, 30, 40, RED],
    ["maxWidth: 30, scaled: true", undefined, 30, 15, BLUE],
  ])("with {%s} and the dpi %s, 80 × 40 px are %i × %i pt", async ([keys, dpi, width, height, corner]) => {
    const picture = await reportPicture(MAIN, await options({ icons, dpi }, ICONS, keys));
    expect(picture.at(width - 2, height - 2).slice(0, 3)).toEqual(corner);
    expect(picture.at(width + 1, 2).slice(0, 3)).toEqual(WHITE);
    expect(picture.at(2, height + 1).slice(0, 3)).toEqual(WHITE);
  });

  test("an icon that is missing, no image or cut off is a pink square, with a warning", async () => {
    const noise = await paintImage(64, 64, (x, y) => [(x * y * 37) % 256, (x ^ y) * 4, x * 4, 255])
      .png()
      .toBuffer();
    const answers = { "/lost": 404, "/page": "<html/>", "/cut": noise.subarray(0, noise.length / 2) };
    const { url } = await mapServer(({ pathname }) => answers[pathname as keyof typeof answers]);
    const legend = { icons: Object.keys(answers).map((path) => url + path) };
    const picture = await reportPicture(MAIN, await options(legend, ICONS));
    for (const y of [12, 36, 60]) expect(picture.at(22, y).slice(0, 3)).toEqual([255, 175, 175]);
    expect(picture.warnings).toEqual([expect.stringMatching(/pink square.*and 2 more like it/)]);
  });
});

describe("!prepareTable", () => {
  const DYNAMIC = mainFor("tableDataSource", "$P{tableSubReport}");
  const options = (table: object, keys = "dynamic: true", files = {}) => ({
    attributes: "table: !table {}",
    processors: `!prepareTable { ${keys} }`,
    values: { table },
    files,
  });

  test("cells keep their JSON type, and short rows leave nulls", async () => {
    const rows = linesOf(
      { n: "java.lang.Integer", area: "java.math.BigDecimal", ok: "java.lang.Boolean" },
      '($F{n} + 1) + "|" + $F{area} + "|" + $F{ok}',
    );
    const table = {
      columns: ["n", "area", "ok"],
      data: [
        [1, 2, true],
        [5, 2.25],
      ],
    };
    const { words } = await printed(
      mainFor("tableDataSource", '"rows.jasper"'),
      options(table, "", { "rows.jrxml": rows }),
    );
    expect(words).toEqual(["2|2|true", "6|2.25|null"]);
  });

  test("a row with more cells than columns is refused", async () => {
    expect(await failureOf(printed(DYNAMIC, options({ columns: ["a"], data: [[1], [1, 2]] })))).toMatch(
      /^attributes.table.data\[1\]: the row has 2 cells for 1 columns/,
    );
  });

  test.for([1, 12, 70])("a dynamic table shows all of %i columns", async (count) => {
    const numbered = (start: number) => Array.from({ length: count }, (_, index) => String(start + index));
    const table = { columns: numbered(100), data: [numbered(200), numbered(300)] };
    const { words, warnings } = await printed(DYNAMIC, options(table));
    expect(words.join("")).toBe([table.columns, ...table.data].flat().join(""));
    expect(warnings).toEqual([]);
  });

  test("headings and cells stay text, whatever they say", async () => {
    const columns = ['"+$P{x}+"', "]]></a>", "col_0", "col_0"];
    const { words } = await printed(DYNAMIC, options({ columns, data: [["$F{y}", "<b>b</b>", "c", "d"]] }));
    expect(words).toEqual([...columns, "$F{y}", "<b>b</b>", "c", "d"]);
  });

  test("excludeColumns and maxColumns leave columns out, the latter with a warning", async () => {
    const table = { columns: ["a", "b", "c", "d"], data: [[1, 2, 3, 4]] };
    const { words, warnings } = await printed(
      DYNAMIC,
      options(table, "dynamic: true, excludeColumns: [a], maxColumns: 2"),
    );
    expect(words).toEqual(["b", "c", "2", "3"]);
    expect(warnings).toEqual(['attributes.table: maxColumns is 2, which leaves out "d"']);
  });

  test("a converter makes pictures of the cells that it accepts", async () => {
    const keys = 'dynamic: true, converters: [!urlImage { urlExtractor: "img:(.*)" }]';
    const table = {
      columns: ["a", "b"],
      data: [
        ["img:red.png", "img:lost.png"],
        ["words", null],
      ],
    };
    const given = options(table, keys, { "red.png": await solidPng(10, 10, RED) });
    const { words, warnings } = await printed(DYNAMIC, given);
    expect(words).toEqual(["a", "b", "words"]);
    expect(warnings).toEqual([expect.stringMatching(/no file "lost.png", so the cell is left empty/)]);
    // A square of 53 − 2 × 8 pt, at the left of the first row.
    const picture = await reportPicture(DYNAMIC, given);
    expect([picture.at(40, 50), picture.at(50, 50)].map((color) => color.slice(0, 3))).toEqual([RED, WHITE]);
  });

  const STYLES = ["#FF0000", "#0000FF", "#00FF00"]
    .map((color, index) => `<style name="s${index}" mode="Opaque" backcolor="${color}"/>`)
    .join("");
  const anchor6 =
    '<staticText><reportElement x="0" y="0" width="9" height="9"/><text>model</text></staticText>';
  const anchor7 = element("staticText", [0, 0, 9, 9], "", "<text>model</text>");
  test.for([
    [7, jrxml(`${STYLES}<columnHeader height="20">${anchor7}</columnHeader>${detail(30, anchor7)}`)],
    [
      6,
      jrxml(
        `${STYLES}<columnHeader><band height="20">${anchor6}</band></columnHeader>${detail(30, anchor6)}`,
        'xmlns="http://jasperreports.sourceforge.net/jasperreports"',
      ),
    ],
  ] as const)("a model in JRXML %i gives its styles and band heights", async ([, model]) => {
    const keys =
      "dynamic: true, jasperTemplate: m.jrxml, reportWidth: 300, headerStyle: s0, detailStyle: s1, lastDetailStyle: s2";
    const given = options({ columns: ["a", "b", "c"], data: [[1, 2, 3]] }, keys, { "m.jrxml": model });
    const picture = await reportPicture(DYNAMIC, given);
    const spots = [
      [295, 18],
      [195, 22],
      [205, 48],
      [205, 52],
      [305, 30],
    ];
    expect(spots.map(([x, y]) => picture.at(x, y).slice(0, 3))).toEqual([
      RED,
      BLUE,
      [0, 255, 0],
      WHITE,
      WHITE,
    ]);
    expect((await printed(DYNAMIC, given)).words).toEqual(["a", "b", "c", "1", "2", "3"]);
  });

  test.for([
    ["headerStyle: a", /headerStyle\): styles apply only to a dynamic table with a model/],
    ["dynamic: true, jasperTemplate: m.jrxml", /needs both headerStyle and detailStyle/],
    ["columns: { a: !urlImage { urlGroup: 2 } }", /has no group 2/],
  ] as const)("{%s} is refused", async ([keys, message]) => {
    expect(await failureOf(printed(DYNAMIC, options({ columns: [], data: [] }, keys)))).toMatch(message);
  });
});

test("!mergeDataSources joins values and records under new names", async () => {
  const { words } = await printed(mainFor("mergedDataSource", '"rows.jasper"'), {
    attributes: "title: !string {}, table: !table {}",
    processors: `!prepareTable {}, !mergeDataSources { sources: [
      !mergeSource { type: SINGLE, fields: { title: label } },
      !mergeSource { type: DATASOURCE, key: tableDataSource, fields: { a: label, b: more } } ] }`,
    values: { title: "Top", table: { columns: ["a", "b", "c"], data: [["p", "q", "r"]] } },
    files: {
      "rows.jrxml": linesOf(
        { label: "java.lang.String", more: "java.lang.String", c: "java.lang.String" },
        '$F{label} + "|" + $F{more} + "|" + $F{c}',
      ),
    },
  });
  expect(words).toEqual(["Top|null|null", "p|q|null"]);
});

test("!jsonDatasource gives subDataSource its members, and none when it is left out", async () => {
  const main = mainFor("data", '"rows.jasper"')
    .replace("engine.JRDataSource", "engine.data.JsonDataSource")
    .replace("$P{data}", '$P{data}.subDataSource("owner.plots")');
  const wordsFor = async (data?: object) => {
    const files = { "parts/rows.jrxml": linesOf({ id: "java.lang.Integer" }, "$F{id} * 2") };
    const processors = "!reportBuilder { directory: parts }";
    return (
      await printed(main, { attributes: "data: !jsonDatasource {}", processors, values: { data }, files })
    ).words;
  };
  expect(await wordsFor({ owner: { plots: [{ id: 4 }, { id: 5 }] } })).toEqual(["8", "10"]);
  expect(await wordsFor()).toEqual([]);
});
