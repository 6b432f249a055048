// Writes the default app's config.yaml and its ten templates from one design.
// Usage: npx tsx scripts/make-default-layouts.ts
import { writeFileSync } from "node:fs";
import { packageFile } from "../src/package-root.js";

/** Short and long side in points, and how much larger than on A4 the type and margins are. */
const PAPERS = {
  A4: [595, 842, 1],
  A3: [842, 1191, 1.2],
  A2: [1191, 1684, 1.5],
  A1: [1684, 2384, 2],
  A0: [2384, 3370, 2.6],
} as const;
const [INK, MUTED, ACCENT] = ["#1F2933", "#52606D", "#1F5F8B"];

function design(
  paper: keyof typeof PAPERS,
  orientation: "portrait" | "landscape",
): { file: string; jrxml: string; config: string } {
  const [shortPt, longPt, growth] = PAPERS[paper];
  const [pageWidth, pageHeight] = orientation === "portrait" ? [shortPt, longPt] : [longPt, shortPt];
  const pt = (onA4: number): number => Math.round(onA4 * growth);
  const margin = pt(28);
  const [width, height] = [pageWidth - 2 * margin, pageHeight - 2 * margin];
  const [headHeight, footHeight] = [pt(50), pt(50)];
  const mapHeight = height - headHeight - footHeight;
  const footTop = height - footHeight + pt(9);
  const [arrowSize, barWidth, barHeight, scaleWidth] = [pt(40), pt(190), pt(26), pt(150)];
  const barLeft = width - arrowSize - pt(8) - barWidth;

  const at = (x: number, y: number, w: number, h: number): string =>
    `x="${x}" y="${y}" width="${w}" height="${h}"`;
  const element = (kind: string, attributes: string, content: string): string =>
    `    <element kind="${kind}" ${attributes}>\n      ${content}\n    </element>`;
  const expression = (java: string): string => `<expression><![CDATA[${java}]]></expression>`;
  const text = (style: string, box: string, java: string, more = ""): string =>
    element("textField", `style="${style}" ${box} textAdjust="ScaleFont"${more}`, expression(java));
  const graphic = (box: string, name: string): string => element("subreport", box, expression(`$P{${name}}`));

  const elements = [
    element("rectangle", `${at(0, pt(2), pt(4), pt(37))} backcolor="${ACCENT}"`, '<pen lineWidth="0"/>'),
    text("title", at(pt(13), 0, width - pt(13), pt(26)), "$P{title}"),
    text("subtitle", at(pt(13), pt(26), width - pt(13), pt(16)), "$P{subtitle}"),
    graphic(at(0, headHeight, width, mapHeight), "mapSubReport"),
    element(
      "rectangle",
      `${at(0, headHeight, width, mapHeight)} mode="Transparent"`,
      `<pen lineWidth="${(0.6 * growth).toFixed(2)}" lineColor="${INK}"/>`,
    ),
    text(
      "scale",
      at(0, footTop, scaleWidth, pt(15)),
      'String.format($P{REPORT_LOCALE}, "Scale 1:%,.0f", $P{mapContext}.getGeodeticScaleDenominator())',
    ),
    text(
      "note",
      at(0, footTop + pt(15), barLeft - pt(8), pt(10)),
      `($P{map}.useGeodeticCalculations ? "True" : "East to west") + " at the centre of the map, on ${paper} paper at 100%"`,
    ),
    text(
      "note",
      at(0, footTop + pt(28), width - arrowSize - pt(100), pt(13)),
      "$P{attribution}",
      ' vTextAlign="Bottom"',
    ),
    text(
      "note",
      at(width - arrowSize - pt(96), footTop + pt(28), pt(84), pt(13)),
      'new SimpleDateFormat("d MMMM yyyy", $P{REPORT_LOCALE}).format(new Date())',
      ' hTextAlign="Right" vTextAlign="Bottom"',
    ),
    graphic(at(barLeft, footTop, barWidth, barHeight), "scalebarSubReport"),
    graphic(at(width - arrowSize, footTop, arrowSize, arrowSize), "northArrowSubReport"),
  ];
  const [columnCount, columnGap] = [Math.round(width / pt(190)), pt(18)];
  const columnWidth = Math.floor((width - (columnCount - 1) * columnGap) / columnCount);
  const [sampleWidth, sampleHeight] = [pt(24), pt(12)];
  const nameLeft = sampleWidth + pt(6);
  const band = (heightPt: number, condition: string, ...content: string[]): string =>
    [
      `<band height="${heightPt}" splitType="Prevent">`,
      `  <printWhenExpression><![CDATA[${condition}]]></printWhenExpression>`,
      ...content.map((lines) => lines.replace(/^ {2}/gm, "")),
      "</band>",
    ]
      .join("\n")
      .replace(/^/gm, "      ");
  const wrapping = (style: string, box: string, java: string): string =>
    element("textField", `style="${style}" ${box} textAdjust="StretchHeight"`, expression(java));
  const legend = `  <group name="legend">
    <groupHeader>
${band(pt(28), "$F{section} != null", wrapping("legendTitle", at(0, 0, columnWidth, pt(22)), "$P{legend}.name"))}
    </groupHeader>
  </group>
  <group name="section" minDetailsToStartFromTop="1">
    <expression><![CDATA[$F{section}]]></expression>
    <groupHeader>
${band(pt(8), "$F{section} != null && $F{section} > 0")}
${band(pt(16), "$F{section} != null && !$F{heading}.isEmpty()", wrapping("heading", at(0, 0, columnWidth, pt(13)), "$F{heading}"))}
    </groupHeader>
  </group>`;
  const legendRows = [
    band(
      sampleHeight + pt(3),
      "$F{sample} != null",
      element("subreport", at(0, 0, sampleWidth, sampleHeight), expression("$F{sample}")),
      wrapping(
        "entry",
        `${at(nameLeft, 0, columnWidth - nameLeft, sampleHeight)} stretchType="ElementGroupHeight"`,
        "$F{name}",
      ),
    ),
    band(
      sampleHeight + pt(4),
      "$F{sample} == null",
      wrapping("entry", `${at(0, 0, columnWidth, sampleHeight)} removeLineWhenBlank="true"`, "$F{name}"),
      element(
        "subreport",
        `${at(0, sampleHeight, columnWidth, 1)} positionType="Float"`,
        expression("$F{picture}"),
      ),
    ),
  ].map((lines) => lines.replace(/^ {2}/gm, ""));
  const margins = ["left", "right", "top", "bottom"].map((side) => `${side}Margin="${margin}"`).join(" ");
  const parameters = [
    "title",
    "subtitle",
    "attribution",
    "mapSubReport",
    "scalebarSubReport",
    "northArrowSubReport",
  ];
  const file = `${paper}-${orientation}.jrxml`;

  const jrxml = `<?xml version="1.0" encoding="UTF-8"?>
<jasperReport name="${paper}_${orientation}" language="java" pageWidth="${pageWidth}" pageHeight="${pageHeight}" columnCount="${columnCount}" columnWidth="${columnWidth}" columnSpacing="${columnGap}" ${margins} whenNoDataType="AllSectionsNoDetail">
  <style name="base" default="true" fontName="Liberation Sans" forecolor="${INK}" blankWhenNull="true"/>
  <style name="title" style="base" fontSize="${pt(21)}" bold="true" vTextAlign="Bottom"/>
  <style name="subtitle" style="base" fontSize="${pt(11)}" forecolor="${MUTED}"/>
  <style name="scale" style="base" fontSize="${pt(12)}" bold="true"/>
  <style name="note" style="base" fontSize="${pt(7.5)}" forecolor="${MUTED}"/>
  <style name="legendTitle" style="base" fontSize="${pt(16)}" bold="true"/>
  <style name="heading" style="base" fontSize="${pt(10)}" bold="true" forecolor="${ACCENT}"/>
  <style name="entry" style="base" fontSize="${pt(9)}" vTextAlign="Middle"/>
${parameters.map((name) => `  <parameter name="${name}" class="java.lang.String"/>`).join("\n")}
  <parameter name="map" class="org.mapfish.print.attribute.map.MapAttribute$MapAttributeValues"/>
  <parameter name="mapContext" class="org.mapfish.print.attribute.map.MapfishMapContext"/>
  <parameter name="legend" class="org.mapfish.print.attribute.LegendAttribute$LegendAttributeValue"/>
  <field name="section" class="java.lang.Integer"/>
${["heading", "name", "sample", "picture"].map((name) => `  <field name="${name}" class="java.lang.String"/>`).join("\n")}
${legend}
  <title height="${height}">
${elements.join("\n")}
  </title>
  <detail>
${legendRows.join("\n")}
  </detail>
</jasperReport>
`;

  const isFirst = paper === "A4" && orientation === "portrait";
  const shared = (anchor: string, value: string): string => (isFirst ? `&${anchor} ${value}` : `*${anchor}`);
  const config = `  ${paper} ${orientation}: !template
    reportTemplate: ${file}
    tableData: legendDataSource
    attributes:
      title: ${shared("text", '!string { default: "" }')}
      subtitle: *text
      attribution: *text
      map: !map
        width: ${width}
        height: ${mapHeight}
        maxWidth: ${width}
        maxHeight: ${mapHeight}
        maxDpi: 600
        default: ${shared("trueScale", "{ dpi: 300, useGeodeticCalculations: true, useAdjustBounds: true }")}
      scalebar: !scalebar
        width: ${barWidth}
        height: ${barHeight}
        default:
          <<: ${shared("bar", `{ geodetic: true, intervals: 2, subIntervals: true, color: "${INK}", fontColor: "${INK}" }`)}
          align: right
          verticalAlign: top
          fontSize: ${pt(8)}
          barSize: ${pt(5)}
          labelDistance: ${pt(4)}
          padding: ${pt(3)}
          lineWidth: 1
      northArrow: !northArrow { size: ${arrowSize} }
      legend: ${shared("legend", "!legend { default: { name: Legend } }")}
      legendFromMap: ${shared("no", "!boolean { default: false }")}
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: ${columnWidth}, height: ${height - pt(100)}, sampleWidth: ${sampleWidth}, sampleHeight: ${sampleHeight} }
`;
  return { file, jrxml, config };
}

const layouts = (Object.keys(PAPERS) as (keyof typeof PAPERS)[]).flatMap((paper) => [
  design(paper, "portrait"),
  design(paper, "landscape"),
]);
for (const { file, jrxml } of layouts) writeFileSync(packageFile("templates/default", file), jrxml);
writeFileSync(
  packageFile("templates/default/config.yaml"),
  `outputFilename: map-\${yyyyMMdd}
pdfConfig: { title: Map }

styles:
  cities: styles/cities.json
  borders: styles/borders.json
  water: styles/water.json

templates:
${layouts.map(({ config }) => config).join("\n")}`,
);
