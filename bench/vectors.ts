// 100,000 styled features with 5,000 labels on A3 at 300 dpi, to PDF and to PNG, beside a QGIS layout export.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sharp from "sharp";
import { packageFile } from "../src/package-root.js";
import { DEBIAN_PYTHON, isInstalled, measureProcess, median, showChecks } from "./measure.js";
import { KINDS, writeTown, type Kind } from "./town-features.js";

const FEATURE_COUNT = 100_000;
const ROUNDS = 3;
/** Ten times the features may take this many times as long. */
const MOST_GROWTH = 11;
/** In levels of 255, between pictures reduced to a tenth. The two place labels and smooth edges differently. */
const MOST_MEAN_DIFFERENCE = 6;

const SHEET = {
  widthPt: 1190,
  heightPt: 842,
  dpi: 300,
  bbox: [0, 0, 11900, 8420],
  fontSize: 4,
  haloRadius: 0.6,
  labelRise: 4,
  points: ["#d7191c", "#2c7bb6", "#1a9641", "#7b3294"].map((color) => ({
    color,
    outline: "#ffffff",
    width: 0.4,
    size: 2.5,
  })),
  lines: ["#c9a227", "#888888", "#e07b39", "#5b8bb5"].map((color, index) => ({
    color,
    width: 0.3 + 0.1 * index,
  })),
  polygons: ["#cfe8b5", "#f3d9c0", "#c9dff0", "#e5d4ec"].map((color) => ({
    color,
    opacity: 0.7,
    outline: "#999999",
    width: 0.3,
  })),
};

function layerOf(kind: Kind): object {
  // Like MapFish Print, we add half a pixel to every stroke.
  const strokeWidth = (widthPt: number): number => widthPt - (0.5 * 72) / SHEET.dpi;
  const label = {
    type: "text",
    label: "[name]",
    fontFamily: "DejaVu Sans",
    fontSize: SHEET.fontSize,
    haloRadius: SHEET.haloRadius,
    haloColor: "#ffffff",
    labelAlign: "cm",
    labelYOffset: SHEET.labelRise,
  };
  const symbolizers = {
    points: SHEET.points.map(({ color, outline, width, size }) => [
      {
        type: "point",
        pointRadius: size / 2,
        fillColor: color,
        strokeColor: outline,
        strokeWidth: strokeWidth(width),
      },
      label,
    ]),
    lines: SHEET.lines.map(({ color, width }) => [
      {
        type: "line",
        strokeColor: color,
        strokeWidth: strokeWidth(width),
        strokeLinecap: "round",
        strokeLinejoin: "round",
      },
    ]),
    polygons: SHEET.polygons.map(({ color, opacity, outline, width }) => [
      {
        type: "polygon",
        fillColor: color,
        fillOpacity: opacity,
        strokeColor: outline,
        strokeWidth: strokeWidth(width),
      },
    ]),
  }[kind];
  const rules = symbolizers.map((list, index) => [`[class = ${index}]`, { symbolizers: list }]);
  return { type: "geojson", geoJson: `${kind}.json`, style: { version: 2, ...Object.fromEntries(rules) } };
}

export function writeVectorApp(folder: string, featureCount: number): void {
  const { widthPt, heightPt, dpi, bbox } = SHEET;
  mkdirSync(folder, { recursive: true });
  writeTown(folder, featureCount, bbox[2]!, bbox[3]!);
  writeFileSync(
    join(folder, "config.yaml"),
    `templates:
      A3: !template
        mapExport: true
        attributes: { map: !map { width: ${widthPt}, height: ${heightPt}, maxDpi: ${dpi} } }
        processors: [!createMap {}]`,
  );
  const map = { bbox, dpi, layers: KINDS.map(layerOf) };
  writeFileSync(join(folder, "request.json"), JSON.stringify({ layout: "A3", attributes: { map } }));
  writeFileSync(join(folder, "style.json"), JSON.stringify(SHEET));
}

