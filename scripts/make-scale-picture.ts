// Prints docs/scale.jpg: one sheet three ways, with circles that are all 300 km across on the ground.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import geographiclib from "geographiclib-geodesic";
import sharp from "sharp";
import { print } from "../src/index.js";
import { packageFile } from "../src/package-root.js";

const [WIDTH_PT, HEIGHT_PT, GAP_PT] = [200, 300, 10];
const PANELS = [
  { name: "nominal", title: "Nominal", fields: {} },
  { name: "centre", title: "True at the centre", fields: { useGeodeticCalculations: true } },
  { name: "throughout", title: "True throughout", fields: { sheetProjection: "auto" } },
];

function circle(longitudeDeg: number, latitudeDeg: number): object {
  const ring = Array.from({ length: 73 }, (_, step) => {
    const { lon2, lat2 } = geographiclib.Geodesic.WGS84.Direct(latitudeDeg, longitudeDeg, 5 * step, 150_000);
    return [lon2, lat2];
  });
  return { type: "Polygon", coordinates: [ring] };
}

const circles = {
  type: "geojson",
  geoJson: {
    crs: { properties: { name: "CRS:84" } },
    features: [46.4, 52, 57.6].map((latitudeDeg) => circle(11, latitudeDeg)),
  },
  style: {
    version: 2,
    "*": {
      symbolizers: [{ type: "polygon", fillColor: "#c2185b", fillOpacity: 0.25, strokeColor: "#c2185b" }],
    },
  },
};

const place = (panel: number, yPt: number, heightPt: number): string =>
  `x="${panel * (WIDTH_PT + GAP_PT)}" y="${yPt}" width="${WIDTH_PT}" height="${heightPt}"`;
const ratio = (name: string, which: string): string =>
  `String.format("1:%,.0f", $P{${name}MapContext}.get${which}TrueScaleDenominator())`;
const report = `<jasperReport name="scale" pageWidth="${3 * WIDTH_PT + 4 * GAP_PT}" pageHeight="${HEIGHT_PT + 60}"
  leftMargin="${GAP_PT}" rightMargin="${GAP_PT}" topMargin="4" bottomMargin="0">
  ${PANELS.map(({ name }) => `<parameter name="${name}MapSubReport"/><parameter name="${name}MapContext" class="java.lang.Object"/>`).join("")}
  <title height="${HEIGHT_PT + 56}">${PANELS.map(
    ({ name, title }, panel) => `
    <element kind="staticText" ${place(panel, 0, 18)} bold="true" fontSize="11"><text>${title}</text></element>
    <element kind="subreport" ${place(panel, 18, HEIGHT_PT)}><expression>$P{${name}MapSubReport}</expression></element>
    <element kind="textField" ${place(panel, HEIGHT_PT + 22, 30)} fontSize="9"><expression>
      "Centre " + ${ratio(name, "")} + "\\nSheet " + ${ratio(name, "Least")} + " to " + ${ratio(name, "Greatest")}
    </expression></element>`,
  ).join("")}</title>
</jasperReport>`;

const app = mkdtempSync(join(tmpdir(), "truescale-"));
try {
  cpSync(packageFile("templates/default"), app, { recursive: true });
  const styles = /^styles:\n( .*\n)+/m.exec(readFileSync(join(app, "config.yaml"), "utf8"))![0];
  const maps = PANELS.map(
    ({ name }) => `${name}Map: !map { width: ${WIDTH_PT}, height: ${HEIGHT_PT}, maxDpi: 200 }`,
  );
  const processors = PANELS.map(({ name }) => `!createMap { prefix: ${name} }`);
  writeFileSync(join(app, "scale.jrxml"), report);
  writeFileSync(
    join(app, "config.yaml"),
    `${styles}templates:\n  main: { reportTemplate: scale.jrxml, attributes: { ${maps.join(", ")} }, processors: [${processors.join(", ")}] }\n`,
  );
  const example = JSON.parse(readFileSync(join(app, "requestData.json"), "utf8")) as {
    attributes: { map: { layers: object[] } };
  };
  const view = {
    center: [1224514, 6800125],
    scale: 16_000_000,
    dpi: 180,
    layers: [circles, ...example.attributes.map.layers.slice(1)],
  };
  const attributes = Object.fromEntries(
    PANELS.map(({ name, fields }) => [`${name}Map`, { ...view, ...fields }]),
  );
  const { data } = await print({ config: app, spec: { layout: "main", attributes }, format: "png" });
  await sharp(data).jpeg({ quality: 80, mozjpeg: true }).toFile(packageFile("docs/scale.jpg"));
} finally {
  rmSync(app, { recursive: true });
}
