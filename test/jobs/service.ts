// Real `truescale` processes for the tests of jobs.
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { bin } from "../../package.json";
import { folderWith, MAP_CONFIG } from "../support/apps.js";

export interface Setup {
  apps: string;
  data: string;
  /** For every process. */
  env: Record<string, string>;
}

export interface Started {
  origin: string;
  /** The one that serves, and then any that render for it. */
  processes: ChildProcess[];
}

/**
 * Called once for a test, to set up what outlives the processes, such as a Redis.
 * What it returns starts the processes, and again after the test has ended them.
 */
export type StartService = (setup: Setup) => Promise<() => Promise<Started>>;

/** What each process has written to standard error. */
export const logs = new WeakMap<ChildProcess, string>();

/** Among a process's variables, it makes longer writes fail half way, as on a full disk. */
export const LARGEST_FILE_BYTES = "LARGEST_FILE_BYTES";

export function launch(args: string[], env = {}) {
  const blocks = env[LARGEST_FILE_BYTES] / 512;
  const limited = blocks ? ["sh", "-c", `ulimit -f ${blocks} && exec "$@"`, "sh"] : [];
  const [program, ...rest] = [...limited, process.execPath, resolve(bin.truescale), ...args];
  const child = spawn(program, rest, { env: { ...process.env, ...env } });
  logs.set(child, "");
  child.stderr.on("data", (chunk) => logs.set(child, logs.get(child) + chunk));
  onTestFinished(async () => void (await stop(child, "SIGKILL")));
  return child;
}

export async function stop(child: ChildProcess, signal: NodeJS.Signals) {
  if (child.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, "exit");
  return child.exitCode;
}

export async function originOf(child: ChildProcess) {
  const [line] = await Promise.race([once(child.stdout!, "data"), once(child, "close")]);
  const origin = /http:\/\/[\d.:]+/.exec(String(line))?.[0];
  if (!origin) throw new Error(`the service did not start: ${logs.get(child)}`);
  return origin;
}

export const startEmbedded: StartService =
  async ({ apps, data, env }) =>
  async () => {
    const child = launch(["serve", "--port", "0", "--apps", apps, "--data", data], env);
    return { origin: await originOf(child), processes: [child] };
  };

export const eventually = <Value>(check: () => Value | Promise<Value>) =>
  vi.waitFor(check, { timeout: 50_000, interval: 50 });

export function clientOf({ origin, processes }: Started) {
  const post = (spec: object, headers = {}, path = "report.png") =>
    fetch(`${origin}/print/${path}`, { method: "POST", headers, body: JSON.stringify(spec) });
  const status = async (ref: string) => (await fetch(`${origin}/print/status/${ref}.json`)).json();
  return {
    origin,
    processes,
    post,
    status,
    async submit(spec: object, headers = {}): Promise<string> {
      const response = await post(spec, headers);
      if (!response.ok) throw new Error(await response.text());
      return (await response.json()).ref;
    },
    ended: (ref: string) =>
      eventually(async () => {
        const answer = await status(ref);
        expect(answer.done).toBe(true);
        return answer;
      }),
    download: async (ref: string) =>
      Buffer.from(await (await fetch(`${origin}/print/report/${ref}`)).arrayBuffer()),
    cancel: (ref: string) => fetch(`${origin}/print/cancel/${ref}`, { method: "DELETE" }),
    stop: (signal: NodeJS.Signals) => Promise.all(processes.map((child) => stop(child, signal))),
    log: () => processes.map((child) => logs.get(child)).join(""),
  };
}

export async function deploy(startService: StartService, env = {}, files: Record<string, string> = {}) {
  const setup = { apps: folderWith({ "config.yaml": MAP_CONFIG, ...files }), data: folderWith(), env };
  const start = await startService(setup);
  return { ...setup, start: async () => clientOf(await start()) };
}
