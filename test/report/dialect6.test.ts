import { describe, expect, it } from "vitest";
import { asDialect7, isDialect6 } from "../../src/report/jrxml/dialect6.js";
import { parseXml, type XmlElement } from "../../src/xml.js";

const parsed = (xml: string) => parseXml(xml, { origin: "app", place: "t.jrxml" });
const shapeOf = ({ name, attributes, children, text }: XmlElement): unknown => ({
  name,
  attributes: { ...attributes },
  text: text.trim(),
  children: children.map(shapeOf),
});

describe("JRXML 6", () => {
  it.each([
    [
      "a section and its text",
      `<title><band height="9" isSplitAllowed="false"><textField isStretchWithOverflow="true" hyperlinkType="Reference">
        <reportElement x="1" stretchType="RelativeToBandHeight"><printWhenExpression>a</printWhenExpression></reportElement>
        <textElement textAlignment="Right" lineSpacing="Double"><font size="8" isBold="true"/></textElement>
        <textFieldExpression>b</textFieldExpression></textField></band></title>`,
      `<title height="9" splitType="Prevent"><element kind="textField" textAdjust="StretchHeight" linkType="Reference"
        x="1" stretchType="ContainerHeight" hTextAlign="Right" fontSize="8" bold="true">
        <printWhenExpression>a</printWhenExpression><expression>b</expression><paragraph lineSpacing="Double"/></element></title>`,
    ],
    [
      "a group",
      `<group isStartNewPage="true"><groupExpression>a</groupExpression><groupHeader><band height="1"/></groupHeader></group>`,
      `<group startNewPage="true"><expression>a</expression><groupHeader><band height="1"/></groupHeader></group>`,
    ],
    [
      "a conditional style",
      `<style hAlign="Right" hTextAlign="Left"><conditionalStyle><conditionExpression>a</conditionExpression>
        <style isBold="true" topBorder="Thin" padding="2"/></conditionalStyle></style>`,
      `<style hImageAlign="Right" hTextAlign="Left"><conditionalStyle bold="true"><conditionExpression>a</conditionExpression>
        <box padding="2"><topPen lineWidth="0.5" lineStyle="Solid"/></box></conditionalStyle></style>`,
    ],
    [
      "a part",
      `<part><q:subreportPart xmlns:q="u"><subreportParameter name="n"><subreportParameterExpression>a</subreportParameterExpression>
        </subreportParameter><subreportExpression>b</subreportExpression></q:subreportPart></part>`,
      `<part><component kind="subreportPart"><parameter name="n"><expression>a</expression></parameter>
        <expression>b</expression></component></part>`,
    ],
    [
      "a list",
      `<componentElement><reportElement x="1"/><z:list xmlns:z="u"><datasetRun subDataset="d"><datasetParameter name="n">
        <datasetParameterExpression>a</datasetParameterExpression></datasetParameter></datasetRun>
        <z:listContents height="2"><break type="Column"/></z:listContents></z:list></componentElement>`,
      `<element kind="component" x="1"><component kind="list"><datasetRun subDataset="d"><parameter name="n">
        <expression>a</expression></parameter></datasetRun>
        <contents height="2"><element kind="break" type="Column"/></contents></component></element>`,
    ],
    [
      "a table",
      `<componentElement><jr:table><jr:columnGroup width="3"><jr:column width="3"><jr:columnHeader height="1"/></jr:column>
        </jr:columnGroup></jr:table></componentElement>`,
      `<element kind="component"><component kind="table" endsShortCells="true"><column kind="group" width="3"><column kind="single" width="3">
        <columnHeader height="1"/></column></column></component></element>`,
    ],
    [
      "a barcode",
      `<componentElement><c:Code39 moduleWidth="1"><c:codeExpression>a</c:codeExpression></c:Code39></componentElement>`,
      `<element kind="component"><component kind="barcode4j:Code39" moduleWidth="1"><codeExpression>a</codeExpression></component></element>`,
    ],
  ])("is rewritten as JRXML 7: %s", (_, six, seven) => {
    expect(shapeOf(asDialect7(parsed(six)))).toEqual(shapeOf(parsed(seven)));
  });

  it("is known by its tags where it has no namespace", () => {
    expect(isDialect6(parsed("<jasperReport><queryString/></jasperReport>"))).toBe(true);
    expect(isDialect6(parsed("<jasperReport><query/></jasperReport>"))).toBe(false);
  });
});
