// A4 sheets of ground that neither program has seen, one at a time, from processes that are already running.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { median, type Check } from "../measure.js";
import { treeUsage } from "../processes.js";
import { withService } from "../service/running-service.js";
import { QGIS, requestFor, TRUESCALE, writeApp, type Stage } from "./contenders.js";
import { judge, measure, showResults, type Result } from "./race.js";
import { manySheets, type Work } from "./scene.js";

/** The first half only warms up. */
const SHEETS = manySheets(8, 5, 0);
const HALF = SHEETS.centres.length / 2;
const LEAST_RATIO = 4;

function fromService(work: Work, stage: Stage): Promise<Result> {
  writeApp(work, stage);
  return withService(stage.folder, {}, async (service) => {
    const output = join(stage.folder, "truescale.pdf");
    const seconds: number[] = [];
    let warmCpuSeconds = 0;
    for (const centre of work.centres) {
      if (seconds.length === HALF) warmCpuSeconds = treeUsage(service.pid).cpuSeconds;
      const body = requestFor({ ...work, centres: [centre] }, stage);
      const startMs = performance.now();
      const document = await service.call("/buildreport.pdf", body);
      seconds.push((performance.now() - startMs) / 1000);
      writeFileSync(output, document);
    }
    const { cpuSeconds, peakMiB } = treeUsage(service.pid);
    const wallSeconds = median(seconds.slice(HALF));
    return {
      name: "truescale",
      output,
      wallSeconds,
      cpuSeconds: (cpuSeconds - warmCpuSeconds) / HALF,
      peakMiB,
    };
  });
}

async function fromQgis(work: Work, stage: Stage): Promise<Result> {
  const output = join(stage.folder, "QGIS.pdf");
  const [program, ...args] = QGIS.commandFor(work, output, stage);
  const { stdout } = await promisify(execFile)(program, [...args, "--one-by-one"]);
  const rows = stdout
    .trim()
    .split("\n")
    .slice(HALF)
    .map((line) => line.split(" ").map(Number));
  const column = (index: number): number[] => rows.map((row) => row[index]!);
  return {
    name: "QGIS",
    output,
    wallSeconds: median(column(0)),
    cpuSeconds: median(column(1)),
    peakMiB: Math.max(...column(2)),
  };
}

export async function raceWarmSheet(stage: Stage): Promise<Check[]> {
  // The server makes or reads each tile when it is first asked for.
  await measure(TRUESCALE, SHEETS, stage, 1);
  const ours = await fromService(SHEETS, stage);
  const theirs = QGIS.isInstalled() ? [await fromQgis(SHEETS, stage)] : [];
  showResults(`One A4 to PDF from a warm process: the median of ${HALF}`, [ours, ...theirs]);
  return judge(ours, theirs, LEAST_RATIO);
}
