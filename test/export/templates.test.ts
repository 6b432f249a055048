// From a template to the file, through the job's own thread.
import { expect, test } from "vitest";
import { expression, jrxml, printReport, textField, title } from "../support/reports.js";

const property = (name: string, value: string) =>
  `<property name="net.sf.jasperreports.export.${name}" value="${value}"/>`;

test("a template's links and anchors reach the HTML, and its excluded keys do not", async () => {
  const report = jrxml(
    property("html.exclude.key.a", "paper") +
      title(
        textField(
          [0, 0, 99, 20],
          '"go"',
          'linkType="LocalAnchor"',
          expression('"end"', "hyperlinkAnchorExpression"),
        ),
        textField([0, 30, 99, 20], '"<a href=\\"https://example.org/\\">out</a>"', 'markup="html"'),
        textField([0, 60, 99, 20], '"here"', "", expression('"end"', "anchorNameExpression")),
        textField([0, 90, 99, 20], '"stamp"', 'key="paper"'),
      ),
  );
  const html = Buffer.from((await printReport(report, "html")).data).toString();
  const all = (pattern: RegExp) => [...html.matchAll(pattern)].map((match) => match[1]);
  expect(all(/<a xlink:href="(.*?)"/g)).toEqual(["#end", "https://example.org/"]);
  expect(all(/>([^<]+)<\/text>/g)).toEqual(["go", "out", "here"]);
  expect(html).toContain('id="end" x="0" y="60"');
});

test("the JSON export reads the app's schema and a field's value", async () => {
  const field = textField([0, 0, 99, 20], "1.5f", 'pattern="0.000"', property("json.path", "area"));
  const report = jrxml(property("json.schema", "s.json") + title(field));
  const { data } = await printReport(report, "json", { files: { "s.json": "{area:'value'}" } });
  expect(JSON.parse(Buffer.from(data).toString())).toEqual({ area: 1.5 });
});
