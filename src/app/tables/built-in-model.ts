// The model of a dynamic table that has no jasperTemplate.
import { parseXml, type XmlElement } from "../../xml.js";

export const BUILT_IN_WIDTH_PT = 555;
export const BUILT_IN_STYLES = { headerStyle: "header", detailStyle: "row" } as const;

const PADDING_PT = 8;
/** Narrower columns give up padding, so that room is left for their text. */
const NARROWEST_PADDED_COLUMN_PT = 48;

export function builtInModel(columnWidthPt: number): XmlElement {
  const sidePt = columnWidthPt >= NARROWEST_PADDED_COLUMN_PT ? PADDING_PT : Math.floor(columnWidthPt / 12);
  const padding = `padding="${PADDING_PT}" leftPadding="${sidePt}" rightPadding="${sidePt}"`;
  const look = `forecolor="#000000" fontName="DejaVu Sans" vTextAlign="Middle" vImageAlign="Middle" blankWhenNull="true"`;
  const anchor = `<element kind="staticText" x="0" y="0"/>`;
  return parseXml(
    `<jasperReport name="table" pageWidth="${BUILT_IN_WIDTH_PT}" pageHeight="842" columnWidth="${BUILT_IN_WIDTH_PT}"
        leftMargin="0" rightMargin="0" topMargin="0" bottomMargin="0">
      <style name="header" ${look} fontSize="7" bold="true">
        <box ${padding}><bottomPen lineWidth="2" lineColor="#BABABA"/></box>
      </style>
      <style name="row" ${look} fontSize="8">
        <box ${padding}><topPen lineWidth="1" lineColor="#BABABA"/></box>
        <conditionalStyle mode="Opaque" backcolor="#F2F2F2">
          <conditionExpression>$V{REPORT_COUNT} % 2 == 0</conditionExpression>
        </conditionalStyle>
      </style>
      <columnHeader height="20">${anchor}</columnHeader>
      <detail><band height="53">${anchor}</band></detail>
    </jasperReport>`,
    { origin: "server", place: "the built-in table" },
  );
}
