// Writes the atlas app's config.yaml and its two templates from one design.
// Usage: npx tsx scripts/make-atlas-layouts.ts
import { writeFileSync } from "node:fs";
import { packageFile } from "../src/package-root.js";

type Box = readonly [x: number, y: number, width: number, height: number];

/** In points, inside the page's margins. */
interface Design {
  readonly page: readonly [width: number, height: number];
  readonly map: Box;
  readonly heading: Box;
  readonly locator: Box;
  readonly scale: Box;
  readonly credits: Box;
}

const DESIGNS: Readonly<Record<string, Design>> = {
  landscape: {
    page: [842, 595],
    map: [16, 16, 596, 523],
    heading: [640, 16, 156, 130],
    locator: [640, 260, 156, 136],
    scale: [640, 410, 156, 76],
    credits: [640, 499, 156, 40],
  },
  portrait: {
    page: [595, 842],
    map: [16, 16, 523, 626],
    heading: [16, 666, 176, 120],
    locator: [383, 666, 156, 120],
    scale: [208, 666, 156, 76],
    credits: [208, 746, 156, 40],
  },
};
const PAGE_MARGIN_PT = 20;
/** Around the map, for the neighbours' names. */
const BORDER_PT = 16;
const ARROW_PT = 34;
const BAR_HEIGHT_PT = 26;
const [INK, MUTED, ACCENT, RULE] = ["#1F2933", "#52606D", "#1F5F8B", "#CBD2D9"];

/** A title page reads parameters, and a sheet reads fields of the same names. */
type Scope = "$P" | "$F";

const tag = (name: string, java: string): string => `<${name}><![CDATA[${java}]]></${name}>`;

function element(
  kind: string,
  [x, y, width, height]: Box,
  attributes: string,
  ...children: string[]
): string {
  const start = `<element kind="${kind}" x="${x}" y="${y}" width="${width}" height="${height}"${attributes && ` ${attributes}`}>`;
  return [start, ...children.map((child) => `  ${child}`), "</element>"].join("\n");
}

const text = (style: string, box: Box, java: string, more = "", ...children: string[]): string =>
  element(
    "textField",
    box,
    `style="${style}" textAdjust="ScaleFont"${more && ` ${more}`}`,
    tag("expression", java),
    ...children,
  );
/** It has no text, and stands at the corner so that a viewer opens the page at its top. */
const bookmark = (java: string): string =>
  text("note", [0, 0, BORDER_PT, BORDER_PT], '""', 'bookmarkLevel="1"', tag("anchorNameExpression", java));
const graphic = (box: Box, java: string): string => element("subreport", box, "", tag("expression", java));
const framed = (box: Box, java: string): string[] => [
  graphic(box, java),
  element("rectangle", box, 'mode="Transparent"', `<pen lineWidth="0.6" lineColor="${INK}"/>`),
];
const bar = (box: Box, color: string): string =>
  element("rectangle", box, `backcolor="${color}"`, '<pen lineWidth="0"/>');

/** Rows of a block: each is so far from its top, and so high. */
const rowsOf =
  ([x, y, width]: Box) =>
  (top: number, height: number): Box => [x, y + top, width, height];

function scaleBlock(box: Box, scope: Scope): string[] {
  const [x, y, width] = box;
  const [context, isTrue] = [`${scope}{mapContext}`, `${scope}{map}.useGeodeticCalculations`];
  const denominator = `(${isTrue} ? ${context}.getScale().getDenominator() : ${context}.getGeodeticScaleDenominator())`;
  const drift = `Math.max(${context}.getGreatestTrueScaleDenominator() / ${denominator} - 1, 1 - ${context}.getLeastTrueScaleDenominator() / ${denominator})`;
  const textWidth = width - ARROW_PT - 4;
  return [
    text("scale", [x, y, textWidth, 16], `String.format($P{REPORT_LOCALE}, "1:%,.0f", ${denominator})`),
    text(
      "note",
      [x, y + 17, textWidth, 20],
      `String.format($P{REPORT_LOCALE}, "True within %.2f%% all over the map, on A4 paper at 100%%", Math.max(Math.ceil(${drift} * 10000), 1) / 100)`,
    ),
    graphic([x + width - ARROW_PT, y, ARROW_PT, ARROW_PT], `${scope}{northArrowSubReport}`),
    graphic([x, y + 44, width, BAR_HEIGHT_PT], `${scope}{scalebarSubReport}`),
  ];
}

