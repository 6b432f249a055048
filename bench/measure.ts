import { execFile, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";

export interface Usage {
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  readonly peakMiB: number;
}

/** The one that QGIS is installed for. */
export const DEBIAN_PYTHON = "/usr/bin/python3";

export function isInstalled(command: string, versionFlag = "--version"): boolean {
  return spawnSync(command, [versionFlag]).status === 0;
}

/** Runs a whole process under GNU time. */
export async function measureProcess(command: string, args: readonly string[]): Promise<Usage> {
  const { stderr } = await promisify(execFile)("time", ["--format", "%e %U %S %M", command, ...args]);
  const lines = stderr.trim().split("\n");
  if (lines.length > 1) throw new Error(`${command} did not run cleanly:\n${stderr}`);
  const [wallSeconds = NaN, user = NaN, system = NaN, peakKiB = NaN] = lines[0]!.split(" ").map(Number);
  return { wallSeconds, cpuSeconds: user + system, peakMiB: peakKiB / 1024 };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]!;
}

const CLOCK_TICKS_PER_SECOND = 100;

/** Of a running process and all below it, from /proc. The peak is the sum of theirs. */
export function treeUsage(pid: number): Omit<Usage, "wallSeconds"> {
  const read = (name: string): string => readFileSync(`/proc/${pid}/${name}`, "utf8");
  const [user = NaN, system = NaN] = read("stat").replace(/.*\) /s, "").split(" ").slice(11, 13).map(Number);
  const own = {
    cpuSeconds: (user + system) / CLOCK_TICKS_PER_SECOND,
    peakMiB: Number(/VmHWM:\s*(\d+)/.exec(read("status"))?.[1]) / 1024,
  };
  return childrenOf(pid)
    .map(treeUsage)
    .reduce((a, b) => ({ cpuSeconds: a.cpuSeconds + b.cpuSeconds, peakMiB: a.peakMiB + b.peakMiB }), own);
}

function childrenOf(pid: number): number[] {
  return spawnSync("pgrep", ["-P", String(pid)])
    .stdout.toString()
    .split("\n")
    .filter(Boolean)
    .map(Number);
}

export type Check = readonly [isMet: boolean, text: string];

/** Returns whether all are met. */
export function showChecks(checks: readonly Check[]): boolean {
  for (const [isMet, text] of checks) console.log(`${isMet ? "met   " : "MISSED"} ${text}`);
  return checks.every(([isMet]) => isMet);
}
