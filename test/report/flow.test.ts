// What the recordings of JasperReports cannot show: errors, warnings, and content that it would lose.
import { describe, expect, test } from "vitest";
import { failureOf } from "../support/apps.js";
import { element, expression, jrxml, printReport, reportTexts, textField } from "../support/reports.js";

const line = (java: string, attributes = "") => textField([0, 0, 200, 15], java, attributes);
const band = (height: number, content: string, attributes = "") =>
  `<band height="${height}" ${attributes}>${content}</band>`;
const detail = (...bands: string[]) => `<detail>${bands.join("")}</detail>`;
const subreport = (records: number, box = [0, 0, 200, 15], attributes = "", more = "") =>
  element(
    "subreport",
    box,
    attributes,
    expression('"inner.jasper"') +
      expression(`new JREmptyDataSource(${records})`, "dataSourceExpression") +
      more,
  );
const withInner = (content: string) => ({ files: { "inner.jrxml": jrxml(content) } });
const COUNTING = withInner(detail(band(60, line('"s" + $V{REPORT_COUNT}'))));
const HEADER = `<pageHeader height="50">${line('"head"')}</pageHeader>`;

describe("a layout that can never fit is an error that names its band", () => {
  test.each([
    ["a detail under a page header", HEADER + detail(band(151, "")), undefined, "report"],
    ["a page header", '<pageHeader height="150"/><pageFooter height="51"/>', undefined, "report"],
    [
      "an element of a band that may split at once",
      HEADER + detail(band(180, line('"a"') + textField([0, 20, 200, 160], '"b"'), 'splitType="Immediate"')),
      undefined,
      "report",
    ],
    [
      "a subreport's detail",
      detail(band(15, subreport(1))),
      withInner(HEADER + detail(band(151, ""))),
      "inner",
    ],
    [
      "a subreport that may not stretch",
      detail(band(15, subreport(1, [0, 0, 200, 15], 'overflowType="NoStretch"'))),
      COUNTING,
      "inner",
    ],
    [
      "a detail under a header that is printed again",
      `<group name="g" reprintHeaderOnEachPage="true"><groupHeader>${band(50, "")}</groupHeader></group>${detail(band(151, ""))}`,
      undefined,
      "report",
    ],
  ])("%s", async (_, content, options, file) => {
    expect(await failureOf(printReport(jrxml(content), "pdf", options))).toContain(
      `${file}.jrxml:2: the band, or something in it, is taller than the room on an empty page`,
    );
  });

  test("a subreport that overflows a footer", async () => {
    const report = jrxml(`<pageFooter height="70">${subreport(2)}</pageFooter>`);
    expect(await failureOf(printReport(report, "pdf", COUNTING))).toMatch(
      /^report.jrxml:2: the subreport does not fit, and its band cannot go on on another page/,
    );
  });
});

test("a subreport that is filled again returns its value once", async () => {
  const returned = '<returnValue subreportVariable="REPORT_COUNT" toVariable="total" calculation="Sum"/>';
  // The subreport ends on the first page, but the text that floats below it does not fit there.
  const below = textField(
    [0, 15, 200, 50],
    '"total " + $V{total}',
    'positionType="Float" evaluationTime="Band"',
  );
  const report = `<variable name="total" class="java.lang.Integer" calculation="System"/>
    ${detail(band(60, line('"first"')), band(65, subreport(2, undefined, "", returned) + below, 'splitType="Prevent"'))}`;
  expect(await reportTexts(jrxml(report), COUNTING)).toEqual(["first", "s1\ns2\ntotal 2"]);
});

test("a subreport that is fixed to the bottom of a split band keeps its records", async () => {
  const words = Array.from({ length: 20 }, (_, index) => `w${index}`);
  const tall = textField([0, 0, 30, 15], `"${words.join("\\n")}"`, 'textAdjust="StretchHeight"');
  const bottom = subreport(1, [100, 15, 100, 60], 'positionType="FixRelativeToBottom"');
  const pages = await reportTexts(jrxml(detail(band(75, tall + bottom))), COUNTING);
  expect(pages.join(" ").split(/\s+/)).toEqual([...words, "s1"]);
});

describe("there is a warning for", () => {
  const warningsOf = async (content: string, options?: Parameters<typeof printReport>[2]) =>
    (await printReport(jrxml(content), "pdf", options)).warnings.join("\n");

  test("a text that a frame puts past the page", async () => {
    const frame = element("frame", [150, 0, 50, 20], "", `\n${textField([40, 0, 100, 15], '"reaches out"')}`);
    expect(await warningsOf(`<title height="20">${frame}</title>`)).toMatch(
      /^report.jrxml:3: this reaches past the edge/,
    );
  });

  test("an element that is pushed out of a footer", async () => {
    const grows = textField([0, 0, 200, 12], '"a\\nb"', 'textAdjust="StretchHeight"');
    const pushed = textField([0, 12, 200, 12], '"c"', 'positionType="Float"');
    expect(await warningsOf(`<pageFooter height="30">${grows}\n${pushed}</pageFooter>`)).toMatch(
      /^report.jrxml:3: this does not fit its band/,
    );
  });

  test("a fault in a subreport that this print does not reach", async () => {
    const hidden = subreport(1, undefined, "", expression("false", "printWhenExpression"));
    expect(await warningsOf(detail(band(15, hidden)), withInner(detail(band(15, line("$F{lost}")))))).toMatch(
      /^inner.jrxml:2: .*lost.*so a print that reaches this subreport fails/,
    );
  });
});

test.each([
  ['<variable name="v" resetType="Group" resetGroup="lost"/>', 'resetGroup="lost" names no group'],
  ['<sortField name="lost"/>', 'there is no field "lost" to sort by'],
  [detail("<part/>"), "a part stands in a report of bands"],
  [
    detail(band(15, subreport(1, undefined, "", '<returnValue toVariable="lost"/>'))),
    'there is no variable "lost" to return to',
  ],
])("%s is refused", async (content, problem) => {
  expect(await failureOf(printReport(jrxml(content), "pdf"))).toContain(`report.jrxml:2: ${problem}`);
});