/** QGIS gets a GeoPackage, which it reads far faster than the GeoJSON that we get. */
function writeGeoPackage(folder: string): string {
  const path = join(folder, "town.gpkg");
  for (const kind of KINDS)
    execFileSync("ogr2ogr", [
      "-append",
      "-a_srs",
      "EPSG:3857",
      "-nln",
      kind,
      path,
      join(folder, `${kind}.json`),
    ]);
  return path;
}

async function measure(
  command: string,
  args: string[],
  output: string,
  rounds = ROUNDS,
): Promise<Record<string, number>> {
  const usages = [];
  for (let round = 0; round < rounds; round++) usages.push(await measureProcess(command, [...args, output]));
  return {
    "wall s": median(usages.map(({ wallSeconds }) => wallSeconds)),
    "CPU s": Number(median(usages.map(({ cpuSeconds }) => cpuSeconds)).toFixed(2)),
    "peak MiB": Math.round(Math.max(...usages.map(({ peakMiB }) => peakMiB))),
    "file MB": Number((statSync(output).size / 1e6).toFixed(1)),
  };
}

async function meanDifference(...files: [string, string]): Promise<number> {
  const [a, b] = await Promise.all(
    files.map(async (file) => {
      const onWhite = await sharp(file).flatten({ background: "white" }).toBuffer();
      return sharp(onWhite).resize(496, 351, { fit: "fill" }).raw().toBuffer();
    }),
  );
  return a!.reduce((sum, value, index) => sum + Math.abs(value - b![index]!), 0) / a!.length;
}

/** Returns whether every target was met. */
export async function benchVectors(): Promise<boolean> {
  if (
    !isInstalled("time") ||
    !isInstalled("ogr2ogr") ||
    spawnSync(DEBIAN_PYTHON, ["-c", "import qgis"]).status !== 0
  ) {
    console.log(
      "The vector benchmark needs: apt-get install time gdal-bin python3-qgis qgis-providers fonts-dejavu-core",
    );
    return false;
  }
  const folder = mkdtempSync(join(tmpdir(), "truescale-bench-"));
  try {
    const [town, city] = [join(folder, "town"), join(folder, "city")];
    writeVectorApp(town, FEATURE_COUNT);
    writeVectorApp(city, 10 * FEATURE_COUNT);
    const peer = [
      packageFile("bench/peers/qgis-vectors.py"),
      writeGeoPackage(town),
      join(town, "style.json"),
    ];
    const print = (app: string): string[] => [
      packageFile("dist/cli/main.js"),
      "print",
      "--config",
      app,
      "--spec",
      join(app, "request.json"),
      "--output",
    ];

    const table: Record<string, Record<string, number>> = {};
    const checks: [boolean, string][] = [];
    for (const format of ["pdf", "png"]) {
      const ours = await measure(process.execPath, print(town), join(folder, `truescale.${format}`));
      const theirs = await measure(DEBIAN_PYTHON, peer, join(folder, `qgis.${format}`));
      const tenfold = await measure(process.execPath, print(city), join(folder, `tenfold.${format}`), 1);
      Object.assign(table, {
        [`${format}, truescale`]: ours,
        [`${format}, QGIS`]: theirs,
        [`${format}, ten times the features`]: tenfold,
      });
      const [ratio, growth] = [theirs, tenfold].map((other) => other["wall s"]! / ours["wall s"]!) as [
        number,
        number,
      ];
      checks.push(
        [ratio > 1, `${format}: ${ratio.toFixed(1)} times as fast as QGIS (target: over 1)`],
        [
          growth <= MOST_GROWTH,
          `${format}: ten times the features take ${growth.toFixed(1)} times as long (limit: ${MOST_GROWTH})`,
        ],
      );
    }
    const difference = await meanDifference(join(folder, "truescale.png"), join(folder, "qgis.png"));
    checks.push([
      difference < MOST_MEAN_DIFFERENCE,
      `the pictures differ by ${difference.toFixed(1)} of 255 on average (limit: ${MOST_MEAN_DIFFERENCE})`,
    ]);

    console.log(
      `\n${FEATURE_COUNT} features on A3 at ${SHEET.dpi} dpi: median time and highest peak of ${ROUNDS} runs`,
    );
    console.table(table);
    return showChecks(checks);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
