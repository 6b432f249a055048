import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi, type TestContext } from "vitest";
import { Fetcher } from "../../src/fetch/fetcher.js";
import { readDatabaseAddress } from "../../src/report/data/database-address.js";
import { javaConnection } from "../../src/report/data/database.js";
import { callMethod } from "../../src/report/data/java-calls.js";
import { openDatabase } from "../../src/report/data/open-database.js";
import { OwnTexts } from "../../src/report/data/own-texts.js";
import { runQuery } from "../../src/report/data/query.js";
import { javaList } from "../../src/report/java/collections.js";
import { bigDecimal, classNamesOf, int, toText, type JavaValue } from "../../src/report/java/values.js";
import type { DataSource } from "../../src/report/records.js";
import { Warnings } from "../../src/warnings.js";
import { failureOf, folderWith } from "../support/apps.js";
import { PASSWORD, postgresWith, sqliteFile } from "../support/databases.js";

const TOWNS = `
  CREATE TABLE town (id integer, name text, area numeric(6, 2), founded date);
  INSERT INTO town VALUES (1, 'Bern', 51.62, '1191-06-01'), (2, 'L''Abbaye', 31.85, NULL), (3, NULL, 7.25, '2013-01-01');`;
const FROM = { origin: "app", place: "config.yaml:3" } as const;
const postgres = postgresWith(TOWNS);
afterAll(postgres.stop);

type Values = Record<string, JavaValue>;

function jobEnd() {
  const end = new AbortController();
  onTestFinished(() => end.abort());
  return end;
}

/** Each field is its name, then optionally its class and its description, with colons between them. */
function declare(fields: string[]) {
  return fields.map((text) => {
    const [name, className, description] = text.split(":");
    return { name, className: className || "String", description, place: "r.jrxml:9", properties: new Map() };
  });
}

async function valuesOf(source: DataSource, fields: string[]) {
  const rows = [];
  for (let record; (record = await source.records.next());) rows.push(declare(fields).map(record));
  return rows;
}

const texts = (rows: JavaValue[][]) => rows.map((row) => row.map(toText).join(" "));

async function query(language: string, text: string, fields: string[], values: Values, files = {}) {
  const dataset = {
    file: "r.jrxml",
    query: { language, text, place: "r.jrxml:5" },
    fields: declare(fields),
    properties: new Map(),
  };
  const surroundings = { fetcher: new Fetcher(folderWith(files), jobEnd().signal), warnings: new Warnings() };
  return (await runQuery(dataset, new Map(Object.entries(values)), surroundings))!;
}

async function connectTo(url: string, jrxml = "<a/>", end = jobEnd()) {
  const address = readDatabaseAddress(url, FROM, { user: "owner", password: PASSWORD });
  const ownTexts = new OwnTexts();
  ownTexts.add(jrxml, "r.jrxml");
  const REPORT_CONNECTION = javaConnection({
    database: await openDatabase(address, "UTC", FROM, end.signal),
    isOwnText: (name, text) => ownTexts.has(name, text),
  });
  return async (sql: string, fields: string[], values: Values = {}) =>
    valuesOf(await query("SQL", sql, fields, { ...values, REPORT_CONNECTION }), fields);
}

