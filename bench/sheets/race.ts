// One piece of work, done by truescale and by its peers in turn.
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { measureProcess, median, type Check, type Usage } from "../measure.js";
import { TRUESCALE, type Contender, type Stage } from "./contenders.js";
import { likenessOf } from "./pictures.js";
import type { Work } from "./scene.js";

export const MOST_PEAK_MIB = 450;
const MOST_SIZE_RATIO = 1.25;
/** In levels of 255. A picture that is one tile or one sheet off differs by over 10. */
const MOST_DIFFERENCE = 3;
/** Two bilinear resamplers differ by their rounding. */
const LEAST_SHARPNESS = 0.99;
/** A run that takes longer is not repeated. */
const LONG_RUN_SECONDS = 12;
const ROUNDS = 3;

export interface Result extends Usage {
  readonly name: string;
  readonly output: string;
}

/** The median times and the highest peak. */
export async function measure(
  contender: Contender,
  work: Work,
  stage: Stage,
  rounds = ROUNDS,
): Promise<Result> {
  const output = join(stage.folder, `${contender.name}.${work.format}`);
  const [program, ...args] = contender.commandFor(work, output, stage);
  const usages: Usage[] = [];
  while (usages.length < rounds && !(usages[0] && usages[0].wallSeconds > LONG_RUN_SECONDS)) {
    rmSync(output, { force: true });
    usages.push(await measureProcess(program, args));
  }
  return {
    name: contender.name,
    output,
    wallSeconds: median(usages.map(({ wallSeconds }) => wallSeconds)),
    cpuSeconds: median(usages.map(({ cpuSeconds }) => cpuSeconds)),
    peakMiB: Math.max(...usages.map(({ peakMiB }) => peakMiB)),
  };
}

export function showResults(title: string, results: readonly Result[]): void {
  console.log(`\n${title}`);
  const rowOf = ({ wallSeconds, cpuSeconds, peakMiB, output }: Result) => ({
    "wall s": Number(wallSeconds.toPrecision(3)),
    "CPU s": Number(cpuSeconds.toPrecision(3)),
    "peak MiB": Math.round(peakMiB),
    "file MB": Number((statSync(output).size / 1e6).toPrecision(3)),
  });
  console.table(Object.fromEntries(results.map((result) => [result.name, rowOf(result)])));
}

/** Holds our result to the fastest peer's. `page` is the one to compare. */
export async function judge(
  ours: Result,
  peers: readonly Result[],
  leastRatio: number,
  page = 1,
): Promise<Check[]> {
  const memory: Check = [
    ours.peakMiB < MOST_PEAK_MIB,
    `${ours.peakMiB.toFixed(0)} MiB at the peak (limit: ${MOST_PEAK_MIB})`,
  ];
  const [fastest] = peers.toSorted((a, b) => a.wallSeconds - b.wallSeconds);
  if (!fastest)
    return [memory, [false, "no peer is installed: apt-get install gdal-bin python3-qgis qgis-providers"]];
  const ratio = fastest.wallSeconds / ours.wallSeconds;
  const size = statSync(ours.output).size / statSync(fastest.output).size;
  const { difference, sharpness } = await likenessOf(ours.output, fastest.output, page);
  return [
    [ratio >= leastRatio, `${ratio.toFixed(1)} times as fast as ${fastest.name} (target: ${leastRatio})`],
    memory,
    [size <= MOST_SIZE_RATIO, `the file is ${size.toFixed(2)} times as large (limit: ${MOST_SIZE_RATIO})`],
    [
      difference <= MOST_DIFFERENCE,
      `the pictures differ by ${difference.toFixed(2)} of 255 (limit: ${MOST_DIFFERENCE})`,
    ],
    [
      sharpness >= LEAST_SHARPNESS,
      `ours is ${sharpness.toFixed(3)} times as sharp (limit: ${LEAST_SHARPNESS})`,
    ],
  ];
}

export async function race(
  title: string,
  work: Work,
  peers: readonly Contender[],
  leastRatio: number,
  stage: Stage,
): Promise<Check[]> {
  // The server makes or reads each tile when it is first asked for.
  await measure(TRUESCALE, work, stage, 1);
  const ours = await measure(TRUESCALE, work, stage);
  const theirs: Result[] = [];
  for (const peer of peers) if (peer.isInstalled()) theirs.push(await measure(peer, work, stage));
  showResults(title, [ours, ...theirs]);
  return judge(ours, theirs, leastRatio, Math.ceil(work.centres.length * 0.57));
}
