import { join } from "node:path";
import express from "express";
import { PDFDocument } from "pdf-lib";
import { afterAll, describe, expect, test, vi } from "vitest";
import { Fetcher } from "../../src/fetch/fetcher.js";
import { print, printRouter } from "../../src/index.js";
import { failureOf, folderWith } from "../support/apps.js";
import { PASSWORD, postgresWith, sqliteFile } from "../support/databases.js";
import { readPdf } from "../support/pictures.js";
import { jrxml, printReport, reportTexts, textField, title } from "../support/reports.js";
import { listen } from "../support/servers.js";

const showing = (java: string, declarations = "") =>
  jrxml(declarations + title(textField([0, 0, 200, 50], java)));
const config = (template = "", root = "") =>
  `${root}\ntemplates:\n  main: { reportTemplate: r.jrxml, ${template} }`;
const textOf = async (folder: string, spec = {}, headers = {}) =>
  (await readPdf((await print({ config: folder, spec: { layout: "main", ...spec }, headers })).data))[0].text;

test("resourceBundle follows the request's language, key by key", async () => {
  const folder = folderWith({
    "config.yaml": config("", "resourceBundle: Texts"),
    "r.jrxml": showing("$R{a} + $R{b}"),
    "Texts.properties": "a=one\nb=two",
    "Texts_fr.properties": "a=é",
  });
  expect([await textOf(folder, { lang: "fr_CH" }), await textOf(folder)]).toEqual(["étwo", "onetwo"]);
});

test("requestHeaders reaches the template", async () => {
  const folder = folderWith({
    "config.yaml": config(),
    "r.jrxml": showing(
      '$P{requestHeaders}.getHeaders().get("x-user").get(0)',
      '<parameter name="requestHeaders" class="org.mapfish.print.attribute.HttpRequestHeadersAttribute$Value"/>',
    ),
  });
  expect(await textOf(folder, {}, { "X-User": "ada" })).toBe("ada");
});

test("!dateFormat formats in the request's language and time zone", async () => {
  const report = showing(
    "$P{dateFormat}.format(new Date(0L))",
    '<parameter name="dateFormat" class="java.text.DateFormat"/>',
  );
  const options = {
    attributes: "timezone: !string {}",
    processors: '!dateFormat { pattern: "d MMMM HH:mm" }',
    lang: "fr",
  };
  expect(await reportTexts(report, { ...options, values: { timezone: "Asia/Kolkata" } })).toEqual([
    "1 janvier 05:30",
  ]);
  expect(await reportTexts(report, { processors: "!dateFormat { pattern: \"'no zone'\" }" })).toEqual([
    "no zone",
  ]);
});

describe("!updatePdfConfig", () => {
  const printWith = (updates: string) =>
    printReport(showing('""'), "pdf", {
      attributes: "legend: !legend {}, words: !string {}, n: !integer {}",
      processors: `!updatePdfConfig { updates: { ${updates} } }`,
      values: { legend: { name: "Parks" }, words: "a, b", n: 7 },
    });

  test("sets the metadata from values, their fields and formats", async () => {
    const { data } = await printWith(
      'title: legend.name, keywords: words, subject: !updatePdfConfigUpdate { valueKey: n, format: "Sheet %03d" }',
    );
    const pdf = await PDFDocument.load(data, { updateMetadata: false });
    expect([pdf.getTitle(), pdf.getKeywords(), pdf.getSubject()]).toEqual(["Parks", "a,b", "Sheet 007"]);
  });

  test.for([
    ["title: legend.lost", /the job has no value "legend.lost"/],
    ["title: n", /of type Integer, and not text/],
    ["colour: words", /"colour" is not supported here/],
  ] as const)("fails for %s", async ([updates, message]) => {
    expect(await failureOf(printWith(updates))).toMatch(message);
  });
});

