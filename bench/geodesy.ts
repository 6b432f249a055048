// The batch kernels beside the libraries that do the same in JavaScript, and on the pool beside one core.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { threadCount } from "../src/settings.js";
import { contests, POOL_ROWS, ROWS, type Contest } from "./geodesy-contests.js";
import type { Race, Races } from "./geodesy-race.js";

type Figures = { met: boolean } & Record<string, string | number | boolean>;

async function runApart({ name }: Contest): Promise<Races> {
  const script = fileURLToPath(new URL("geodesy-race.ts", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [...process.execArgv, script, name]);
  return JSON.parse(stdout) as Races;
}

const millionsPerSecond = (rows: number, seconds: number): number =>
  Number((rows / seconds / 1e6).toPrecision(3));

function besidePeer(contest: Contest, { ourSeconds, theirSeconds, largestDifference }: Race): Figures {
  const ratio = theirSeconds / ourSeconds;
  return {
    "million/s": millionsPerSecond(ROWS, ourSeconds),
    peer: contest.peerName,
    "peer million/s": millionsPerSecond(ROWS, theirSeconds),
    ratio: Number(ratio.toFixed(1)),
    target: contest.leastRatio,
    "largest difference": `${largestDifference.toExponential(1)} ${contest.unit}`,
    met: ratio >= contest.leastRatio && largestDifference <= contest.mostDifference,
  };
}

/** The gain depends on the cores, so the only target is the same result. */
function besideOneCore({ ourSeconds, theirSeconds, largestDifference }: Race): Figures {
  return {
    "million/s": millionsPerSecond(POOL_ROWS, ourSeconds),
    "one core million/s": millionsPerSecond(POOL_ROWS, theirSeconds),
    ratio: Number((theirSeconds / ourSeconds).toFixed(1)),
    "largest difference": largestDifference,
    met: largestDifference === 0,
  };
}

/** Whether every target of speed and accuracy was met. */
export async function benchGeodesy(): Promise<boolean> {
  const onOneCore: Record<string, Figures> = {};
  const onPool: Record<string, Figures> = {};
  for (const contest of contests()) {
    const { againstPeer, againstOneCore } = await runApart(contest);
    onOneCore[contest.name] = besidePeer(contest, againstPeer);
    if (againstOneCore) onPool[`${contest.name}Async`] = besideOneCore(againstOneCore);
  }
  console.log(`Kernels on ${ROWS} random rows, one core`);
  console.table(onOneCore);
  console.log(`Kernels on ${POOL_ROWS} random rows, ${threadCount()} threads`);
  console.table(onPool);

  const missed = Object.entries({ ...onOneCore, ...onPool }).filter(([, { met }]) => !met);
  for (const [name] of missed) console.error(`Missed its target: ${name}`);
  return missed.length === 0;
}
