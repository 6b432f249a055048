import { describe, expect, test } from "vitest";
import { Fetcher } from "../../src/fetch/fetcher.js";
import { loadBundle } from "../../src/report/bundles.js";
import { construct } from "../../src/report/data/java-calls.js";
import { addAs, divideAs, javaCompare } from "../../src/report/java/aggregates.js";
import { formatField } from "../../src/report/java/field-format.js";
import { javaLocale } from "../../src/report/java/locale.js";
import { BUNDLE } from "../../src/report/java/resource-bundle.js";
import { javaTimeZone } from "../../src/report/java/time-zones.js";
import { bigDecimal, double, int, long, toText } from "../../src/report/java/values.js";

import { failureOf, folderWith } from "../support/apps.js";
import {
  element,
  expression,
  jrxml,
  readTemplate,
  reportTexts,
  textField,
  title,
} from "../support/reports.js";

describe("a resource bundle", () => {
  async function textsOf(files: Record<string, string | Uint8Array>, locale: string, baseName = "T") {
    const fetcher = new Fetcher(folderWith(files), new AbortController().signal);
    return Object.fromEntries(BUNDLE.stateOf(await loadBundle(baseName, locale, fetcher, "here")).texts);
  }
  const files = {
    "T.properties": "a=base\nb=base\nc=base",
    "T_fr.properties": "a=fr\nb=fr",
    "T_fr_CH.properties": "a=CH",
  };

  test("takes each key from the most specific file that has it", async () => {
    expect(await textsOf(files, "fr_CH")).toEqual({ a: "CH", b: "fr", c: "base" });
    expect(await textsOf(files, "fr-BE")).toEqual({ a: "fr", b: "fr", c: "base" });
  });

  test("tries the default locale only for a language that has no file", async () => {
    const withEnglish = { ...files, "T_en.properties": "c=en" };
    expect((await textsOf(withEnglish, "it")).c).toBe("en");
    expect((await textsOf(withEnglish, "fr")).c).toBe("base");
  });

  test("reads Java's separators, escapes, comments and continued lines", async () => {
    const text = "# no=1\n! no=2\na : one \\\n    two\nb\\ c\\u00e9 \\tx\r\nd\ne=\\\\\nf==";
    expect(await textsOf({ "i18n/T.properties": text }, "de", "i18n.T")).toEqual({
      a: "one two",
      "b cé": "\tx",
      d: "",
      e: "\\",
      f: "=",
    });
  });

  test("is Latin-1 where it is not UTF-8", async () => {
    expect(await textsOf({ "T.properties": Buffer.from("a=Zürich", "latin1") }, "de")).toEqual({
      a: "Zürich",
    });
  });

  test("that is absent or has a broken escape is an error", async () => {
    expect(await failureOf(textsOf({}, "de"))).toMatch(/^here: the app has no resource bundle "T"/);
    expect(await failureOf(textsOf({ "T.properties": "\na=\\u12" }, "de"))).toMatch(/^T.properties:2: /);
  });
});

describe("a variable's arithmetic", () => {
  test.each([
    ["Integer", int(2 ** 31 - 1), int(1), "-2147483648"],
    ["Integer", double(1.9), double(1.9), "2"],
    ["Long", long(2n ** 53n), int(1), "9007199254740993"],
    ["Float", double(2 ** 24), int(1), "1.6777216E7"],
    ["BigDecimal", bigDecimal("0.10"), bigDecimal("0.2"), "0.30"],
    ["Number", null, int(2), "2.0"],
  ])("adds as %s", (className, a, b, sum) => expect(toText(addAs(className, a, b))).toBe(sum));

  test.each([
    ["Integer", "3"],
    ["BigInteger", "3"],
    ["Double", "3.6666666666666665"],
    ["BigDecimal", "3.666666666666667"],
  ])("divides 11 by 3 as %s", (className, mean) =>
    expect(toText(divideAs(className, int(11), 3))).toBe(mean),
  );

  test("puts null first, and strings in the locale's order if there is one", () => {
    const sorted = (locale?: string) =>
      ["Zug", "Äsch", null, "bern"].sort((a, b) => javaCompare(a, b, locale && javaLocale(locale)));
    expect(sorted()).toEqual([null, "Zug", "bern", "Äsch"]);
    expect(sorted("de")).toEqual([null, "Äsch", "bern", "Zug"]);
  });
});

