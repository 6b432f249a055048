// Runs the contest named by its argument, and prints the figures as JSON. Each has a process of its own, because
// proj4 runs at half its speed in one where geographiclib-geodesic has run.
import { contests, POOL_ROWS, ROWS, type Contest } from "./geodesy-contests.js";

const RUNS = 7;

export interface Race {
  readonly ourSeconds: number;
  readonly theirSeconds: number;
  readonly largestDifference: number;
}

export interface Races {
  readonly againstPeer: Race;
  readonly againstOneCore?: Race;
}

type Runner = (rows: Float64Array) => Float64Array | Promise<Float64Array>;

function randomRows({ randomRow }: Contest, count: number): Float64Array {
  const columns = randomRow().length;
  const rows = new Float64Array(count * columns);
  for (let row = 0; row < count; row++) rows.set(randomRow(), row * columns);
  return rows;
}

async function secondsOf(runner: Runner, rows: Float64Array): Promise<number> {
  const startMs = performance.now();
  await runner(rows);
  return (performance.now() - startMs) / 1000;
}

/** The best time of each, since whatever else the machine does can only add to it. They take turns. */
async function race(ours: Runner, theirs: Runner, rows: Float64Array): Promise<Race> {
  const [found, expected] = [await ours(rows), await theirs(rows)];
  const largestDifference = found.reduce(
    (most, value, index) => Math.max(most, Math.abs(value - expected[index]!)),
    0,
  );
  let [ourSeconds, theirSeconds] = [Infinity, Infinity];
  for (let run = 0; run < RUNS; run++) {
    ourSeconds = Math.min(ourSeconds, await secondsOf(ours, rows));
    theirSeconds = Math.min(theirSeconds, await secondsOf(theirs, rows));
  }
  // JSON would turn NaN into null, which compares as 0.
  if (!Number.isFinite(largestDifference))
    throw new Error(`${ours.name} or its peer gave no number for a row`);
  return { ourSeconds, theirSeconds, largestDifference };
}

const contest = contests().find(({ name }) => name === process.argv[2])!;
const races: Races = {
  againstPeer: await race(contest.kernel, contest.peer, randomRows(contest, ROWS)),
  againstOneCore:
    contest.pooled && (await race(contest.pooled, contest.kernel, randomRows(contest, POOL_ROWS))),
};
console.log(JSON.stringify(races));