describe.for([
  ["SQLite", async () => sqliteFile(join(folderWith(), "a #1?.db"), TOWNS)],
  ["PostgreSQL", async (context: TestContext) => (await postgres.start(context)).jdbcUrl],
] as const)("on %s", ([, urlOf]) => {
  test("fields match columns in any case, and take their declared class", async (context) => {
    const select = await connectTo(await urlOf(context));
    const fields = [
      "ID:Long",
      "Name",
      "area:java.math.BigDecimal",
      "AREA:Float",
      "id",
      "COLUMN_1:Object",
      "x::name",
    ];
    const [row] = await select("SELECT * FROM town WHERE id = 1", fields);
    expect(row.map((value) => `${classNamesOf(value!)[0]} ${toText(value)}`)).toEqual([
      "Long 1",
      "String Bern",
      "BigDecimal 51.62",
      "Float 51.62",
      "String 1",
      "Integer 1",
      "String Bern",
    ]);
    const [[big]] = await select("SELECT 9007199254740993 AS n", ["n:Long"]);
    expect(toText(big)).toBe("9007199254740993");
    const [[date]] = await select("SELECT '2013-01-01 10:00:00+02' AS t", ["t:java.sql.Timestamp"]);
    expect(toText(callMethod(date!, "getTime"))).toBe(String(Date.UTC(2013, 0, 1, 8)));
  });

  test("a missing column, or a value that is not of the class, is an error at the field", async (context) => {
    const select = await connectTo(await urlOf(context));
    expect(await failureOf(select("SELECT id FROM town", ["name"]))).toMatch(
      /^r.jrxml:9: .*no column "name".*"id"/,
    );
    expect(await failureOf(select("SELECT name FROM town", ["name:Integer"]))).toMatch(
      /^r.jrxml:9: .*"Bern"/,
    );
    expect(await failureOf(select("SELECT 3000000000 AS n", ["n:Integer"]))).toMatch(/"3000000000"/);
  });

  test("a parameter is a value, whatever it holds", async (context) => {
    const select = await connectTo(await urlOf(context));
    const named = async (name: JavaValue) =>
      texts(await select("SELECT id FROM town WHERE $P{name} IS NULL OR name = $P{name}", ["id"], { name }));
    expect(await named("L'Abbaye")).toEqual(["2"]);
    expect(await named("' OR ''='")).toEqual([]);
    expect(await named(null)).toEqual(["1", "2", "3"]);
  });

  test.for<[string, Values, string]>([
    ["IN, name, a", { a: ["Bern", "x') OR (1=1"] }, "1"],
    ["IN, name, a", { a: javaList(["Bern", null]) }, "1,3"],
    ["IN, name, a", { a: [] }, "1,2,3"],
    ["NOTIN, id, a", { a: javaList([int(1), int(3)]) }, "2"],
    ["EQUAL, name, a", {}, "3"],
    ["NOTEQUAL, name, a", { a: "Bern" }, "2"],
    ["LESS], area, a", { a: bigDecimal("31.85") }, "2,3"],
    ["GREATER, id, a", { a: int(2) }, "3"],
    ["[BETWEEN, id, a, b", { a: int(1), b: int(3) }, "1,2"],
    ["BETWEEN], id, a, b", { a: int(1) }, "2,3"],
  ])("$X{%s}, case %#", async ([clause, values, ids], context) => {
    const select = await connectTo(await urlOf(context));
    expect(
      texts(await select(`SELECT id FROM town WHERE $X{${clause}} ORDER BY id`, ["id"], values)).join(),
    ).toBe(ids);
  });

  test("$P!{} pastes names and the template's own text, and nothing else", async (context) => {
    const jrxml = `<r><parameter name="where"><defaultValueExpression>"id > $P{least} " +
      "AND name != ''"</defaultValueExpression></parameter></r>`;
    const select = await connectTo(await urlOf(context), jrxml);
    const ids = async (where: string, order: string) =>
      texts(
        await select("SELECT id FROM town WHERE $P!{where} ORDER BY $P!{order}", ["id"], {
          where,
          order,
          least: int(0),
        }),
      );
    const own = "id > $P{least} AND name != ''";
    expect(await ids(own, "town.id DESC, name")).toEqual(["2", "1"]);
    for (const [where, order] of [
      ["1=1", "id"],
      [own, "id; DROP TABLE town"],
      [own, "(SELECT 1)"],
      [own, own],
    ])
      expect(await failureOf(ids(where, order))).toMatch(/^r.jrxml:5: \$P!\{\w+\} would paste/);
  });

  test("a query cannot write", async (context) => {
    const url = await urlOf(context);
    const copy = join(folderWith(), "copy.db");
    for (const sql of ["DELETE FROM town RETURNING id", "COMMIT; DELETE FROM town", `VACUUM INTO '${copy}'`])
      expect(await failureOf((await connectTo(url))(sql, []))).toMatch(/^r.jrxml:5: the query failed/);
    expect(texts(await (await connectTo(url))("SELECT count(*) AS n FROM town", ["n"]))).toEqual(["3"]);
    expect(existsSync(copy)).toBe(false);
  });
});