function creditsBlock(box: Box): string[] {
  const row = rowsOf(box);
  return [
    text("note", row(0, 22), "$P{attribution}", 'vTextAlign="Bottom"'),
    element("line", row(26, 1), "", `<pen lineWidth="0.5" lineColor="${RULE}"/>`),
    text("folio", row(29, 11), '"Page " + $V{PAGE_NUMBER} + " of " + ($F{sheetCount} + 1)'),
  ];
}

/** Each name is a link to its sheet, which has the index before it. */
function neighbours([x, y, width, height]: Box): string[] {
  const [length, depth] = [120, BORDER_PT - 2];
  const [middleX, middleY] = [x + Math.round((width - length) / 2), y + Math.round((height - length) / 2)];
  const sides: [side: string, box: Box, arrow: string, rotation: string][] = [
    ["top", [middleX, y - BORDER_PT, length, depth], "▲", "None"],
    ["left", [x - BORDER_PT, middleY, depth, length], "▲", "Left"],
    ["right", [x + width + 2, middleY, depth, length], "▲", "Right"],
    ["bottom", [middleX, y + height + 2, length, depth], "▼", "None"],
  ];
  return sides.map(([side, box, arrow, rotation]) =>
    text(
      "neighbour",
      box,
      `"${arrow} " + $F{${side}Name}`,
      `rotation="${rotation}" linkType="LocalPage"`,
      tag("printWhenExpression", `!$F{${side}Name}.isEmpty()`),
      tag("hyperlinkPageExpression", `((Integer) $F{${side}}) + 2`),
    ),
  );
}

function indexPage({ map, heading, locator, scale, credits }: Design): string[] {
  const [row, key] = [rowsOf(heading), rowsOf(locator)];
  return [
    ...framed(map, "$P{mapSubReport}"),
    bar(row(0, 3), ACCENT),
    bookmark('"Index"'),
    text("title", row(8, 62), "$P{title}"),
    text("subtitle", row(74, 46), "$P{subtitle}"),
    bar(locator, "#EEF3F7"),
    text("count", key(locator[3] / 2 - 38, 52), '"" + $F{sheetCount}'),
    text(
      "subtitle",
      key(locator[3] / 2 + 14, 16),
      '$F{sheetCount} == 1 ? "sheet" : "sheets"',
      'hTextAlign="Center"',
    ),
    ...scaleBlock(scale, "$P"),
    ...creditsBlock(credits),
  ];
}

function sheetPage({ map, heading, locator, scale, credits }: Design): string[] {
  const row = rowsOf(heading);
  return [
    ...framed(map, "$F{mapSubReport}"),
    ...neighbours(map),
    bar(row(0, 3), ACCENT),
    text("series", row(10, 16), "$P{title}"),
    bookmark("$F{sheetName}"),
    text("sheet", row(28, 54), "$F{sheetName}"),
    text("subtitle", row(84, 16), '"Sheet " + $F{sheetNumber} + " of " + $F{sheetCount}'),
    ...framed(locator, "$F{overviewMapSubReport}"),
    ...scaleBlock(scale, "$F"),
    ...creditsBlock(credits),
  ];
}

const MAP_VALUES = [
  ["map", "org.mapfish.print.attribute.map.MapAttribute$MapAttributeValues"],
  ["mapContext", "org.mapfish.print.attribute.map.MapfishMapContext"],
  ["mapSubReport"],
  ["scalebarSubReport"],
  ["northArrowSubReport"],
];
const SIDES = ["left", "right", "top", "bottom"];

