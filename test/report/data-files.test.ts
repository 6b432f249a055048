// The files that a report reads its records and texts from, as people write and place them.
import { join } from "node:path";
import { expect, test } from "vitest";
import { fillTemplate } from "../../src/app/fill-template.js";
import type { PrintedText } from "../../src/drawing/printed.js";
import { Warnings } from "../../src/warnings.js";
import { failureOf, folderWith } from "../support/apps.js";
import { element, expression, jrxml, reportTexts, textField, title } from "../support/reports.js";

const setting = (key: string, value: string) =>
  `<property name="net.sf.jasperreports.json.${key}" value="${value}"/>`;
const line = (java: string) =>
  `<detail><band height="20">${textField([0, 0, 200, 20], java)}</band></detail>`;

/** The value of the field `v` in each record, as `truescale fill --json` reads it without a query. */
async function valuesIn(json: string, className: string, settings = "") {
  const shown = className === "java.util.Date" ? "$F{v}.getTime()" : "$F{v}";
  const folder = folderWith({
    "r.jrxml": jrxml(`${settings}<field name="v" class="${className}"/>${line(shown)}`),
  });
  const request = {
    template: join(folder, "r.jrxml"),
    json: { name: "d.json", text: json },
    parameters: [],
    dpi: 72,
  };
  const { pages } = await fillTemplate(request, new Warnings(), new AbortController().signal);
  return pages[0].elements.map((printed) => (printed as PrintedText).lines().join());
}

test("JSON is read by the template's patterns, locale and time zone", async () => {
  const german = setting("number.pattern", "#,##0.#") + setting("locale.code", "de_DE");
  expect(await valuesIn('[{"v": "1.234,5"}]', "java.lang.Double", german)).toEqual(["1234.5"]);
  const tokyo = setting("date.pattern", "dd.MM.yyyy") + setting("timezone.id", "Asia/Tokyo");
  // Midnight in Tokyo is 9 hours before midnight in Greenwich.
  expect(await valuesIn('[{"v": "02.01.1970"}]', "java.util.Date", tokyo)).toEqual([String(15 * 3_600_000)]);
  expect(await failureOf(valuesIn("[]", "java.util.Date", setting("timezone.id", "Tokio")))).toContain(
    'timezone.id is "Tokio", which is not known',
  );
});

test("NaN and Infinity, as Python writes them, are doubles", async () => {
  expect(await valuesIn('[{"v": NaN}, {"v": -Infinity}]', "java.lang.Double")).toEqual(["NaN", "-Infinity"]);
  expect(await failureOf(valuesIn('[{"v": NaN}]', "java.lang.Integer"))).toContain('is given "NaN"');
});

test.each(["05/03/2024", "2024-02-30"])("the date %s is not guessed at", async (date) => {
  expect(await failureOf(valuesIn(`[{"v": "${date}"}]`, "java.util.Date"))).toMatch(
    new RegExp(`^r.jrxml:2: .* is given "${date}".*json.date.pattern`),
  );
});

test("a bundle and a JSON file are found beside a template in a folder", async () => {
  const inner = `${setting("source", "d.json")}<query language="json"/><field name="v"/>${line("$R{a} + $F{v}")}`;
  const files = {
    "parts/inner.jrxml": jrxml(inner, 'resourceBundle="T"'),
    "parts/T.properties": "a=bundle",
    "parts/d.json": '{"v": "Json"}',
  };
  const main = jrxml(title(element("subreport", [0, 0, 200, 20], "", expression('"parts/inner.jasper"'))));
  expect(await reportTexts(main, { files })).toEqual(["bundleJson"]);
});