describe("jdbcUrl", () => {
  const SQL = "CREATE TABLE plot (id integer, owner text); INSERT INTO plot VALUES (1, 'Ada'), (2, 'Bo')";
  const REPORT = showing(
    "$F{owner}",
    '<parameter name="id" class="java.lang.Integer"/><query language="sql">SELECT * FROM plot WHERE id = $P{id}</query><field name="owner"/>',
  );
  const appWith = (keys: string) =>
    folderWith({
      "config.yaml": config(`attributes: { id: !integer { default: 2 } }, ${keys}`),
      "r.jrxml": REPORT,
    });
  const postgres = postgresWith(SQL);
  afterAll(postgres.stop);

  test("fills the report from a SQLite file in the app's folder, and from no other", async () => {
    const folder = appWith('jdbcUrl: "jdbc:sqlite:plots.db", jdbcDrivers: [org.sqlite.JDBC]');
    const path = sqliteFile(join(folder, "plots.db"), SQL);
    expect(await textOf(folder)).toBe("Bo");
    expect(await failureOf(textOf(appWith(`jdbcUrl: "jdbc:sqlite:${path}"`)))).toMatch(/the app has no file/);
    expect(await failureOf(textOf(appWith('jdbcUrl: "jdbc:sqlite:../a.db"')))).toMatch(
      /outside the app's folder/,
    );
  });

  test("fills the report from PostgreSQL", async (context) => {
    const { jdbcUrl } = await postgres.start(context);
    expect(await textOf(appWith(`jdbcUrl: "${jdbcUrl}", jdbcUser: owner, jdbcPassword: "${PASSWORD}"`))).toBe(
      "Bo",
    );
  });
});

describe("the service", () => {
  async function serving(yaml: string) {
    vi.spyOn(console, "error").mockImplementation(() => undefined);
    const apps = folderWith({ "config.yaml": yaml, "r.jrxml": showing('"hello"') });
    const origin = await listen(express().use(printRouter({ apps, data: folderWith() })));
    const post = (spec: object) =>
      fetch(`${origin}/buildreport.pdf`, { method: "POST", body: JSON.stringify(spec) });
    return { apps, post, capabilities: () => fetch(`${origin}/capabilities.json`) };
  }

  test.for(["access: [ROLE_USER]", "access: []", "allowedReferers: [!hostnameMatch { host: example.org }]"])(
    "refuses an app with %s, which the library prints",
    async (key) => {
      const { apps, post } = await serving(config("", key));
      expect((await post({ layout: "main" })).status).toBe(key.startsWith("access") ? 401 : 403);
      expect(await textOf(apps)).toBe("hello");
    },
  );

  test("describes tables, legends and JSON as MapFish Print does", async () => {
    const { capabilities } = await serving(
      config("attributes: { t: !table {}, l: !legend {}, j: !jsonDatasource {} }"),
    );
    const fields = {
      name: { type: "String", default: null },
      dpi: { type: "double", default: null },
      icons: { type: "URL", default: null, isArray: true },
    };
    const embeddedType = {
      ...fields,
      classes: { type: "recursiveDefinition", default: null, isArray: true },
    };
    const classes = { type: "LegendAttributeValue[]", embeddedType, default: null, isArray: true };
    const table = { columns: { type: "String", isArray: true }, data: { type: "array", isArray: true } };
    expect((await (await capabilities()).json()).layouts[0].attributes).toEqual([
      { name: "t", type: "TableAttributeValue", clientParams: table },
      { name: "l", type: "LegendAttributeValue", clientParams: { ...fields, classes } },
      { name: "j", type: "json" },
    ]);
  });
});

test("servlet: and classpath: URLs reach the app's own files, and no others", async () => {
  const city = join(folderWith({ "city/img/a.txt": "inside", "b.txt": "outside" }), "city");
  const fetcher = new Fetcher(city, new AbortController().signal);
  const read = async (url: string) => String(await fetcher.read(url, { origin: "app", place: "here" }));
  for (const url of [
    "servlet:///print-apps/town/img/a.txt",
    "classpath://x/city/img/a.txt",
    "classpath:img/a.txt",
  ])
    expect(await read(url)).toBe("inside");
  expect(await failureOf(read("servlet:///city/../b.txt"))).toMatch(/outside the app's folder/);
});

test("templates can read a table's rows, and read its data source again", async () => {
  const report = showing(
    '$P{table}.data[1].getString(0) + $P{tableDataSource}.getData().get(0).get("a") + $P{tableDataSource}.cloneDataSource().getRecordCount()',
    '<parameter name="table" class="java.lang.Object"/><parameter name="tableDataSource" class="java.lang.Object"/>',
  );
  const values = { table: { columns: ["a"], data: [["p"], ["q"]] } };
  expect(
    await reportTexts(report, { attributes: "table: !table {}", processors: "!prepareTable {}", values }),
  ).toEqual(["qp2"]);
});
