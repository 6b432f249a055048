import { expect, test } from "vitest";
import { print } from "../../../src/index.js";
import { folderWith } from "../../support/apps.js";
import { opened } from "./support.js";

const CONFIG = `
templates:
  main: !template
    reportTemplate: main.jrxml
    attributes:
      note: !string {}
    processors:
      - !reportBuilder { directory: "." }
`;
const field = (y: number, attributes: string, expression: string, rest = "") =>
  `<element kind="textField" x="0" y="${y}" width="300" height="20" ${attributes}><expression><![CDATA[${expression}]]></expression>${rest}</element>`;
const TEMPLATE = `<jasperReport name="main" pageWidth="595" pageHeight="842" columnWidth="555" whenNoDataType="AllSectionsNoDetail">
  <property name="net.sf.jasperreports.export.pdf.metadata.title" value="Parcels"/>
  <parameter name="note" class="java.lang.String"/>
  <title height="100">
    ${field(0, "", "$P{note}")}
    ${field(20, 'pattern="#,##0.00"', "1234.5")}
    ${field(40, 'markup="styled"', '"plain <b>bold</b>"')}
    ${field(60, 'linkType="Reference"', '"site"', '<hyperlinkReferenceExpression>"https://example.org/"</hyperlinkReferenceExpression>')}
  </title>
</jasperReport>`;

async function printed(format: string) {
  const config = folderWith({ "config.yaml": CONFIG, "main.jrxml": TEMPLATE });
  const { data } = await print({
    config,
    spec: { layout: "main", attributes: { note: "=SUM(A1)<b>" } },
    format,
  });
  return opened(data);
}

test.each(["docx", "odt", "xlsx"])(
  "a template's text, spans, link and title reach the %s",
  async (format) => {
    const { all } = await printed(format);
    const texts = ["t", "p", "span", "a"].flatMap(all).map(({ text }) => text);
    expect(texts).toEqual(expect.arrayContaining(["=SUM(A1)<b>", "bold", "site"]));
    const addresses = [...all("Relationship"), ...all("a")].map(
      ({ attributes }) => attributes.Target ?? attributes["xlink:href"],
    );
    expect(addresses).toContain("https://example.org/");
    expect(all("title").map(({ text }) => text)).toEqual(["Parcels"]);
  },
);

test("a template's number is a number in the sheet, with its pattern", async () => {
  const { all } = await printed("xlsx");
  expect(all("v").map(({ text }) => text)).toEqual(["1234.5"]);
  expect(all("numFmt").map(({ attributes }) => attributes.formatCode)).toEqual(["#,##0.00"]);
});