describe("a connection", () => {
  test("closes with the job", async (context) => {
    const { jdbcUrl, ask } = await postgres.start(context);
    const open = async () =>
      (await ask("SELECT 1 FROM pg_stat_activity WHERE application_name = 'truescale'")).length;
    const end = jobEnd();
    await connectTo(jdbcUrl, undefined, end);
    await vi.waitFor(async () => expect(await open()).toBe(1), 10_000);
    end.abort();
    await vi.waitFor(async () => expect(await open()).toBe(0), 10_000);
  });

  test("that fails never shows the password", async (context) => {
    const { jdbcUrl } = await postgres.start(context);
    for (const url of [
      `${jdbcUrl}?password=hunter2`,
      "postgres://a:hunter2@:x",
      "jdbc:oracle:thin:a/hunter2@b",
    ]) {
      const message = await failureOf(connectTo(url));
      expect(message).toMatch(/^config.yaml:3: /);
      expect(message).not.toContain("hunter2");
    }
  });

  test("to a file that is missing, or no database, makes none", async () => {
    const folder = folderWith({ "notes.db": "These are not the pages of a database." });
    expect(await failureOf(connectTo(join(folder, "lost.db")))).toMatch(/there is no file/);
    expect(await failureOf(connectTo(join(folder, "notes.db")))).toMatch(/not a database/);
    expect(existsSync(join(folder, "lost.db"))).toBe(false);
  });
});

describe("a JSON query", () => {
  const document = {
    shops: [
      {
        name: "A",
        size: 2.5,
        open: true,
        items: [{ id: 1 }, { id: 2 }],
        tags: ["x", "y"],
        at: { town: "Bern" },
      },
      { name: "B", size: "10", open: "true", items: [{ id: 3 }], since: "17.05.2024", rent: "1,200.50" },
    ],
  };
  const source = (path: string, settings: Record<string, string> = {}) => {
    const entries = Object.entries({ source: "a.json", ...settings });
    const values = Object.fromEntries(
      entries.map(([key, value]) => [`net.sf.jasperreports.json.${key}`, value]),
    );
    return query("json", path, [], { ...values, wanted: "B" }, { "a.json": JSON.stringify(document) });
  };

  test.for<[string, string[], string[]]>([
    ["shops", ["name", "size:Double", "open:Boolean"], ["A 2.5 true", "B 10.0 false"]],
    ["shops", ["town::at.town", "tags", "at"], ['Bern ["x","y"] ', "null null null"]],
    ["shops.items", ["id:Integer"], ["1", "2", "3"]],
    ["shops[1].items[0]", ["id"], ["3"]],
    ["shops[0].tags", ["constructor"], ["null", "null"]],
    ["shops(name == $P{wanted}).items", ["id"], ["3"]],
    ["shops(size <= 2.5)", ["name"], ["A"]],
    ["shops(size > 2.5)", ["name"], ["B"]],
    ["", ["first::shops[0].name"], ["A"]],
    ["shops[0].name", ["name"], []],
  ])("%j with the fields %j", async ([path, fields, expected]) => {
    expect(texts(await valuesOf(await source(path), fields))).toEqual(expected);
  });

  test("subDataSource starts from the current record", async () => {
    const shops = await source("shops");
    await shops.records.next();
    await shops.records.next();
    expect(texts(await valuesOf(callMethod(shops, "subDataSource", "items") as DataSource, ["id"]))).toEqual([
      "3",
    ]);
  });

  test("reads texts by its patterns", async () => {
    const shop = await source("shops[1]", { "date.pattern": "dd.MM.yyyy", "number.pattern": "#,##0.00" });
    const [[since, rent]] = await valuesOf(shop, ["since:java.util.Date", "rent:Double"]);
    expect(toText(since)).toMatch(/^Fri May 17 00:00:00 .* 2024$/);
    expect(toText(rent)).toBe("1200.5");
  });
});
