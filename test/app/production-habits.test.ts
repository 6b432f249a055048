// What the configs of apps in production do, beyond the manual's examples.
import { describe, expect, test } from "vitest";
import { roundedDenominator } from "../../src/app/processors/map-context.js";
import { print } from "../../src/index.js";
import { box, failureOf, feature, folderWith, printMap, vectorLayer } from "../support/apps.js";
import { readPdf, solidPng } from "../support/pictures.js";
import {
  element,
  expression,
  jrxml,
  printReport,
  reportTexts,
  textField,
  title,
} from "../support/reports.js";

const ARROW = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 6 6"><path d="M2 0h2v6h-2z"/></svg>';
const SOURCE = "net.sf.jasperreports.engine.JRDataSource";
const declared = (tag: string, classes: Record<string, string>) =>
  Object.entries(classes)
    .map(([name, className]) => `<${tag} name="${name}" class="${className}"/>`)
    .join("");

describe("an extract with a map for each topic", () => {
  const config = `---
throwErrorOnExtraParameters: false
resourceBundle: Texts
defaultToSvg: true
templates:
  1 A4 portrait: !template
    reportTemplate: parts.jrxml
    outputFilename: \${yyyyMMddhhmmss}_extract
    allowTransparency: false
    attributes:
      note: !string &optional
        default: ''
      year : !string
        default: 0
      isDraft:
        !boolean &flag
        default: True
      topics: !datasource
        default: []
        attributes:
          heading: *optional
          heading: !string {}
          laws: !datasource
            default: []
            attributes: { name: *optional }
          baseLayers: !staticLayers {}
          map: &map !map
            maxDpi: 254
            dpiSuggestions: [254, 72]
            width: 100
            height: 50
            default:
              projection: "EPSG:2056"
              dpi: 72
              zoomToFeatures: { minScale: 0, minMargin: 10 }
      map: !map
        <<: *map
        height: 60
      northArrow: !northArrow
        size: 17
        default: { graphic: "file:///north.svg", backgroundColor: "rgba(255, 255, 255, 200)" }
      scalebar: !scalebar
        width: 100
        height: 15
        default: { fontSize: 6, align: "center", padding: 2, lineWidth: 1, renderAsSvg: true, geodetic: true }
      features: !features {}
      outline: !staticLayers
        default:
          layers:
          - type: geoJson
      style: !style
        default:
          style:
            version: 2
            '*':
              symbolizers:
              - { type: polygon, fillColor: "#000000", strokeWidth: 0 }
    processors:
    - !reportBuilder # a comment
      directory: '.'
    - !configureHttpRequests
      httpProcessors:
      - !mapUri
        mapping:
          (https?)://localhost:6543/(.*) : "http://maps.invalid/$2"
    - &outline !addOverlayLayers
      inputMapper: { outline: staticLayers }
    - !setStyle {}
    - !setFeatures {}
    - !createMap {}
    - !createNorthArrow {}
    - !createScalebar {}
    - !createDataSource
      copyAttributes: [outline, style, features]
      inputMapper: { topics: datasource }
      outputMapper: { jrDataSource: topicRecords }
      processors:
      - !reportBuilder { directory: '.' }
      - !createDataSource { processors: [], inputMapper: { laws: datasource }, outputMapper: { jrDataSource: lawRecords } }
      - *outline
      - !addBackgroundLayers { inputMapper: { baseLayers: staticLayers } }
      - !setStyle {}
      - !setFeatures {}
      - !createMap {}
`;
  const passed = (name: string, java: string) => `<parameter name="${name}">${expression(java)}</parameter>`;
  const parts = jrxml(
    `<property name="net.sf.jasperreports.export.pdf.tagged" value="true"/>
     ${declared("parameter", { topicRecords: SOURCE, year: "java.lang.String", SUBREPORT_DIR: "java.lang.String" })}
     <group name="all"><groupHeader><part><component kind="subreportPart">
       ${passed("REPORT_DATA_SOURCE", "$P{topicRecords}")}${passed("year", "$P{year}")}
       ${passed("REPORT_CONNECTION", "$P{REPORT_CONNECTION}")}${passed("REPORT_RESOURCE_BUNDLE", "$P{REPORT_RESOURCE_BUNDLE}")}
       ${expression('$P{SUBREPORT_DIR} + "/topic.jasper"')}
     </component></part></groupHeader></group>`,
    'sectionType="Part"',
  );
  const noLaws = '$F{lawRecords} instanceof net.sf.jasperreports.engine.JREmptyDataSource ? "none" : "some"';
  const topic = jrxml(
    `<parameter name="year"/><parameter name="neverGiven" class="no.such.Class"/><field name="heading"/><field name="mapSubReport"/>${declared("field", { lawRecords: SOURCE })}
     <detail><band height="200">
       ${textField([0, 0, 200, 20], `String.format($R{heading}, $F{heading}, $P{year}, ${noLaws})`)}
       ${element("subreport", [0, 100, 100, 50], 'overflowType="NoStretch"', expression("$F{mapSubReport}"))}
     </band></detail>`,
  );

  test("prints each topic, zoomed to the parcel", async () => {
    const files = { "config.yaml": config, "parts.jrxml": parts, "topic.jrxml": topic, "north.svg": ARROW };
    const parcel = feature("Polygon", [box(2_600_000, 1_200_000, 2_600_100, 1_200_100)]);
    const baseLayers = { layers: [] };
    const { data, warnings } = await print({
      config: folderWith({ ...files, "Texts.properties": "heading=%s-%s-%s" }),
      format: "pdf",
      spec: {
        layout: "1 A4 portrait",
        lang: "rm",
        attributes: {
          unknown: 1,
          features: { features: { type: "FeatureCollection", features: [parcel] } },
          topics: [
            { heading: "Noise", baseLayers, laws: [{ name: "Act" }] },
            { heading: "Water", baseLayers, unknown: 1 },
          ],
        },
      },
    });
    const pages = await readPdf(data);
    expect(pages.map(({ text }) => text)).toEqual(["Noise-0-some", "Water-0-none"]);
    // A square, as high as the map less two margins: 30 pt.
    for (const page of pages) expect(page.inkIn(0, 100, 100, 150).amount / 900).toBeCloseTo(1, 1);
    expect(warnings).toEqual([]);
  });
});

