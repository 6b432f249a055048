// Mistakes in a template that would otherwise cost a part of the print without a word.
import { describe, expect, test } from "vitest";
import { Warnings } from "../../src/warnings.js";
import { failureOf } from "../support/apps.js";
import { readPdf } from "../support/pictures.js";
import {
  element,
  expression,
  jrxml,
  printReport,
  readTemplate,
  reportTexts,
  textField,
  title,
} from "../support/reports.js";

const FIELD = textField([0, 0, 99, 20], '"a"');

describe("when a template is read", () => {
  test.each([
    ['<variable name="v">\n<expresion>1</expresion></variable>', "3: <expresion> is not known"],
    ['<parameter name="p">\n<expression>1</expression></parameter>', "3: <expression> is not known"],
    ['<group name="g">\n<groupheader/></group>', "3: <groupheader> is not known"],
    ['<group name="g" isStartNewPage="true"/>', "2: the attribute isStartNewPage is not known"],
    ['<style name="s"><box>\n<topPen width="1"/></box></style>', "3: the attribute width is not known"],
    [title(textField([0, 0, 9, 9], "1", 'hyperlinkType="Reference"')), "2: the attribute hyperlinkType"],
    [`${title(FIELD)}\n${title(FIELD)}`, "3: only the first <title> counts"],
    [
      '<propertyExpression name="net.sf.jasperreports.export.pdf.metadata.title"/><propertyExpression name="note"/>',
      "2: only an element can have a propertyExpression",
    ],
  ])("%s gives a warning", async (content, warning) => {
    const warnings = new Warnings();
    await readTemplate(jrxml(content), "t.jrxml", warnings);
    expect(warnings.list()).toEqual([expect.stringContaining(`t.jrxml:${warning}`)]);
  });

  test.each([
    [`<detail>\n<bnad height="20">${FIELD}</bnad></detail>`, "3: <bnad> is not supported"],
    [`<detail><band height="20"/>\n${FIELD}</detail>`, "3: the element stands beside a band"],
    [`<title><band height="20"/>\n${FIELD}</title>`, "3: the element stands beside a band"],
    ["<query>select 1 where a = $P{nmae}</query>", '2: the template has no parameter "nmae"'],
    ["<query>select 1 where $X{IN, a, nmae}</query>", '2: the template has no parameter "nmae"'],
    ['<query language="json">a(k == $P{nmae})</query>', '2: the template has no parameter "nmae"'],
  ])("%s is an error", async (content, error) => {
    expect(await failureOf(readTemplate(jrxml(content), "t.jrxml"))).toContain(`t.jrxml:${error}`);
  });

  test("an unknown whenResourceMissingType is an error", async () => {
    expect(await failureOf(readTemplate(jrxml("", 'whenResourceMissingType="key"'), "t.jrxml"))).toContain(
      'whenResourceMissingType="key" cannot be used',
    );
  });
});

test("a misspelling in a style template is named at its own line", async () => {
  const files = { "s.jrtx": '<jasperTemplate>\n\n<style name="s" fontsize="8"/></jasperTemplate>' };
  const { warnings } = await printReport(jrxml(`<template>"s.jrtx"</template>${title(FIELD)}`), "pdf", {
    files,
  });
  expect(warnings).toEqual([expect.stringMatching(/^s.jrtx:3: the attribute fontsize is not known/)]);
});

test("a report without pages gives one blank page of its size, and says so", async () => {
  const { data, warnings } = await printReport(
    jrxml(expression("false", "filterExpression") + title(FIELD)),
    "pdf",
  );
  expect(await readPdf(data)).toMatchObject([{ width: 200, height: 200, text: "" }]);
  expect(warnings).toEqual([expect.stringMatching(/^report.jrxml: the report has no pages/)]);
});

test("a background that is taller than the page is not left out in silence", async () => {
  const { warnings } = await printReport(jrxml(`<background height="201">${FIELD}</background>`), "pdf");
  expect(warnings).toEqual([expect.stringMatching(/^report.jrxml:2: the background is taller/)]);
});

test("an element that stretching pushes out of a footer is not left out in silence", async () => {
  const grown = textField([100, 0, 99, 12], '"1\\n2\\n3"', 'textAdjust="StretchHeight"');
  const stretched = textField([0, 0, 99, 12], '"tall"', 'stretchType="ElementGroupHeight"');
  const footer = [
    `<element kind="elementGroup">${grown}${stretched}</element>`,
    textField([0, 26, 99, 14], '"pushed"', 'positionType="Float"'),
  ];
  const { data, warnings } = await printReport(
    jrxml(`<pageFooter height="40">${footer.join("\n")}</pageFooter>`),
    "pdf",
  );
  expect((await readPdf(data))[0].text).not.toContain("pushed");
  expect(warnings).toEqual([expect.stringMatching(/^report.jrxml:3: this does not fit its band/)]);
});

test("a subreport can be named by a File, or be the report itself", async () => {
  const rows = expression("new JREmptyDataSource()", "dataSourceExpression");
  const deeper = `<parameter name="depth">${expression("$P{depth} + 1")}</parameter>`;
  const again = expression("$P{depth} < 2 ? $P{JASPER_REPORT} : null");
  const inner = jrxml(
    `<parameter name="depth" class="java.lang.Integer">${expression("0", "defaultValueExpression")}</parameter>
    <title height="40">${textField([0, 0, 99, 20], "$P{depth}")}${element("subreport", [0, 20, 99, 20], "", rows + deeper + again)}</title>`,
  );
  const main = jrxml(
    title(element("subreport", [0, 0, 99, 20], "", rows + expression('new File("inner.jasper")'))),
  );
  const [text] = await reportTexts(main, { files: { "inner.jrxml": inner } });
  expect(text.replace(/\s/g, "")).toBe("012");
});