function jrxml(name: string, design: Design): string {
  const [pageWidth, pageHeight] = design.page;
  const [width, height] = [pageWidth - 2 * PAGE_MARGIN_PT, pageHeight - 2 * PAGE_MARGIN_PT];
  const margins = SIDES.map((side) => `${side}Margin="${PAGE_MARGIN_PT}"`).join(" ");
  const declared = (role: string, values: string[][]): string =>
    values
      .map(([name, type = "java.lang.String"]) => `  <${role} name="${name}" class="${type}"/>`)
      .join("\n");
  const indented = (elements: string[], depth: number): string =>
    elements.join("\n").replace(/^/gm, "  ".repeat(depth));
  const fields = [
    ...MAP_VALUES,
    ["overviewMapSubReport"],
    ["sheetName"],
    ["sheetNumber", "java.lang.Integer"],
    ["sheetCount", "java.lang.Integer"],
    // On a sheet of a feature, a property may have the name of a side.
    ...SIDES.flatMap((side) => [[side, "java.lang.Object"], [`${side}Name`]]),
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>
<jasperReport name="atlas_${name}" language="java" pageWidth="${pageWidth}" pageHeight="${pageHeight}" columnWidth="${width}" ${margins} titleNewPage="true">
  <style name="base" default="true" fontName="Liberation Sans" forecolor="${INK}" blankWhenNull="true"/>
  <style name="title" style="base" fontSize="26" bold="true" vTextAlign="Middle"/>
  <style name="subtitle" style="base" fontSize="10" forecolor="${MUTED}"/>
  <style name="series" style="base" fontSize="11" bold="true" forecolor="${ACCENT}"/>
  <style name="sheet" style="base" fontSize="22" bold="true" vTextAlign="Middle">
    <conditionalStyle fontSize="44">
      ${tag("conditionExpression", "$F{sheetName}.length() <= 4")}
    </conditionalStyle>
  </style>
  <style name="count" style="base" fontSize="44" bold="true" forecolor="${ACCENT}" hTextAlign="Center"/>
  <style name="neighbour" style="base" fontSize="9" bold="true" forecolor="${ACCENT}" hTextAlign="Center" vTextAlign="Middle"/>
  <style name="scale" style="base" fontSize="13" bold="true"/>
  <style name="note" style="base" fontSize="7" forecolor="${MUTED}"/>
  <style name="folio" style="base" fontSize="8" bold="true"/>
${declared("parameter", [["title"], ["subtitle"], ["attribution"], ...MAP_VALUES])}
${declared("field", fields)}
  <title height="${height}">
${indented(indexPage(design), 2)}
  </title>
  <detail>
    <band height="${height}" splitType="Prevent">
${indented(sheetPage(design), 3)}
    </band>
  </detail>
</jasperReport>
`;
}

function layout(name: string, { map, locator, scale }: Design, isFirst: boolean): string {
  const shared = (anchor: string, value: string): string => (isFirst ? `&${anchor} ${value}` : `*${anchor}`);
  const scalebar = `!scalebar
        width: ${scale[2]}
        height: ${BAR_HEIGHT_PT}
        default: { geodetic: true, intervals: 2, subIntervals: true, color: "${INK}", fontColor: "${INK}", verticalAlign: top, fontSize: 7, barSize: 4, labelDistance: 4, padding: 0, lineWidth: 1 }`;
  const processors = `
      - !createMapPages {}
      - !createMap {} # the index
      - !createScalebar {}
      - !createNorthArrow {}
      - !createDataSource
        copyAttributes: [overviewMap, scalebar, northArrow]
        processors: [!createMap {}, !createOverviewMap {}, !createScalebar {}, !createNorthArrow {}]`;
  return `  A4 ${name}: !template
    reportTemplate: A4-${name}.jrxml
    tableData: jrDataSource
    attributes:
      title: ${shared("title", "!string { default: Atlas }")}
      subtitle: ${shared("text", '!string { default: "" }')}
      attribution: *text
      map: !map
        width: ${map[2]}
        height: ${map[3]}
        maxWidth: ${map[2]}
        maxHeight: ${map[3]}
        maxDpi: 600
        default: ${shared("trueScale", "{ dpi: 200, useGeodeticCalculations: true, useAdjustBounds: true }")}
      paging: ${shared("paging", "!paging\n        default: { readingOrder: true, overlap: 20, renderPagingOverview: true, pagingOverviewStyle: index, zoomToSheets: true }")}
      overviewMap: !overviewMap
        width: ${locator[2]}
        height: ${locator[3]}
        maxDpi: 600
        zoomFactor: 16
        style: locator-sheet
        default: { rotation: 0 }
      scalebar: ${shared("scalebar", scalebar)}
      northArrow: ${shared("arrow", `!northArrow { size: ${ARROW_PT} }`)}
    processors: ${isFirst ? `&processors${processors}` : "*processors"}
`;
}

const STYLES = [
  "index",
  "locator-sheet",
  "highlight",
  "cities",
  "water",
  "country-names",
  "borders",
  "land",
  "countries",
];

const designs = Object.entries(DESIGNS);
for (const [name, design] of designs)
  writeFileSync(packageFile("templates/atlas", `A4-${name}.jrxml`), jrxml(name, design));
writeFileSync(
  packageFile("templates/atlas/config.yaml"),
  `outputFilename: atlas-\${yyyyMMdd}
pdfConfig: { title: Atlas }

styles:
${STYLES.map((name) => `  ${name}: styles/${name}.json`).join("\n")}

templates:
${designs.map(([name, design], index) => layout(name, design, index === 0)).join("\n")}`,
);