test("a date keeps the report's time zone, for the formats that store it as a value", () => {
  const P = new Map([["REPORT_TIME_ZONE", javaTimeZone("Asia/Tokyo")]]);
  expect(
    formatField(construct("java.util.Date", long(0)), "HH:mm", { P, F: new Map(), V: new Map() }),
  ).toEqual({
    text: "09:00",
    value: { kind: "date", epochMs: 0, timeZone: "Asia/Tokyo", pattern: "HH:mm" },
  });
});

describe("a data source that an expression makes", () => {
  const plot = (name: string) =>
    `new HashMap() {{ put("name", "${name}"); put("owner", Collections.singletonMap("town", "of${name}")); }}`;
  const plots = `${plot("A")}, ${plot("B")}`;
  async function printed(source: string, field: string) {
    const rows = expression(`new net.sf.jasperreports.engine.data.${source}`, "dataSourceExpression");
    const main = title(element("subreport", [0, 0, 200, 20], "", rows + expression('"rows.jasper"')));
    const band = `<detail><band height="20">${textField([0, 0, 200, 20], "$F{name}")}</band></detail>`;
    const [text] = await reportTexts(jrxml(main), { files: { "rows.jrxml": jrxml(field + band) } });
    return text.replace(/\s/g, "");
  }
  const named = '<field name="name"/>';
  const described = (path: string) => `<field name="name"><description>${path}</description></field>`;

  test.each([
    [`JRMapCollectionDataSource(Arrays.asList(${plots}))`, described("owner.town"), "AB"],
    [`JRMapArrayDataSource(new Object[] {${plots}})`, named, "AB"],
    [`JRBeanCollectionDataSource(Arrays.asList(${plots}))`, described("owner.town"), "ofAofB"],
    [`JRBeanCollectionDataSource(Arrays.asList(${plots}), false)`, described("owner.town"), "AB"],
    ['JRBeanArrayDataSource("x,y".split(","))', described("_THIS"), "xy"],
    ["JRMapCollectionDataSource(null)", named, ""],
  ])("%s", async (source, field, expected) => expect(await printed(source, field)).toBe(expected));

  test("says where a bean has no such property", async () => {
    expect(await failureOf(printed('JRBeanArrayDataSource("x".split(","))', named))).toMatch(
      /^rows.jrxml:2: .*String/,
    );
  });
});

const RUN = '<datasetRun subDataset="d"/>';
test.each([
  ["", /t.jrxml:3: the table names no dataset/],
  ['<datasetRun subDataset="e"/>', /t.jrxml:3: there is no dataset "e"/],
  [`${RUN}\n<row/>`, /t.jrxml:4: <row> is not supported/],
  [`${RUN}<column>\n<cell/></column>`, /t.jrxml:4: <cell> is not supported/],
  [
    `${RUN}<column>\n<groupFooter groupName="g"/></column>`,
    /t.jrxml:4: the table's dataset has no group "g"/,
  ],
  [`${RUN}\n<column width="wide"/>`, /t.jrxml:4: width="wide" cannot be used/],
])("a table with %j is an error at its line", async (content, message) => {
  const table = element("component", [0, 0, 99, 20], "", `<component kind="table">${content}</component>`);
  expect(await failureOf(readTemplate(jrxml(`<dataset name="d"/>\n${title(table)}`), "t.jrxml"))).toMatch(
    message,
  );
});
