// How the service answers while it is full of large jobs.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { quantile, type Check } from "../measure.js";
import { treeUsage } from "../processes.js";
import { requestFor, TRUESCALE, writeApp, type Stage } from "../sheets/contenders.js";
import { measure } from "../sheets/race.js";
import { manySheets, oneSheet, type Work } from "../sheets/scene.js";
import { writeVectorApp } from "../vectors.js";
import { withService, type Service } from "./running-service.js";

const A0_COUNT = 6;
const FEATURE_COUNT = 100_000;
/** Less than the jobs would take all at once. */
const BUDGET_MIB = 1500;
const MOST_STATUS_MS = 50;
const STATUS_INTERVAL_MS = 10;
const MEMORY_INTERVAL_MS = 100;

const A0 = oneSheet("png");
const A4 = manySheets(1, 1, 0);
const ATLAS = manySheets(10, 10, 0.1, "glass");

function appFor(name: string, work: Work, stage: Stage): string {
  const folder = join(stage.folder, name);
  mkdirSync(folder);
  writeApp(work, { ...stage, folder });
  return requestFor(work, stage);
}

/** With the features inside, as a web map sends them. */
function vectorRequest(folder: string): string {
  writeVectorApp(folder, FEATURE_COUNT);
  return readFileSync(join(folder, "request.json"), "utf8").replace(/"(\w+\.json)"/g, (_all, name: string) =>
    readFileSync(join(folder, name), "utf8"),
  );
}

async function statusTimesMs(service: Service, refs: readonly string[]): Promise<number[]> {
  const [unfinished, timesMs] = [[...refs], [] as number[]];
  for (let ref = unfinished.shift(); ref; ref = unfinished.shift()) {
    const startMs = performance.now();
    if (!(await service.isDone(ref))) unfinished.push(ref);
    timesMs.push(performance.now() - startMs);
    await sleep(STATUS_INTERVAL_MS);
  }
  return timesMs;
}

export async function underLargeJobs(stage: Stage): Promise<Check[]> {
  // The server makes or reads each tile when it is first asked for.
  await measure(TRUESCALE, A0, stage, 1);
  const apps = { ...stage, folder: join(stage.folder, "apps") };
  const vectors = vectorRequest(join(apps.folder, "town"));
  const sheet = appFor("a0", A0, apps);
  return withService(apps.folder, { TRUESCALE_MEMORY_MIB: String(BUDGET_MIB) }, async (service) => {
    const idleMiB = treeUsage(service.pid).residentMiB;
    let peakMiB = 0;
    const watch = setInterval(
      () => (peakMiB = Math.max(peakMiB, treeUsage(service.pid).residentMiB)),
      MEMORY_INTERVAL_MS,
    ).unref();
    const startMs = performance.now();
    const refs = await Promise.all(
      Array.from({ length: A0_COUNT }, () => service.submit("a0", "png", sheet)),
    );
    const [timesMs] = await Promise.all([
      statusTimesMs(service, refs),
      service.submit("town", "pdf", vectors).then(service.finished),
    ]);
    clearInterval(watch);
    const seconds = (performance.now() - startMs) / 1000;
    console.log(
      `\n${A0_COUNT} A0 sheets and a request of ${(vectors.length / 1e6).toFixed(0)} MB at once: ${seconds.toFixed(1)} s`,
    );
    const [middle, high, highest] = [0.5, 0.99, 1].map((share) => quantile(timesMs, share).toFixed(1));
    console.table({
      status: { calls: timesMs.length, "median ms": middle, "99% ms": high, "most ms": highest },
    });
    return [
      [Number(high) <= MOST_STATUS_MS, `99% of status calls take ${high} ms (limit: ${MOST_STATUS_MS})`],
      [
        peakMiB - idleMiB <= BUDGET_MIB,
        `the jobs add ${(peakMiB - idleMiB).toFixed(0)} MiB to the idle service's ${idleMiB.toFixed(0)} (budget: ${BUDGET_MIB})`,
      ],
    ];
  });
}

export async function behindAtlases(stage: Stage): Promise<Check[]> {
  await measure(TRUESCALE, ATLAS, stage, 1);
  const apps = { ...stage, folder: join(stage.folder, "apps") };
  mkdirSync(apps.folder);
  const [atlas, sheet] = [appFor("atlas", ATLAS, apps), appFor("a4", A4, apps)];
  return withService(apps.folder, { TRUESCALE_JOBS: "2" }, async (service) => {
    const refs = await Promise.all([1, 2, 3].map(() => service.submit("atlas", "pdf", atlas)));
    const startMs = performance.now();
    const secondsUntil = (end: Promise<unknown>): Promise<number> =>
      end.then(() => (performance.now() - startMs) / 1000);
    const [small, firstAtlas] = await Promise.all([
      secondsUntil(service.call("/a4/buildreport.pdf", sheet)),
      secondsUntil(Promise.race(refs.map(service.finished))),
      ...refs.map(service.finished),
    ]);
    const text = `an A4 sent after three atlases, with two slots, is done in ${small.toFixed(1)} s, and the first atlas in ${firstAtlas.toFixed(1)} s`;
    return [[small < firstAtlas / 2, text]];
  });
}
