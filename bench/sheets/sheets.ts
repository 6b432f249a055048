// Large sheets and atlases from a loopback tile server, beside QGIS and GDAL.
import type { Check } from "../measure.js";
import { GDAL, QGIS, TRUESCALE, type Stage } from "./contenders.js";
import { measure, MOST_PEAK_MIB, race, showResults } from "./race.js";
import { manySheets, oneSheet } from "./scene.js";
import type { StagedPart } from "./staging.js";
import type { TileServer } from "./tile-server.js";
import { raceWarmSheet } from "./warm-sheet.js";

const OVERLAP = 0.1;
const LATENCY_MS = 50;
/** Of the time that the latency would add if 10 tiles were fetched at a time, and nothing else were done meanwhile. */
const MOST_LATENCY_SHARE = 0.15;

async function flatMemory(stage: Stage): Promise<Check[]> {
  const results = [
    { ...(await measure(TRUESCALE, manySheets(40, 25, OVERLAP), stage, 1)), name: "1,000 A4 sheets to PDF" },
    {
      ...(await measure(TRUESCALE, oneSheet("png", 600, 45), stage, 1)),
      name: "A0 at 600 dpi, rotated 45°, to PNG",
    },
  ];
  showResults("Larger work, whose times include the making of its tiles", results);
  return results.map(({ name, peakMiB }) => [
    peakMiB < MOST_PEAK_MIB,
    `${name}: ${peakMiB.toFixed(0)} MiB (limit: ${MOST_PEAK_MIB})`,
  ]);
}

async function withLatency(stage: Stage, server: TileServer): Promise<Check[]> {
  const checks: Check[] = [];
  for (const format of ["png", "pdf"] as const) {
    server.requestCount = 0;
    await measure(TRUESCALE, oneSheet(format), stage, 1);
    const serialSeconds = (server.requestCount * LATENCY_MS) / 10 / 1000;
    const near = await measure(TRUESCALE, oneSheet(format), stage);
    server.latencyMs = LATENCY_MS;
    const far = await measure(TRUESCALE, oneSheet(format), stage).finally(() => (server.latencyMs = 0));
    showResults(`A0 to ${format.toUpperCase()}`, [
      { ...near, name: "no latency" },
      { ...far, name: `${LATENCY_MS} ms a tile` },
    ]);
    const [added, limit] = [far.wallSeconds - near.wallSeconds, MOST_LATENCY_SHARE * serialSeconds];
    checks.push([
      added <= limit,
      `${format}: latency adds ${added.toFixed(2)} s (limit: ${limit.toFixed(2)})`,
    ]);
  }
  return checks;
}

const atlas = (overlay?: "zones" | "glass") => manySheets(10, 10, OVERLAP, overlay);

export const SHEET_PARTS: Record<string, StagedPart> = {
  a0: (stage) => race("A0 to PNG", oneSheet("png"), [GDAL, QGIS], 8, stage),
  "a0-pdf": (stage) => race("A0 to PDF", oneSheet("pdf"), [GDAL, QGIS], 4, stage),
  atlas: (stage) => race("100 A4 sheets to one PDF", atlas(), [QGIS], 5, stage),
  overlay: (stage) =>
    race("The same, under a reprojected layer at half opacity", atlas("zones"), [QGIS], 4, stage),
  glass: (stage) =>
    race("The same, under a reprojected layer of tiles with alpha", atlas("glass"), [QGIS], 4, stage),
  warm: raceWarmSheet,
  latency: withLatency,
  memory: flatMemory,
};
