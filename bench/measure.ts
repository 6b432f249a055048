import { execFile, spawnSync } from "node:child_process";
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

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(Math.floor(values.length * share), values.length - 1)]!;
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export type Check = readonly [isMet: boolean, text: string];

/** Returns whether all are met. */
export function showChecks(checks: readonly Check[]): boolean {
  for (const [isMet, text] of checks) console.log(`${isMet ? "met   " : "MISSED"} ${text}`);
  return checks.every(([isMet]) => isMet);
}
