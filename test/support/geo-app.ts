// An app whose maps of 300 × 200 pt stand alone, or in a frame at (30, 50) on a page of 700 × 300 pt.
import { dots } from "./dots.js";

const layout = (overviewSize: string) => `!template
    reportTemplate: report.jrxml
    attributes:
      map: !map { width: 300, height: 200, maxDpi: 600 }
      overviewMap: !overviewMap { ${overviewSize}, maxDpi: 600 }
    processors:
      - !createMap {}
      - !createOverviewMap {}`;

export const GEO_APP = {
  "config.yaml": `
projections:
  "OWN:1": +proj=tmerc +lat_0=46 +lon_0=7 +k=0.9999 +x_0=5000 +y_0=-300 +ellps=bessel +towgs84=674,15,405,1,2,3,4
templates:
  bare: !template
    mapExport: true
    attributes:
      map: !map { width: 300, height: 200, maxDpi: 600 }
    processors:
      - !createMap {}
  report: ${layout("width: 100, height: 80")}
  largeOverview: ${layout("width: 320, height: 240")}
`,
  "report.jrxml": `<jasperReport name="report" pageWidth="700" pageHeight="300" columnWidth="680"
    leftMargin="10" rightMargin="10" topMargin="10" bottomMargin="10">
  <parameter name="mapSubReport"/>
  <parameter name="overviewMapSubReport"/>
  <title height="280">
    <element kind="frame" x="15" y="30" width="310" height="220">
      <element kind="subreport" x="5" y="10" width="300" height="200">
        <expression>$P{mapSubReport}</expression>
      </element>
    </element>
    <element kind="subreport" x="350" y="0" width="320" height="240">
      <expression>$P{overviewMapSubReport}</expression>
    </element>
  </title>
</jasperReport>`,
};

/** A map at 1:200,000 around a place, with three dots some kilometres from it. */
export function dottedMap([longitude, latitude]: number[], fields: object) {
  const eastDeg = 0.04 / Math.cos((latitude * Math.PI) / 180);
  const lonLats = [
    [longitude - eastDeg, latitude + 0.03],
    [longitude + eastDeg, latitude + 0.02],
    [longitude + eastDeg / 3, latitude - 0.035],
  ];
  const isMercator = !("sheetProjection" in fields);
  const onMap = ([x, y]: number[]) =>
    isMercator
      ? [(x * Math.PI) / 180, Math.asinh(Math.tan((y * Math.PI) / 180))].map((rad) => rad * 6378137)
      : [x, y];
  const map = {
    dpi: 144,
    projection: isMercator ? "EPSG:3857" : "CRS:84",
    center: onMap([longitude, latitude]),
    scale: 200_000,
    layers: [dots(lonLats.map(onMap))],
    ...fields,
  };
  return { map, lonLats };
}