test("zoomToFeatures without a least scale cannot show a single point", async () => {
  const map = {
    bbox: null,
    zoomToFeatures: { minScale: 0 },
    layers: [vectorLayer([feature("Point", [5, 5])])],
  };
  expect(await failureOf(printMap(map))).toMatch(
    /^attributes.map.zoomToFeatures.minScale: a view of one point/,
  );
});

// JasperReports 7.0.7 prints the same two.
test("an exclude.key without a value names the key itself, and spares empty keys", async () => {
  const exclusion = (name: string, value: string) =>
    `<property name="net.sf.jasperreports.export.pdf.exclude.key.${name}" value="${value}"/>`;
  const texts = ["", "Gone", "Named", "x"].map((key, row) =>
    textField([0, row * 20, 99, 20], `"[${key}]"`, `key="${key}"`),
  );
  const [text] = await reportTexts(jrxml(exclusion("Gone", "") + exclusion("x", "Named") + title(...texts)));
  expect(text.replace(/\s/g, "")).toBe("[][x]");
});

test("a scale that is measured a hair under 1:12500 rounds as 1:12500 does", () => {
  expect([12500, 12499.999999999996, 12499.9].map(roundedDenominator)).toEqual([13000, 13000, 12000]);
});

test("a template can call every method of the values that it is given", async () => {
  const calls = {
    "$P{requestHeaders}.getHeaders().isEmpty()": "true",
    ...Object.fromEntries(
      ["Title", "Author", "Subject", "KeywordsAsString"].map((name) => [
        `$P{pdfConfig}.get${name}().length()`,
        "0",
      ]),
    ),
    "$P{pdfConfig}.getCreator()": "truescale",
    "$P{table}.data[0].getString(0)": "7",
    "$P{tableDataSource}.getRecordCount()": "1",
    "$P{legendDataSource}.getRecordCount()": "2",
    "$P{legend}.name": "Roads",
  };
  const names = [...new Set(Object.keys(calls).map((java) => /\{(\w+)/.exec(java)![1]))];
  const report = jrxml(
    declared("parameter", Object.fromEntries(names.map((name) => [name, "java.lang.Object"]))) +
      title(textField([0, 0, 200, 200], Object.keys(calls).join(' + "," + '), 'fontSize="6"')),
  );
  const { data } = await printReport(report, "pdf", {
    attributes: "table: !table {}, legend: !legend {}",
    processors: "!prepareTable {}, !prepareLegend {}",
    values: { table: { columns: ["a"], data: [[7]] }, legend: { name: "Roads", icons: ["file://a.png"] } },
    files: { "a.png": await solidPng(4, 4, [255, 0, 0]) },
  });
  expect((await readPdf(data))[0].text).toBe(Object.values(calls).join());
});

test.each(["absent", "report.jrxml"])(
  "!reportBuilder warns that %s is no folder of the app",
  async (name) => {
    const processors = `!reportBuilder { directory: ${name} }`;
    const { warnings } = await printReport(jrxml(title(textField([0, 0, 99, 20], "1"))), "pdf", {
      processors,
    });
    expect(warnings).toEqual([expect.stringContaining(`!reportBuilder: the app has no folder "${name}"`)]);
  },
);
