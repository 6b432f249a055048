// Whether what the service holds levels off over many jobs.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { median, type Check } from "../measure.js";
import { treeUsage } from "../processes.js";
import { requestFor, writeApp, type Stage } from "../sheets/contenders.js";
import { manySheets } from "../sheets/scene.js";
import { withService, type Service } from "./running-service.js";

const JOB_COUNT = 2000;
const CLIENTS = 4;
const JOBS_A_SAMPLE = 10;
const KEEP_SECONDS = 5;
/** From the second quarter of the jobs to the last. What grew with every job would be 2.3 times as much. */
const MOST_GROWTH = 1.15;

const SHEETS = manySheets(8, 5, 0);
const FORMATS = ["pdf", "png", "pdf", "jpg"];

type Sample = Record<"memory MiB" | "threads" | "open files" | "disk MB", number>;

function bytesAt(path: string): number {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return stats.size;
    return readdirSync(path).reduce((sum, name) => sum + bytesAt(join(path, name)), 0);
  } catch (thrown) {
    // Its job ended while it was being read.
    if ((thrown as NodeJS.ErrnoException).code === "ENOENT") return 0;
    throw thrown;
  }
}

function sampleOf({ pid, data }: Service): Sample {
  const { residentMiB, threads, openFiles } = treeUsage(pid);
  return { "memory MiB": residentMiB, threads, "open files": openFiles, "disk MB": bytesAt(data) / 1e6 };
}

async function runJobs(service: Service, stage: Stage): Promise<Sample[]> {
  const samples: Sample[] = [];
  let next = 0;
  const client = async (): Promise<void> => {
    for (let index = next++; index < JOB_COUNT; index = next++) {
      const centres = [SHEETS.centres[index % SHEETS.centres.length]!];
      const request = JSON.parse(requestFor({ ...SHEETS, centres }, stage));
      request.attributes.map.dpi = 72;
      const ref = await service.submit("default", FORMATS[index % FORMATS.length]!, JSON.stringify(request));
      await service.finished(ref);
      await service.call(`/report/${ref}`);
      if (index % JOBS_A_SAMPLE === 0) samples.push(sampleOf(service));
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return samples;
}

export async function overManyJobs(stage: Stage): Promise<Check[]> {
  writeApp(SHEETS, stage);
  const startMs = performance.now();
  const settings = { TRUESCALE_KEEP_RESULTS: String(KEEP_SECONDS) };
  const samples = await withService(stage.folder, settings, (service) => runJobs(service, stage));
  const names = Object.keys(samples[0]!) as (keyof Sample)[];
  const quarters = [0, 1, 2, 3].map((index) => {
    const part = samples.slice((index * samples.length) / 4, ((index + 1) * samples.length) / 4);
    return Object.fromEntries(names.map((name) => [name, Math.round(median(part.map((one) => one[name])))]));
  });
  const seconds = ((performance.now() - startMs) / 1000).toFixed(0);
  console.log(
    `\n${JOB_COUNT} A4 sheets at 72 dpi from ${CLIENTS} clients in ${seconds} s: medians of each quarter`,
  );
  console.table(quarters);
  return names.map((name) => {
    const growth = quarters[3]![name]! / quarters[1]![name]!;
    return [
      growth <= MOST_GROWTH,
      `${name}: ${growth.toFixed(2)} times the second quarter's (limit: ${MOST_GROWTH})`,
    ];
  });
}
