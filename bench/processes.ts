// What a running process and all below it take, from Linux's /proc.
import { readdirSync, readFileSync } from "node:fs";

const CLOCK_TICKS_PER_SECOND = 100;

const NOTHING = { cpuSeconds: 0, peakMiB: 0, residentMiB: 0, threads: 0, openFiles: 0 };

/** Each is the sum of the processes' own, so the libraries that they share count several times. */
export type TreeUsage = typeof NOTHING;

export function treeUsage(pid: number): TreeUsage {
  const read = (name: string): string => readFileSync(`/proc/${pid}/${name}`, "utf8");
  try {
    const [user = 0, system = 0] = read("stat").replace(/.*\) /s, "").split(" ").slice(11, 13).map(Number);
    const status = read("status");
    const field = (name: string): number => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1] ?? 0);
    const sum: TreeUsage = {
      cpuSeconds: (user + system) / CLOCK_TICKS_PER_SECOND,
      peakMiB: field("VmHWM") / 1024,
      residentMiB: field("VmRSS") / 1024,
      threads: field("Threads"),
      openFiles: readdirSync(`/proc/${pid}/fd`).length,
    };
    for (const child of read(`task/${pid}/children`).split(" ").filter(Boolean)) {
      const usage = treeUsage(Number(child));
      for (const name of Object.keys(sum) as (keyof TreeUsage)[]) sum[name] += usage[name];
    }
    return sum;
  } catch (thrown) {
    // It ended while it was being read.
    if (["ENOENT", "ESRCH"].includes((thrown as NodeJS.ErrnoException).code ?? "")) return NOTHING;
    throw thrown;
  }
}
